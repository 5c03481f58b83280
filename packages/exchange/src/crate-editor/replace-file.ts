import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { diskErrorCode } from '@baler/registry';
import { quote } from '@baler/store';

export const LOCK_SUFFIX = '.baler-lock';
/** No write takes this long, so its writer was killed. */
const STALE_LOCK_MS = 60_000;
const ABSENT_CODES = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP'];

/** Undefined where there is no such file. */
export function unlessAbsent<Value>(work: Promise<Value>): Promise<Value | undefined> {
  return work.catch((error: unknown) => {
    if (ABSENT_CODES.includes(diskErrorCode(error) ?? '')) return undefined;
    throw error;
  });
}

/**
 * Writes a file whole or not at all. The new content goes into a lock file that only one writer can create,
 * and is renamed into place if `mayReplace` still holds. False means that another writer came first.
 */
export async function replaceFile(
  path: string,
  bytes: Uint8Array,
  mayReplace: () => Promise<boolean>,
): Promise<boolean> {
  const target = (await unlessAbsent(realpath(path))) ?? path;
  const lock = target + LOCK_SUFFIX;
  const handle = await takeLock(lock);
  if (!handle) return false;
  let isRenamed = false;
  try {
    await fill(handle, bytes, (await unlessAbsent(stat(target)))?.mode);
    if (!(await mayReplace())) return false;
    await rename(lock, target);
    isRenamed = true;
    return true;
  } finally {
    if (!isRenamed) await rm(lock, { force: true });
  }
}

async function takeLock(lock: string): Promise<FileHandle | undefined> {
  try {
    return await open(lock, 'wx');
  } catch (error) {
    if (diskErrorCode(error) !== 'EEXIST') throw error;
  }
  const held = await unlessAbsent(stat(lock));
  if (!held || Date.now() - held.mtimeMs < STALE_LOCK_MS) return undefined;
  throw new Error(`${quote(lock)} was left by an edit that did not finish. Delete it, then try again.`);
}

async function fill(handle: FileHandle, bytes: Uint8Array, mode: number | undefined): Promise<void> {
  try {
    if (mode !== undefined) await handle.chmod(mode);
    await handle.writeFile(bytes);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
