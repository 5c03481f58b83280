import { Readable } from 'node:stream';
import { CrateError, type CrateFolder, FileRows, writeWorkbook } from '@baler/ro-crate';
import { PackagingError, readUpTo } from '@baler/store';
import { openJson, openWorkbooks } from '../crates/open-workbooks.ts';
import type { ExportSource } from './source.ts';

/** The crate, or a new one, as a workbook with a row for each file. No data file is read. */
export async function packageWorkbook(source: ExportSource): Promise<AsyncIterable<Uint8Array>> {
  const { pkg, root, name, entries, uri } = source.from;
  try {
    const folder = await crateFiles(source);
    const opened = (await openWorkbooks(folder, pkg !== undefined)) ?? (await openJson(folder));
    const rows = new FileRows(opened?.crate ?? name);
    const top = root + (opened?.prefix ?? '');
    for await (const { logicalKey, size } of entries) {
      if (!logicalKey.startsWith(top) || !rows.see(logicalKey.slice(top.length), size)) continue;
      source.done.files += 1;
      source.done.bytes += size;
    }
    return Readable.from([await writeWorkbook(rows.crate)]);
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    throw new PackagingError('ExportRefused', `${uri}: ${cause.message}`, { cause });
  }
}

async function crateFiles(source: ExportSource): Promise<CrateFolder> {
  const landmarks = await source.landmarks();
  return {
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const entry = landmarks.get(path);
      return entry && readUpTo(source.from.readOne(entry), maxBytes);
    },
    paths: () => landmarks.keys(),
  };
}
