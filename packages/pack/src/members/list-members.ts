import { compareCodePoints } from '@baler/manifest';
import {
  displayFolder,
  displayObject,
  type Folder,
  forEachConcurrently,
  inBatches,
  keyFilter,
  type ListedObject,
  type ListPosition,
  type ObjectLocation,
  PackagingError,
  quote,
  StoreError,
} from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { allowedByPlaces, bindingGlobs } from '../request/selection.ts';
import { type Found, listBase } from './list-base.ts';
import type { Member, MemberList } from './members.ts';

/** Each costs a request, and holds a page of objects until its turn comes. */
export const MAX_MEMBER_BASES = 20_000;
const MAX_OBJECTS_HELD = 200_000;
const LIST_CONCURRENCY = 32;
export const PAGE_OBJECTS = 1000;

export interface SourcePage {
  /** Each `key` is the folder's prefix and the logical key. `at` is set for an object that really lies elsewhere. */
  readonly objects: readonly (ListedObject & { readonly at?: ObjectLocation })[];
  /** Undefined on the last page. */
  readonly next: ListPosition | undefined;
}

/** The members' objects as if one folder held just those, so that they are planned and hashed like any others. */
export async function* listMembers(
  packing: Packing,
  list: MemberList,
  from: ListPosition | undefined,
): AsyncGenerator<SourcePage> {
  const { folder } = packing.target;
  const found = inOrder(packing, sourcesOf(packing, list, from?.startAfter ?? ''));
  for await (const page of inBatches(checked(packing, list, found), PAGE_OBJECTS)) {
    const objects = page.map(({ logicalKey, at, object }) => {
      const key = folder.prefix + logicalKey;
      return at.bucket === folder.bucket && at.key === key ? object : { ...object, key, at };
    });
    yield { objects, next: { withVersions: true, startAfter: page.at(-1)?.logicalKey } };
  }
  yield { objects: [], next: undefined };
}

/**
 * Whether the job may take an object from where it lies. A list can give a file another logical key, and that must
 * not bring in what the folder's rules leave out.
 */
export function reachableBy({ request, target }: Packing): (at: ObjectLocation) => boolean {
  const filters = bindingGlobs(request).map(({ exclude }) => keyFilter([], exclude));
  const offLimits = (request.otherSelections ?? []).flatMap((other) =>
    other.isBinding ? other.offLimits : [],
  );
  const isAllowed = allowedByPlaces(request);
  const start = displayFolder(target.folder);
  return (at) => {
    const uri = displayObject(at);
    if (!isAllowed(uri)) return false;
    if (uri.startsWith(start)) return filters.every((isKept) => isKept(uri.slice(start.length)));
    return filters.every((isKept) => isKept(at.key)) && !offLimits.some((prefix) => uri.startsWith(prefix));
  };
}

function sourcesOf(packing: Packing, list: MemberList, after: string): AsyncGenerator<Found>[] {
  const bases = new Map<string, { base: Folder; paths: string[] }>();
  const pinned = list.members.filter(({ versionId }) => versionId !== undefined);
  for (const { base, paths, versionId } of list.members) {
    if (versionId !== undefined) continue;
    const group = bases.get(displayFolder(base)) ?? { base, paths: [] };
    bases.set(displayFolder(base), group);
    group.paths.push(...paths);
  }
  if (bases.size + pinned.length > MAX_MEMBER_BASES) {
    throw new PackagingError(
      'LimitExceeded',
      `${list.subject} lists files in over ${MAX_MEMBER_BASES} places. List their folders, or give relative paths.`,
    );
  }
  const maxKeys = Math.min(PAGE_OBJECTS, Math.ceil(MAX_OBJECTS_HELD / bases.size));
  return [
    ...Array.from(bases.values(), (group) => listBase(packing, { ...group, after, maxKeys })),
    ...pinned.map((member) => oneVersion(packing, member, after)),
  ];
}

async function* oneVersion(
  { store, signal }: Packing,
  { base, paths: [logicalKey = ''], versionId = 'null' }: Member,
  after: string,
): AsyncGenerator<Found> {
  if (compareCodePoints(logicalKey, after) <= 0) return;
  const at = { bucket: base.bucket, key: base.prefix + logicalKey };
  const info = await store.head({ ...at, versionId }, { signal });
  if (info) yield { logicalKey, at, object: { ...info, key: at.key, versionId, checksumAlgorithms: [] } };
}

async function* inOrder(
  { signal }: Packing,
  sources: readonly AsyncGenerator<Found>[],
): AsyncGenerator<Found> {
  const lastFirst: { head: Found; rest: AsyncGenerator<Found> }[] = [];
  const advance = async (rest: AsyncGenerator<Found>): Promise<void> => {
    const { done, value: head } = await rest.next();
    if (done) return;
    const before = lastFirst.findLastIndex(
      (other) => compareCodePoints(other.head.logicalKey, head.logicalKey) > 0,
    );
    lastFirst.splice(before + 1, 0, { head, rest });
  };
  await forEachConcurrently(sources, LIST_CONCURRENCY, advance, signal);
  for (let first = lastFirst.pop(); first; first = lastFirst.pop()) {
    yield first.head;
    await advance(first.rest);
  }
}

async function* checked(
  packing: Packing,
  list: MemberList,
  found: AsyncIterable<Found>,
): AsyncGenerator<Found> {
  const isReachable = reachableBy(packing);
  let previous: Found | undefined;
  for await (const one of found) {
    const { logicalKey, at, object } = one;
    const uri = displayObject(at);
    if (uri === list.uri && object.etag !== list.etag)
      throw new StoreError('changed', at.bucket, `${quote(uri)} was overwritten after it was read.`);
    if ((logicalKey.endsWith('/') && object.size === 0) || !isReachable(at)) continue;
    if (previous?.logicalKey !== logicalKey) yield one;
    else if (displayObject(previous.at) !== uri || previous.object.versionId !== object.versionId) {
      throw new PackagingError(
        list.code,
        `${list.subject} lists two objects for ${quote(logicalKey)}: ${quote(displayObject(previous.at))} and ${quote(uri)}. List only one.`,
      );
    }
    previous = one;
  }
}
