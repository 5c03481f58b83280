import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import {
  compareLogicalKeys,
  createObjectHasher,
  digestOf,
  EMPTY_META,
  formatPhysicalKey,
  type HashType,
  type JsonObject,
  type ManifestEntry,
} from '@baler/manifest';
import {
  ifStill,
  type ObjectLocation,
  PackagingError,
  quote,
  readUpTo,
  retryConflicts,
  type StoreContext,
} from '@baler/store';

export const CRATES_PREFIX = '.quilt/baler/crates/';

/** A file that Baler made for a package, or was handed, and that no source folder holds. */
export interface MadeFile {
  readonly logicalKey: string;
  readonly bytes: Uint8Array;
  readonly hashType: HashType;
  readonly meta?: JsonObject | undefined;
}

export function contentTypeOf(path: string): string {
  if (path.endsWith('.yml')) return 'application/yaml';
  if (path.endsWith('.html')) return 'text/html; charset=utf-8';
  return /\.json(ld)?$/.test(path) ? 'application/ld+json' : 'application/octet-stream';
}

/** The entry as far as it is known without storing the file. */
export async function unstoredEntry(file: MadeFile): Promise<ManifestEntry> {
  const { logicalKey, bytes, hashType: type, meta = EMPTY_META } = file;
  const hash = { type, value: await digestOf(createObjectHasher(type, bytes.length), [bytes]) };
  return { logicalKey, physicalKey: '', size: bytes.length, hash, meta };
}

/** Stores the file under its own digest. The same bytes are never written twice, so their pin never moves. */
export async function storedEntry(
  context: StoreContext,
  registry: string,
  file: MadeFile,
): Promise<ManifestEntry> {
  const digest = createHash('sha256').update(file.bytes).digest('hex');
  const location = {
    bucket: registry,
    key: `${CRATES_PREFIX}files/${digest}${posix.extname(file.logicalKey)}`,
  };
  const versionId = (await storeOnce(context, location, file.bytes)) ?? 'null';
  return { ...(await unstoredEntry(file)), physicalKey: formatPhysicalKey({ ...location, versionId }) };
}

function storeOnce(
  context: StoreContext,
  location: ObjectLocation,
  bytes: Uint8Array,
): Promise<string | undefined> {
  const { store, signal } = context;
  return retryConflicts(context, location, async () => {
    const existing = await store.read(location, { signal });
    if (existing && (await readUpTo(existing.body, bytes.length)).equals(bytes)) return existing.versionId;
    const options = { condition: ifStill(existing), contentType: contentTypeOf(location.key), signal };
    const outcome = await store.write(location, bytes, options);
    return outcome.kind === 'written' ? outcome.versionId : 'conflict';
  });
}

/** `entries` with one more in its place, or instead of the one with its key. */
export function withEntry(
  entries: AsyncIterable<ManifestEntry>,
  added: ManifestEntry,
): AsyncIterable<ManifestEntry> {
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<ManifestEntry> {
      let isPlaced = false;
      for await (const entry of entries) {
        if (!isPlaced && compareLogicalKeys(entry.logicalKey, added.logicalKey) >= 0) {
          if (entry.logicalKey.startsWith(`${added.logicalKey}/`)) throw isAFolder(added.logicalKey);
          isPlaced = true;
          yield added;
        }
        if (entry.logicalKey !== added.logicalKey) yield entry;
      }
      if (!isPlaced) yield added;
    },
  };
}

function isAFolder(logicalKey: string): PackagingError {
  return new PackagingError(
    'BadKeys',
    `${quote(logicalKey)} is a folder in the package, so it cannot also be a file. Rename or exclude the folder.`,
  );
}
