import type { Stats } from 'node:fs';
import { lstat, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { quote } from '@baler/store';
import { diskErrorCode, ignoreAbsent } from '../verify/disk-names.ts';

/** One file cannot be put in its place. The message is the reason and the remedy. */
export class Blocked extends Error {
  override readonly name = 'Blocked';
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
