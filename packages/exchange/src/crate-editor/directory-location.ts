import { createReadStream, type Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { readUpTo } from '@baler/store';
import type { Checkout, CheckoutFile, CrateLocation, Saved } from './location.ts';
import { LOCK_SUFFIX, replaceFile, unlessAbsent } from './replace-file.ts';

/** Version control's own files are no part of the data. */
const SKIPPED_NAMES = ['.git'];

export function directoryLocation(directory: string, loneFile?: string): CrateLocation {
  return {
    name: join(directory, loneFile ?? ''),
    loneFile,
    checkOut: (use) => use(checkOutDirectory(directory)),
  };
}

function checkOutDirectory(directory: string): Checkout {
  const seen = new Map<string, { bytes: Buffer | undefined; maxBytes: number }>();
  const contentOf = (path: string, maxBytes: number): Promise<Buffer | undefined> =>
    unlessAbsent(readUpTo(createReadStream(join(directory, path)), maxBytes));
  const saved = (status: Saved['status'], path: string): Saved => ({
    status,
    location: join(directory, path),
    warnings: [],
  });
  return {
    keepsEmptyFolders: true,
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const bytes = await contentOf(path, maxBytes);
      seen.set(path, { bytes, maxBytes });
      return bytes;
    },
    files: (prefix) => walk(directory, '', prefix, []),
    async save(path: string, bytes: Uint8Array): Promise<Saved | 'conflict'> {
      const { bytes: before, maxBytes = 0 } = seen.get(path) ?? {};
      const isAsRead = async (): Promise<boolean> => {
        const now = await contentOf(path, maxBytes);
        return now && before ? now.equals(before) : now === before;
      };
      if (!(await replaceFile(join(directory, path), bytes, isAsRead))) return 'conflict';
      return saved(before ? 'updated' : 'created', path);
    },
    unchanged: (path) => saved('unchanged', path),
  };
}

/** Follows links, since workflow engines publish their results as links, but never round a loop. */
async function* walk(
  top: string,
  folder: string,
  prefix: string,
  above: readonly string[],
): AsyncGenerator<CheckoutFile> {
  const real = await realpath(join(top, folder));
  if (above.includes(real)) return;
  const names = await readdir(real);
  if (names.length === 0 && folder !== '' && folder.startsWith(prefix)) yield { path: folder, size: 0 };
  for (const name of names) {
    const path = folder + name;
    const isWanted = path.startsWith(prefix);
    if (!isWanted && !prefix.startsWith(`${path}/`)) continue;
    if (SKIPPED_NAMES.includes(name) || name.endsWith(LOCK_SUFFIX)) continue;
    const info: Stats | undefined = await unlessAbsent(stat(join(real, name)));
    if (info?.isDirectory()) yield* walk(top, `${path}/`, prefix, [...above, real]);
    else if (info?.isFile() && isWanted) yield { path, size: info.size };
  }
}
