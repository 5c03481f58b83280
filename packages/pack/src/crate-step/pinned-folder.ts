import { type FileFinder, fileFinder, MAX_JOB_CRATE_BYTES } from '@baler/exchange';
import { CrateError, type CrateFolder } from '@baler/ro-crate';
import { displayObject, quote, readResumably, readUpTo, type Scratch, StoreError } from '@baler/store';
import { type HashRow, objectOf } from '../hashes/hash-row.ts';
import type { Packing } from '../packing/packing.ts';
import type { CrateStepInputs } from './crate-step.ts';

/** A job's folder as its package will hold it: only the included files, at their listed versions. */
export interface PinnedFolder extends CrateFolder, FileFinder<HashRow> {
  readonly files: AsyncIterable<HashRow>;
  readonly scratch: Scratch;
  readonly isDryRun: boolean;
}

export async function openPinnedFolder(
  packing: Packing,
  { files, scratch, isDryRun = false }: CrateStepInputs,
): Promise<PinnedFolder> {
  const finder = await fileFinder(files, ({ key }) => key);
  return {
    ...finder,
    files,
    scratch,
    isDryRun,
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const file = await finder.find(path);
      if (file && file.size > MAX_JOB_CRATE_BYTES) throw tooLarge(file);
      return file && readUpTo(listedBytes(packing, file), maxBytes);
    },
    async *paths(): AsyncGenerator<string> {
      for await (const { key } of files) yield key;
    },
  };
}

function tooLarge({ key, size }: HashRow): CrateError {
  return new CrateError(
    'limit',
    `${quote(key)} holds ${size} bytes, and a job reads at most ${MAX_JOB_CRATE_BYTES}. Check it with "baler crate validate".`,
  );
}

/** Throws `changed`, which makes the job list again, unless the bytes are those of the listed version. */
export async function* listedBytes(packing: Packing, file: HashRow): AsyncGenerator<Uint8Array> {
  const object = objectOf(packing.target.folder, file);
  const isUnversioned = object.versionId === undefined;
  const content = await readResumably(packing, object, { ifMatch: isUnversioned ? file.etag : undefined });
  // Some S3-compatible stores ignore If-Match on a read.
  const isListed = content?.size === file.size && (!isUnversioned || content.etag === file.etag);
  for await (const block of content?.body ?? []) {
    if (!isListed) break;
    yield block;
  }
  if (isListed) return;
  const where = quote(displayObject(object));
  throw new StoreError('changed', object.bucket, `${where} was overwritten or deleted after it was listed.`);
}
