import { type FileFinder, fileFinder, MAX_JOB_CRATE_BYTES } from '@baler/exchange';
import { CrateError, type CrateFolder } from '@baler/ro-crate';
import { quote, readUpTo, type Scratch } from '@baler/store';
import type { PackagedFile } from '../hashes/hash-row.ts';
import { packagedBytes } from '../hashes/read-listed.ts';
import type { Packing } from '../packing/packing.ts';
import type { CrateStepInputs } from './crate-step.ts';

/** A job's folder as its package will hold it: only the included files, at their listed versions. */
export interface PinnedFolder extends CrateFolder, FileFinder<PackagedFile> {
  readonly files: AsyncIterable<PackagedFile>;
  readonly scratch: Scratch;
  readonly isDryRun: boolean;
  readonly isWanted: CrateStepInputs['isWanted'];
}

export async function openPinnedFolder(
  packing: Packing,
  { files, scratch, isWanted, isDryRun = false }: CrateStepInputs,
): Promise<PinnedFolder> {
  const finder = await fileFinder(files, ({ key }) => key);
  return {
    ...finder,
    files,
    scratch,
    isDryRun,
    isWanted,
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const file = await finder.find(path);
      if (file && file.size > MAX_JOB_CRATE_BYTES) throw tooLarge(file);
      return file && readUpTo(packagedBytes(packing, file), maxBytes);
    },
    async *paths(): AsyncGenerator<string> {
      for await (const { key } of files) yield key;
    },
  };
}

function tooLarge({ key, size }: PackagedFile): CrateError {
  return new CrateError(
    'limit',
    `${quote(key)} holds ${size} bytes, and a job reads at most ${MAX_JOB_CRATE_BYTES}. Check it with "baler crate validate".`,
  );
}
