import { lstatSync, mkdirSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { PackagingError, quote } from '@baler/store';

// The calls here wait for the disk. Each takes microseconds, and far longer if it is sent to another thread.

const IF_THERE = { throwIfNoEntry: false } as const;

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
export function occupant(root: string, logicalKey: string): Stats | undefined {
  for (const folder of foldersOf(root, logicalKey)) if (!isRealFolder(folder)) return undefined;
  return lstatSync(join(root, logicalKey), IF_THERE);
}

/** One level at a time, and each is looked at first, because a recursive mkdir follows links. */
export function makeFolders(root: string, logicalKey: string): void {
  // Recursive only so that another install may make the same folder in the same instant.
  for (const folder of foldersOf(root, logicalKey))
    if (!isRealFolder(folder)) mkdirSync(folder, { recursive: true });
}

function* foldersOf(root: string, logicalKey: string): Generator<string> {
  let folder = root;
  for (const name of logicalKey.split('/').slice(0, -1)) {
    folder = join(folder, name);
    yield folder;
  }
}

function isRealFolder(path: string): boolean {
  const found = lstatSync(path, IF_THERE);
  if (!found || found.isDirectory()) return found !== undefined;
  const what = found.isSymbolicLink() ? 'a symbolic link, which is never followed' : 'not a folder';
  throw new Blocked(`${quote(path)} is ${what}. Move it away.`);
}
