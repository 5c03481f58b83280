import { createReadStream, readFileSync, type Stats, statSync } from 'node:fs';
import { opendir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { ManifestEntry } from '@baler/manifest';
import { drain, messageOf, quote } from '@baler/store';
import { BrokenFile, wrongSize } from '../read/pinned-object.ts';
import { checkedBytes, type Intact } from '../read/read-entry.ts';
import { checkFile, type FileSource, type FileWork } from './check-file.ts';
import { diskErrorCode, diskNameProblem, ignoreAbsent } from './disk-names.ts';

const READ_BLOCK_BYTES = 256 * 1024;
const NAMES_PER_READ = 1024;

export function localSource(path: string): FileSource {
  return {
    bytes: (range) =>
      createReadStream(path, {
        highWaterMark: READ_BLOCK_BYTES,
        ...(range && { start: range.start, end: range.end - 1 }),
      }),
  };
}

/** Checks the entry's copy under `root`: its size, and with `work` its hash too. Follows links, as it only reads. */
export async function checkLocalFile(
  root: string,
  entry: ManifestEntry,
  work: FileWork | undefined,
): Promise<Intact> {
  const { logicalKey } = entry;
  const problem = diskNameProblem(root, logicalKey);
  if (problem !== undefined) throw new BrokenFile('missing', logicalKey, problem);
  const path = join(root, logicalKey);
  try {
    // Each call on a small file takes microseconds, and far longer if it is sent to another thread.
    // So they wait for the disk, and give way once for each file, for signals and other work.
    await setImmediate();
    const found = statIfThere(path);
    if (!found?.isFile()) throw new BrokenFile('missing', logicalKey, `There is no file ${quote(path)}.`);
    if (found.size !== entry.size) throw wrongSize(entry, found.size);
    if (!work) return 'intact';
    const source = localSource(path);
    if (entry.size > READ_BLOCK_BYTES) return await checkFile(entry, source, work);
    return await drain(checkedBytes(entry, [readFileSync(path)], source));
  } catch (cause) {
    throw diskErrorCode(cause)
      ? new BrokenFile('unreadable', logicalKey, messageOf(cause), { cause })
      : cause;
  }
}

function statIfThere(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    return ignoreAbsent(error);
  }
}

/** Every file under `root`/`folder`, in no order. `folder` is empty or ends in "/". Links to folders are not followed. */
export async function* localKeys(
  root: string,
  folder: string,
  onUnreadable: (folder: string) => void,
): AsyncGenerator<string> {
  try {
    for await (const item of await opendir(join(root, folder), { bufferSize: NAMES_PER_READ })) {
      const key = folder + item.name;
      if (item.isDirectory()) yield* localKeys(root, `${key}/`, onUnreadable);
      else if (!(item.isSymbolicLink() && (await isFolder(join(root, key))))) yield key;
    }
  } catch (error) {
    if (!diskErrorCode(error)) throw error;
    onUnreadable(folder);
  }
}

export function isFolder(path: string): Promise<boolean> {
  return stat(path).then(
    (found) => found.isDirectory(),
    () => false,
  );
}
