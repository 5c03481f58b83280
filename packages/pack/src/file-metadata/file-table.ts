import { canonicalJson, type JsonObject } from '@baler/manifest';
import {
  AbridgedList,
  displayObject,
  excerpt,
  quote,
  readSmall,
  type StoreContext,
  type Warning,
} from '@baler/store';
import type { FileTableRequest } from '../request/edit-request.ts';
import { cellFinder, type NamedFile } from './find-cells.ts';

export const MAX_TABLE_BYTES = 32 * 1024 ** 2;

/** A table whose rows give files their metadata. */
export interface FileTable {
  /** Which file a cell means depends on the package's other files. So this comes before `describe`. */
  survey(files: AsyncIterable<NamedFile> | Iterable<NamedFile>): Promise<void>;
  /** The `user_meta` of a file that a row names. Throws if two rows disagree about it. */
  describe(logicalKey: string, uri: string): JsonObject | undefined;
  /** About the cells that named none of the files that `describe` was given. */
  warnings(): Warning[];
}

export async function loadFileTable(
  { store, signal }: StoreContext,
  { table, columns }: FileTableRequest,
): Promise<FileTable> {
  const bytes =
    table instanceof Uint8Array
      ? table
      : (await readSmall(store, table, MAX_TABLE_BYTES, 'table of file metadata', signal))?.bytes;
  const { readTable, badTable } = await import('./read-table.ts');
  if (!bytes) {
    const uri = table instanceof Uint8Array ? '' : quote(displayObject(table));
    throw badTable(`${uri} does not exist. Upload it first, or correct its URI.`);
  }
  const rows = await readTable(bytes, columns);
  const cells = rows.flatMap((row) =>
    (row.names.length > 0 ? row.names : ['']).map((name) => ({ row, name })),
  );
  const { survey, cellsOf } = cellFinder(cells);
  const unmatched = new Set(cells);
  return {
    survey,
    describe(logicalKey, uri) {
      const naming = cellsOf(logicalKey, uri);
      const [first, ...others] = naming.map(({ row }) => row);
      if (!first) return undefined;
      const other = others.find(({ values }) => canonicalJson(values) !== canonicalJson(first.values));
      if (other)
        throw badTable(
          `says different things about ${quote(logicalKey)} in rows ${first.number} and ${other.number}. Keep one.`,
        );
      for (const cell of naming) unmatched.delete(cell);
      return first.values;
    },
    warnings() {
      const list = AbridgedList.of(
        Array.from(unmatched, ({ row, name }) => `${row.number} (${excerpt(name)})`),
      );
      const message = `These rows of the table name no file of the package: ${list}. Check their paths.`;
      return list.count > 0 ? [{ code: 'UnmatchedRows', message }] : [];
    },
  };
}
