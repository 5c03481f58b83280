import { chunkCount } from '@baler/manifest';
import { writeInParts } from '@baler/registry';
import { mediaTypeOf } from '@baler/ro-crate';
import type { DataEngine, ObjectLocation, WriteOptions, WriteOutcome } from '@baler/store';
import type { ChecksumType } from '../request/request.ts';
import type { OpenFile } from './open-file.ts';

export interface Sending {
  readonly to: ObjectLocation;
  readonly type: ChecksumType;
  readonly options: WriteOptions;
  /** `wasSent` is false for a part that an interrupted run had sent. */
  onChunk(bytes: number, wasSent: boolean): void;
}

/** Hashes the file as it uploads it. S3 checks each chunk's digest, so nothing has to be read back. */
export async function uploadFile(
  engine: DataEngine,
  file: OpenFile,
  { to, type, onChunk, ...sending }: Sending,
): Promise<WriteOutcome & { readonly hash: string }> {
  const options = { ...sending.options, contentType: mediaTypeOf(to.key) };
  if (chunkCount(file.size) <= 1) {
    return file.withChunk(0, async (content) => {
      await file.refuseIfChanged();
      const outcome = await engine.data.put(to, type, content, options);
      onChunk(file.size, true);
      return { ...outcome, hash: file.hashOf([content.digest]) };
    });
  }
  let hash = '';
  const outcome = await writeInParts(engine, {
    to: { ...to, hashType: type },
    size: file.size,
    options,
    makePart: (upload, chunk, earlier, signal) =>
      file.withChunk(chunk, async (content) => {
        const part =
          earlier?.digest === content.digest
            ? earlier
            : await engine.data.putPart(upload, chunk, content, { signal });
        onChunk(content.bytes.length, part !== earlier);
        return part;
      }),
    async approve(parts) {
      await file.refuseIfChanged();
      hash = file.hashOf(parts.map(({ digest = '' }) => digest));
      return true;
    },
  });
  return { ...outcome, hash };
}
