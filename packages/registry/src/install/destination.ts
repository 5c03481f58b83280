import type { Stats } from 'node:fs';
import { lstat, mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { PackagingError, quote } from '@baler/store';
import { diskErrorCode, ignoreAbsent } from '../verify/disk-names.ts';

/** One file cannot be put in its place. The message is the reason and the remedy. */
export class Blocked extends Error {
  override readonly name = 'Blocked';
}

/** The absolute path of a directory to fill. A URL or "-" would become a local folder of that name. */
export function destinationRoot(directory: string): string {
  if (directory === '')
    throw new PackagingError('InvalidRequest', 'The directory is empty text. Give "." for the current one.');
  if (directory !== '-' && !/^\s*[a-z][a-z\d+.-]+:\/\//i.test(directory)) return resolve(directory);
  throw new PackagingError(
    'InvalidRequest',
    `${quote(directory)} is not a local directory. Name one, such as ./copy. ` +
      '"baler export" writes an archive to S3 or standard output, and "baler cat" prints one file.',
  );
}

/** What is at the key's place now. Refuses to look through a link, which could lead out of `root`. */
export async function occupant(root: string, logicalKey: string): Promise<Stats | undefined> {
  for (const folder of foldersOf(root, logicalKey)) if (!(await isRealFolder(folder))) return undefined;
  return lstat(join(root, logicalKey)).catch(ignoreAbsent);
}

/** One level at a time, because a recursive mkdir follows links. */
export async function makeFolders(root: string, logicalKey: string): Promise<void> {
  for (const folder of foldersOf(root, logicalKey)) {
    if (await isRealFolder(folder)) continue;
    await mkdir(folder).catch(async (error: unknown) => {
      if (diskErrorCode(error) !== 'EEXIST' || !(await isRealFolder(folder))) throw error;
    });
  }
}

function* foldersOf(root: string, logicalKey: string): Generator<string> {
  let folder = root;
  for (const name of logicalKey.split('/').slice(0, -1)) {
    folder = join(folder, name);
    yield folder;
  }
}

async function isRealFolder(path: string): Promise<boolean> {
  const found = await lstat(path).catch(ignoreAbsent);
  if (!found || found.isDirectory()) return found !== undefined;
  const what = found.isSymbolicLink() ? 'a symbolic link, which is never followed' : 'not a folder';
  throw new Blocked(`${quote(path)} is ${what}. Move it away.`);
}
