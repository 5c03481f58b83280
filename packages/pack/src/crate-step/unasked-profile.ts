import { MAX_JOB_CRATE_BYTES } from '@baler/exchange';
import { CRATE_KEY } from '@baler/registry';
import { asPermanent, readUpTo, type Warning } from '@baler/store';
import type { PackagedFile } from '../hashes/hash-row.ts';
import { packagedBytes } from '../hashes/read-listed.ts';
import type { Packing } from '../packing/packing.ts';

export const PROFILE_IGNORED: Warning = {
  code: 'ProfileIgnored',
  message:
    "The crate follows Quilt's RO-Crate profile, but the whole folder was packaged under its usual name. " +
    'To let the crate choose the files and the name, set "crate.contents" to "listed". "folder" ends this warning.',
};

/** For a job that asks nothing of its crate. One that cannot be read is then a file like any other. */
export async function glanceAtCrate(
  packing: Packing,
  files: AsyncIterable<PackagedFile>,
): Promise<Warning[]> {
  for await (const file of files) {
    if (file.key !== CRATE_KEY || file.size > MAX_JOB_CRATE_BYTES) continue;
    const bytes = await readUpTo(packagedBytes(packing, file), MAX_JOB_CRATE_BYTES).catch((error: unknown) =>
      asPermanent(error) ? undefined : Promise.reject(error),
    );
    // Few crates mention Quilt, so few jobs pay for loading the crate code and parsing theirs.
    return bytes?.includes('quilt') && (await declaresProfile(bytes)) ? [PROFILE_IGNORED] : [];
  }
  return [];
}

async function declaresProfile(bytes: Uint8Array): Promise<boolean> {
  const { CrateError, declaresQuiltProfile, readCrate } = await import('@baler/ro-crate');
  try {
    return declaresQuiltProfile(readCrate(bytes));
  } catch (error) {
    if (error instanceof CrateError) return false;
    throw error;
  }
}
