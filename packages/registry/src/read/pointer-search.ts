import { hash } from 'node:crypto';
import { NAMED_PACKAGES_PREFIX } from '@baler/manifest';
import {
  asPermanent,
  forEachConcurrently,
  type ListedObject,
  listPages,
  PackagingError,
  type StoreContext,
} from '@baler/store';
import { pMapIterable } from 'p-map';
import { readPointer } from '../commit/pointers.ts';

export const POINTER_READ_CONCURRENCY = 32;
/** These two bound the search of a whole registry for the package that has a hash. */
const MAX_POINTERS_LISTED = 20_000;
const MAX_POINTERS_READ = 1000;
const POINTER_KEY = /^([^/]+\/[^/]+)\/(latest|0|[1-9]\d{0,11})$/;

export interface PackageName {
  readonly registry: string;
  readonly name: string;
}

export interface ListedPointer extends PackageName {
  readonly tag: number | 'latest';
  readonly etag: string;
  readonly modifiedMs: number;
}

/** The pointers of the packages whose names start with `prefix`, in the order of S3's listing. */
export async function* listPointers(
  context: StoreContext,
  registry: string,
  prefix: string,
  startAfter?: string,
): AsyncGenerator<ListedPointer> {
  const query = { bucket: registry, prefix: NAMED_PACKAGES_PREFIX + prefix, startAfter };
  for await (const { objects } of listPages(context, query)) yield* pointersAmong(registry, objects);
}

export function pointersAmong(registry: string, objects: readonly ListedObject[]): ListedPointer[] {
  return objects.flatMap(({ key, etag, modifiedMs }) => {
    const [, name, tag] = POINTER_KEY.exec(key.slice(NAMED_PACKAGES_PREFIX.length)) ?? [];
    if (name === undefined) return [];
    return { registry, name, tag: tag === 'latest' ? tag : Number(tag), etag, modifiedMs };
  });
}

/** Null when the pointer holds something other than a top hash, and undefined when there is no pointer. */
export async function pointedHash(
  context: StoreContext,
  pkg: PackageName,
  tag: number | 'latest',
): Promise<string | null | undefined> {
  const pointer = await soundPointer(context, pkg, tag);
  return pointer ? pointer.topHash : pointer;
}

/** As `pointedHash`, with the ETag that was read. */
export async function soundPointer(
  context: StoreContext,
  { registry, name }: PackageName,
  tag: number | 'latest',
): Promise<{ readonly topHash: string; readonly etag: string } | null | undefined> {
  try {
    const pointer = await readPointer({ ...context, registry, name }, tag);
    return (
      pointer && (pointer.topHash === undefined ? null : { topHash: pointer.topHash, etag: pointer.etag })
    );
  } catch (error) {
    if (error instanceof PackagingError && error.code === 'LimitExceeded') return null;
    throw error;
  }
}

/** An ETag is usually the MD5 of the content, which saves a read. Under KMS it is not, so a miss proves nothing. */
export function usualEtag(topHash: string): string {
  return hash('md5', topHash);
}

export interface Place {
  /** Of the newest pointer that holds the hash. */
  readonly second: number;
  /** Of the revision before. Undefined for the first. */
  readonly secondBefore: number | undefined;
}

/** Where a hash stands in a package's history. All of that is searched, since a miss says that it is not there. */
export async function placeInHistory(
  context: StoreContext,
  { registry, name }: PackageName,
  topHash: string,
): Promise<Place | undefined> {
  const history: (ListedPointer & { readonly tag: number })[] = [];
  for await (const { tag, ...pointer } of listPointers(context, registry, `${name}/`))
    if (tag !== 'latest') history.push({ ...pointer, tag });
  history.sort((a, b) => b.tag - a.tag);
  const found = await firstHolder(context, history, topHash, history.length);
  return found && { second: found.tag, secondBefore: history[history.indexOf(found) + 1]?.tag };
}

/** The name of a package that has the hash, if a bounded search of the registry finds one. */
export async function findOwner(
  context: StoreContext,
  registry: string,
  topHash: string,
): Promise<string | undefined> {
  const listed: ListedPointer[] = [];
  for await (const pointer of listPointers(context, registry, ''))
    if (listed.push(pointer) === MAX_POINTERS_LISTED) break;
  return (await firstHolder(context, listed, topHash, MAX_POINTERS_READ))?.name;
}

/** The names whose pointers hold each of these hashes. Someone is about to rely on a miss, so every pointer counts. */
export async function holdersOf(
  context: StoreContext,
  registry: string,
  topHashes: ReadonlySet<string>,
): Promise<Map<string, Set<string>>> {
  const holders = new Map<string, Set<string>>();
  const look = async (pointer: ListedPointer): Promise<void> => {
    const held = await pointedHash(context, pointer, pointer.tag);
    if (held && topHashes.has(held))
      holders.set(held, (holders.get(held) ?? new Set<string>()).add(pointer.name));
  };
  await forEachConcurrently(
    listPointers(context, registry, ''),
    POINTER_READ_CONCURRENCY,
    look,
    context.signal,
  );
  return holders;
}

async function firstHolder<Pointer extends ListedPointer>(
  context: StoreContext,
  pointers: readonly Pointer[],
  topHash: string,
  maxReads: number,
): Promise<Pointer | undefined> {
  const usual = usualEtag(topHash);
  const known = pointers.find(({ etag }) => etag === usual);
  if (known) return known;
  const holders = pMapIterable(
    pointers.slice(0, maxReads),
    async (pointer) => {
      context.signal?.throwIfAborted();
      return (await pointedHash(context, pointer, pointer.tag)) === topHash ? pointer : undefined;
    },
    { concurrency: POINTER_READ_CONCURRENCY },
  );
  for await (const holder of holders) if (holder) return holder;
  return undefined;
}

/** For `catch`. A reader may be allowed a manifest and its files, and not the registry's pointers. */
export function ignoreDenial(error: unknown): undefined {
  if (asPermanent(error)?.code === 'AccessDenied') return undefined;
  throw error;
}
