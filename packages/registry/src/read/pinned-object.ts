import { FormatError, type ManifestEntry, parsePhysicalKey } from '@baler/manifest';
import {
  type Folder,
  type ObjectInfo,
  type ObjectRef,
  PackagingError,
  quote,
  type StoreContext,
  StoreError,
} from '@baler/store';
import type { FileProblem } from './reports.ts';

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** One entry cannot be had as the manifest describes it. The rest of its package may be whole. */
export class BrokenFile extends PackagingError {
  readonly problem: FileProblem;
  readonly logicalKey: string;
  readonly reason: string;

  constructor(problem: FileProblem, logicalKey: string, reason: string, options?: ErrorOptions) {
    super('BrokenFile', `${quote(logicalKey)} is ${problem}. ${reason}`, options);
    this.problem = problem;
    this.logicalKey = logicalKey;
    this.reason = reason;
  }
}

export function pinnedObject({ logicalKey, physicalKey }: ManifestEntry): ObjectRef {
  if (/^file:/i.test(physicalKey)) {
    const reason = `It points at ${quote(physicalKey)}, on the disk of whoever built the package. Push the package to S3 from there.`;
    throw new BrokenFile('unreadable', logicalKey, reason);
  }
  try {
    return parsePhysicalKey(physicalKey);
  } catch (cause) {
    throw cause instanceof FormatError
      ? new BrokenFile('unreadable', logicalKey, cause.message, { cause })
      : cause;
  }
}

/** The folder in which the entry's object lies under its logical key, as it does when that folder was packaged. */
export function folderOfEntry({ logicalKey, physicalKey }: ManifestEntry): Folder | undefined {
  if (!/^s3:\/\//i.test(physicalKey)) return undefined;
  const { bucket, key } = parsePhysicalKey(physicalKey);
  return `/${key}`.endsWith(`/${logicalKey}`)
    ? { bucket, prefix: key.slice(0, -logicalKey.length) }
    : undefined;
}

/** Whether writing to the key replaces the very bytes that the entry points at. */
export function canBeOverwritten({ versionId }: ObjectRef): boolean {
  return versionId === undefined || versionId === 'null';
}

/** Checks, without reading it, that the pinned object is there, of the right size and not archived. */
export async function headPinned(
  context: StoreContext,
  entry: ManifestEntry,
  mayBeArchived = false,
): Promise<ObjectInfo> {
  try {
    const info = await findPinned(context, entry, (object) => head(context, object));
    if (info.size !== entry.size) throw wrongSize(entry, info.size);
    if (info.archived && !mayBeArchived) throw archived(entry);
    return info;
  } catch (error) {
    throw asBrokenFile(entry, error);
  }
}

/** The pinned bytes, or a range of them, resuming after cuts. Checks the object's size but not its hash. */
export async function* pinnedBytes(
  context: StoreContext,
  entry: ManifestEntry,
  wanted?: ByteRange,
): AsyncGenerator<Uint8Array> {
  const range = wanted && wanted.end - wanted.start < entry.size ? wanted : undefined;
  try {
    const content = await findPinned(context, entry, (object) =>
      context.store.read(object, { range, signal: context.signal }),
    );
    // Leaving the loop is what releases the connection, so a wrong size is noticed inside it.
    for await (const block of content.body) {
      if (content.size !== entry.size) break;
      yield block;
    }
    if (content.size !== entry.size) throw wrongSize(entry, content.size);
  } catch (error) {
    throw asBrokenFile(entry, error);
  }
}

export function wrongSize({ logicalKey, size }: ManifestEntry, foundBytes: number): BrokenFile {
  return new BrokenFile(
    'changed',
    logicalKey,
    `It holds ${foundBytes} bytes, and the manifest says ${size}.`,
  );
}

function head(context: StoreContext, object: ObjectRef): Promise<ObjectInfo | undefined> {
  return context.store.head(object, { signal: context.signal });
}

async function findPinned<Found>(
  context: StoreContext,
  entry: ManifestEntry,
  ask: (object: ObjectRef) => Promise<Found | undefined>,
): Promise<Found> {
  const object = pinnedObject(entry);
  let found = await ask(object);
  if (!found && object.versionId === 'null') {
    // Some S3-compatible stores know no version "null". A current object without a real version is that one.
    const current = { bucket: object.bucket, key: object.key };
    const info = await head(context, current);
    if (info && (info.versionId ?? 'null') === 'null') found = await ask(current);
  }
  if (found) return found;
  throw new BrokenFile('missing', entry.logicalKey, `${quote(entry.physicalKey)} does not exist.`);
}

function archived({ logicalKey, physicalKey }: ManifestEntry): BrokenFile {
  return new BrokenFile(
    'archived',
    logicalKey,
    `Restore ${quote(physicalKey)} with "aws s3api restore-object".`,
  );
}

function asBrokenFile(entry: ManifestEntry, cause: unknown): unknown {
  const broken = (problem: FileProblem, { message }: Error): BrokenFile =>
    new BrokenFile(problem, entry.logicalKey, message, { cause });
  if (cause instanceof PackagingError && cause.code === 'BucketNotAllowed')
    return broken('unreadable', cause);
  if (!(cause instanceof StoreError)) return cause;
  if (cause.kind === 'archived') return archived(entry);
  if (cause.kind === 'access-denied') return broken('unreadable', cause);
  if (cause.kind === 'no-such-bucket') return broken('missing', cause);
  return cause.kind === 'changed' ? broken('changed', cause) : cause;
}
