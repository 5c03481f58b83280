import type { Stats } from 'node:fs';
import { opendir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { diskErrorCode } from '@baler/registry';
import {
  forEachConcurrently,
  keyFilter,
  messageOf,
  PackagingError,
  quote,
  REGISTRY_PREFIX,
} from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { bindingGlobs, wantedBy } from '../request/selection.ts';
import { MAX_KEY_BYTES } from '../request/source-uri.ts';

const STAT_CONCURRENCY = 16;
/** Only a glob that takes all of a directory matches both of these in it. */
const UNLIKELY_NAMES = ['\0\0\0', '.\0a'];

export interface LocalFile {
  /** Its path from the directory, with "/" between segments. */
  readonly key: string;
  readonly size: number;
}

export function unreadableFile(path: string, problem: string, cause?: unknown): PackagingError {
  return new PackagingError('UnreadableFile', `${quote(path)} ${problem}`, { cause });
}

/** For `catch`, around a call on the disk. */
export function diskFault(path: string): (cause: unknown) => never {
  return (cause) => {
    const code = diskErrorCode(cause);
    if (code === 'ELOOP')
      throw unreadableFile(path, 'is a loop of symbolic links. Remove or exclude it.', cause);
    if (code === 'ENOENT')
      throw unreadableFile(
        path,
        'is gone, is a link to nothing, or has a name that is not UTF-8. Mend or exclude it.',
        cause,
      );
    throw code
      ? unreadableFile(path, `cannot be read: ${messageOf(cause)}. Mend or exclude it.`, cause)
      : cause;
  };
}

/** Finds the files that the request wants, through symbolic links, in no order. What is excluded is not even looked at. */
export async function walkDirectory(
  { request, target, signal }: Packing,
  directory: string,
  onFile: (file: LocalFile) => Promise<void>,
): Promise<void> {
  const isWanted = wantedBy(request);
  const filters = bindingGlobs(request).map(({ exclude }) => keyFilter([], exclude));
  const isSkipped = (folderKey: string): boolean =>
    target.folder.prefix + folderKey === REGISTRY_PREFIX ||
    filters.some((isKept) => UNLIKELY_NAMES.every((name) => !isKept(folderKey + name)));

  async function walk(folderKey: string, above: readonly string[]): Promise<void> {
    const path = join(directory, folderKey);
    const folders: [string, Stats][] = [];
    const look = async ({ name }: { name: string }): Promise<void> => {
      const key = folderKey + name;
      const stats = await stat(join(path, name)).catch((cause: unknown) =>
        isWanted(key) && !isSkipped(`${key}/`) ? diskFault(join(path, name))(cause) : undefined,
      );
      if (stats?.isDirectory()) folders.push([`${key}/`, stats]);
      else if (stats && isWanted(key)) await onFile(checked(key, stats, join(path, name)));
    };
    await forEachConcurrently(await opendir(path).catch(diskFault(path)), STAT_CONCURRENCY, look, signal);
    for (const [key, stats] of folders.filter(([one]) => !isSkipped(one))) {
      if (above.includes(identityOf(stats)))
        throw unreadableFile(
          join(directory, key),
          'links to a directory that holds it, which is a loop. Remove or exclude it.',
        );
      await walk(key, [...above, identityOf(stats)]);
    }
  }

  function checked(key: string, stats: Stats, path: string): LocalFile {
    if (!stats.isFile()) throw unreadableFile(path, 'is a pipe, a socket or a device. Remove or exclude it.');
    if (Buffer.byteLength(target.folder.prefix + key) > MAX_KEY_BYTES)
      throw unreadableFile(
        path,
        `would have a key of over ${MAX_KEY_BYTES} bytes, the most in S3. Rename or exclude it.`,
      );
    return { key, size: stats.size };
  }

  const top = await stat(directory).catch(() => undefined);
  if (!top?.isDirectory()) throw unreadableFile(directory, 'is not a directory. Check the path.');
  await walk('', [identityOf(top)]);
}

function identityOf({ dev, ino }: Stats): string {
  return `${dev} ${ino}`;
}
