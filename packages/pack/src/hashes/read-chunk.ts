import { chunkRange, createChunkHasher } from '@baler/manifest';
import { displayObject, quote, StoreError } from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { type FileVersion, objectOf } from './hash-row.ts';

/** One attempt at one chunk's digest. Throws `changed` unless the bytes are those of the listed version. */
export async function readChunk(
  packing: Packing,
  file: FileVersion,
  chunk: number,
  signal: AbortSignal,
): Promise<string> {
  signal.throwIfAborted();
  const object = objectOf(packing.target.folder, file);
  const range = chunkRange(file.size, chunk);
  const expectedBytes = range.end - range.start;
  const content = await packing.store.read(object, {
    range: expectedBytes === file.size ? undefined : range,
    ifMatch: object.versionId === undefined ? file.etag : undefined,
    signal,
  });
  const fault = (kind: 'changed' | 'unavailable', what: string): StoreError =>
    new StoreError(kind, object.bucket, `${quote(displayObject(object))} ${what}.`);
  if (!content) throw fault('changed', 'was deleted after it was listed');

  // Checked here too, since some S3-compatible stores ignore If-Match on a read.
  const isListedVersion =
    content.size === file.size && (object.versionId !== undefined || content.etag === file.etag);
  const hasher = createChunkHasher(packing.request.checksum);
  let receivedBytes = 0;
  const take = (piece: Uint8Array): void => {
    receivedBytes += piece.length;
    hasher.update(piece);
  };
  if (isListedVersion && content.body.lend) {
    await content.body.lend(take);
  } else {
    for await (const piece of content.body) {
      take(piece);
      if (!isListedVersion || receivedBytes > expectedBytes) break;
    }
  }
  if (!isListedVersion) throw fault('changed', 'was overwritten after it was listed');
  if (receivedBytes !== expectedBytes)
    throw fault('unavailable', `gave ${receivedBytes} bytes for ${expectedBytes}`);
  return hasher.digest();
}
