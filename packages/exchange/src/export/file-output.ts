import { randomUUID } from 'node:crypto';
import { link, lstat, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { diskErrorCode, ignoreAbsent, isFolder } from '@baler/registry';
import { messageOf, PackagingError, quote } from '@baler/store';
import { outputTaken, type PackageExport } from './export-package.ts';

/** Gives the path that was written. In a folder, the export takes its own name. */
export async function saveToDisk(made: PackageExport, output: string, force: boolean): Promise<string> {
  if (output === '')
    throw new PackagingError('InvalidRequest', 'The output is empty text. Give "." for the current folder.');
  const namesFolder = output.endsWith('/') || (await isFolder(output));
  const path = resolve(output, namesFolder ? made.fileName : '');
  try {
    const found = await stat(path).catch(ignoreAbsent);
    // A rename would put a file in the place of /dev/null or a named pipe.
    if (found?.isCharacterDevice() || found?.isFIFO()) await writeFile(path, made.body);
    else if (!force && (await isTaken(path))) throw outputTaken(path);
    else await writeWhole(found ? await realpath(path) : path, made.body, force);
    return path;
  } catch (cause) {
    const code = diskErrorCode(cause);
    if (!code) throw cause;
    // The system's own words would name the partial file, which the user never asked for.
    const reason = code === 'ENOENT' ? 'its folder does not exist.' : messageOf(cause);
    throw new PackagingError(
      'ExportRefused',
      `Cannot write ${quote(path)}: ${reason}\nName a file in a folder that exists, is writable and has room.`,
      { cause },
    );
  }
}

async function writeWhole(path: string, body: AsyncIterable<Uint8Array>, force: boolean): Promise<void> {
  const partial = join(dirname(path), `.baler-${randomUUID()}.partial`);
  const file = await open(partial, 'wx');
  try {
    await writeFile(file, body);
    await file.datasync();
    await file.close();
    await (force ? rename(partial, path) : nameIfFree(partial, path));
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
}

/** Unlike a rename, a link fails if the name was taken meanwhile. Some disks, such as exFAT, have no links. */
async function nameIfFree(partial: string, path: string): Promise<void> {
  await link(partial, path).catch(async () => {
    if (await isTaken(path)) throw outputTaken(path);
    await rename(partial, path);
  });
}

async function isTaken(path: string): Promise<boolean> {
  return (await lstat(path).catch(ignoreAbsent)) !== undefined;
}
