import {
  compareCodePoints,
  createObjectHasher,
  digestOf,
  type ObjectHash,
  parsePhysicalKey,
} from '@baler/manifest';
import {
  displayFolder,
  ExternalSort,
  type Folder,
  forEachConcurrently,
  type ListedObject,
  listObjects,
  type ObjectInfo,
  type ObjectRef,
  PackagingError,
  type Scratch,
  SortedCursor,
  type StoreContext,
  StoreError,
} from '@baler/store';
import type { PackageHandle } from '../commit/head-record.ts';
import type { Draft } from '../manifests/draft.ts';
import { storedEntries } from '../manifests/stored-manifest.ts';
import { canBeOverwritten, folderOfEntry } from '../read/pinned-object.ts';

const PIN_CHECK_CONCURRENCY = 32;
/** S3 keeps modification times to the second. */
const MODIFIED_RESOLUTION_MS = 1000;

export interface SharedPins {
  readonly state: 'readable' | 'broken' | 'unchecked';
  /** The folder that the stored manifest points into, or else its first file. */
  readonly location: string;
}

interface Pin extends ObjectRef {
  readonly size: number;
  readonly hash: ObjectHash;
  /** Of the same file in the draft's folder. */
  readonly twinEtag: string | undefined;
}

interface StoredManifest extends ObjectInfo {
  /** Whether it is enough that its pins exist. */
  readonly mayBeArchived: boolean;
}

class BrokenPin extends Error {}

/** Checks every pin of a stored manifest: by one listing of its folder, and singly only where that cannot tell. */
export async function checkSharedPins(
  pkg: PackageHandle,
  draft: Draft,
  manifest: StoredManifest,
  scratch: Scratch,
): Promise<SharedPins> {
  const pins = new ExternalSort<Pin>((a, b) => compareCodePoints(a.key, b.key), scratch);
  const twins = draft.entries[Symbol.asyncIterator]();
  let folder: Folder | undefined;
  let location = '';
  let count = 0;
  try {
    for await (const entry of storedEntries(pkg, pkg.registry, draft.topHash)) {
      const { logicalKey, physicalKey, size, hash } = entry;
      if (!physicalKey.startsWith('s3://')) return { state: 'broken', location: physicalKey };
      folder ??= folderOfEntry(entry);
      location ||= physicalKey;
      const twin = await twins.next();
      const twinEtag = !twin.done && twin.value.logicalKey === logicalKey ? twin.value.etag : undefined;
      await pins.add([{ ...parsePhysicalKey(physicalKey), size, hash, twinEtag }]);
      count += 1;
    }
  } finally {
    await twins.return?.();
  }
  if (folder) location = displayFolder(folder);
  return {
    state: count === draft.entryCount ? await stateOf(pkg, pins, folder, manifest) : 'broken',
    location,
  };
}

async function stateOf(
  context: StoreContext,
  pins: AsyncIterable<Pin>,
  folder: Folder | undefined,
  manifest: StoredManifest,
): Promise<SharedPins['state']> {
  const check = async ([pin, listed]: [Pin, ListedObject | undefined]): Promise<void> => {
    if (!(await isReadable(context, pin, listed, manifest))) throw new BrokenPin();
  };
  try {
    await forEachConcurrently(
      withListing(context, pins, folder),
      PIN_CHECK_CONCURRENCY,
      check,
      context.signal,
    );
    return 'readable';
  } catch (error) {
    if (error instanceof BrokenPin) return 'broken';
    if (error instanceof StoreError && error.kind === 'no-such-bucket') return 'broken';
    // Being refused says nothing about whether the package's readers are.
    if (error instanceof StoreError && error.kind === 'access-denied') return 'unchecked';
    if (error instanceof PackagingError && error.code === 'BucketNotAllowed') return 'unchecked';
    throw error;
  }
}

async function* withListing(
  context: StoreContext,
  pins: AsyncIterable<Pin>,
  folder: Folder | undefined,
): AsyncGenerator<[Pin, ListedObject | undefined]> {
  const listing = folder && new SortedCursor(listObjects(context, folder));
  try {
    for await (const pin of pins) {
      const isInFolder = pin.bucket === folder?.bucket && pin.key.startsWith(folder.prefix);
      const [current] = (isInFolder && (await listing?.take(pin.key))) || [];
      const isPinned = pin.versionId === undefined || pin.versionId === current?.versionId;
      yield [pin, isPinned ? current : undefined];
    }
  } finally {
    await listing?.close();
  }
}

async function isReadable(
  context: StoreContext,
  pin: Pin,
  listed: ListedObject | undefined,
  manifest: StoredManifest,
): Promise<boolean> {
  const object = listed ?? (await context.store.head(pin, { signal: context.signal }));
  if (object?.size !== pin.size) return false;
  if (object.archived) return manifest.mayBeArchived;
  const mayHaveBeen =
    object.etag !== pin.twinEtag && object.modifiedMs + MODIFIED_RESOLUTION_MS > manifest.modifiedMs;
  if (!canBeOverwritten(pin) || !mayHaveBeen) return true;

  const content = await context.store.read(pin, { signal: context.signal });
  if (!content) return false;
  return (await digestOf(createObjectHasher(pin.hash.type, content.size), content.body)) === pin.hash.value;
}
