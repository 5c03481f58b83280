import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FormatError } from '@baler/manifest';
import {
  AbridgedList,
  asPermanent,
  type Engine,
  ExternalSort,
  type Folder,
  listObjects,
  quote,
} from '@baler/store';
import { byLogicalKey, joinByKey, type Keyed } from '../read/join-by-key.ts';
import type { OpenPackage } from '../read/open-package.ts';
import { folderOfEntry } from '../read/pinned-object.ts';
import type { CheckWarning } from '../read/reports.ts';
import { diskNameProblem } from './disk-names.ts';
import { isFolder, localKeys } from './local-copy.ts';
import { stagingOf } from './staging.ts';

type OnExtra = (logicalKey: string) => Promise<void>;

/** Reports the files in a local copy that the package does not have. */
export async function findLocalExtras(
  engine: Engine,
  pkg: OpenPackage,
  root: string,
  onExtra: OnExtra,
): Promise<CheckWarning[]> {
  const folder = folderOfPath(pkg);
  if (diskNameProblem(root, folder) !== undefined || !(await isFolder(join(root, folder)))) return [];
  const unreadable = new AbridgedList();
  const keys = localKeys(root, folder, (key) => unreadable.add(quote(join(root, key))));
  const unfinished = new Set<string>();
  await subtract(engine, pkg, keys, async (key) => {
    const staging = stagingOf(key);
    if (staging === undefined) await onExtra(key);
    else unfinished.add(quote(join(root, staging)));
  });
  const message = `An install did not finish, and left ${AbridgedList.of([...unfinished])}. Run it again, or delete that.`;
  return [
    ...(unfinished.size === 0 ? [] : [{ code: 'UnfinishedInstall', message } as const]),
    ...(unreadable.count === 0 ? [] : [unchecked(`Check the permissions of ${unreadable}.`)]),
  ];
}

/** Reports what the package's source folder holds today and the package does not. Not every package has one. */
export async function findStoredExtras(
  engine: Engine,
  pkg: OpenPackage,
  onExtra: OnExtra,
): Promise<CheckWarning[]> {
  const folder = await sourceFolder(pkg);
  if (!folder) return [];
  try {
    await subtract(engine, pkg, storedKeys(engine, folder, folderOfPath(pkg)), onExtra);
    return [];
  } catch (error) {
    const refusal = asPermanent(error);
    if (!refusal) throw error;
    return [unchecked(refusal.message)];
  }
}

function folderOfPath({ path }: OpenPackage): string {
  return path === undefined ? '' : `${path}/`;
}

function unchecked(remedy: string): CheckWarning {
  return {
    code: 'ExtraUnchecked',
    message: `A folder could not be listed, so extra files may have been missed. ${remedy}`,
  };
}

async function subtract(
  engine: Engine,
  pkg: OpenPackage,
  keys: AsyncIterable<string>,
  onExtra: OnExtra,
): Promise<void> {
  const present = new ExternalSort<Keyed>(byLogicalKey, pkg.scratch);
  for await (const logicalKey of keys) {
    engine.signal?.throwIfAborted();
    if (pkg.selection.has(logicalKey)) await present.add([{ logicalKey }]);
  }
  for await (const [entry, file] of joinByKey(pkg.entries, present)) {
    if (!entry) await onExtra(file.logicalKey);
  }
}

async function* storedKeys(
  engine: Engine,
  { bucket, prefix }: Folder,
  within: string,
): AsyncGenerator<string> {
  for await (const { key, size } of listObjects(engine, { bucket, prefix: prefix + within })) {
    if (size > 0 || !key.endsWith('/')) yield key.slice(prefix.length);
  }
}

/** The one folder in which every entry lies under its logical key. */
async function sourceFolder(pkg: OpenPackage): Promise<Folder | undefined> {
  let folder: Folder | undefined;
  try {
    for await (const entry of pkg.entries) {
      const own = folderOfEntry(entry);
      folder ??= own;
      if (!own || !isDeepStrictEqual(own, folder)) return undefined;
    }
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
  return folder;
}
