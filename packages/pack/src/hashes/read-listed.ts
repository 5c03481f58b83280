import { chunkCount, chunkRange, digestOfChunk, formatPhysicalKey } from '@baler/manifest';
import { type DraftEntry, pinnedBytes, storedMeta } from '@baler/registry';
import { type CallOptions, displayObject, quote, type ReadOptions, StoreError } from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { type FileVersion, objectOf, type PackagedFile } from './hash-row.ts';

/** The bytes of a file, or of a range of it. Throws `changed` unless they are those of the listed version. */
async function* listedBytes(
  { store, target, signal }: Packing,
  file: FileVersion,
  options: Omit<ReadOptions, 'ifMatch'> = {},
): AsyncGenerator<Uint8Array> {
  const object = objectOf(target.folder, file);
  const ifMatch = object.versionId === undefined ? file.etag : undefined;
  const content = await store.read(object, { signal, ifMatch, ...options });
  // Checked here too, since some S3-compatible stores ignore If-Match on a read.
  const isListed = content?.size === file.size && (ifMatch === undefined || content.etag === ifMatch);
  // Leaving the loop is what releases the connection, so a wrong version is noticed inside it.
  for await (const piece of content?.body ?? []) {
    if (!isListed) break;
    yield piece;
  }
  if (isListed) return;
  const what = `${quote(displayObject(object))} was ${content ? 'overwritten' : 'deleted'} after it was listed.`;
  throw new StoreError('changed', object.bucket, what);
}

/** The file's entry in the manifest. */
export function entryOf({ request, target: { folder } }: Packing, file: PackagedFile): DraftEntry {
  const { key, version, etag, size, added } = file;
  const hash = { type: added?.hashType ?? request.checksum, value: file.hash };
  const physicalKey =
    added?.physicalKey ?? formatPhysicalKey({ ...objectOf(folder, file), versionId: version });
  return { logicalKey: key, physicalKey, size, hash, meta: storedMeta(file.meta), etag };
}

export function packagedBytes(packing: Packing, file: PackagedFile): AsyncGenerator<Uint8Array> {
  return file.added ? pinnedBytes(packing, entryOf(packing, file)) : listedBytes(packing, file);
}

export function chunkDigest(
  packing: Packing,
  file: FileVersion,
  chunk: number,
  options: CallOptions,
): Promise<string> {
  const range = chunkCount(file.size) === 1 ? undefined : chunkRange(file.size, chunk);
  return digestOfChunk(packing.request.checksum, listedBytes(packing, file, { range, ...options }));
}
