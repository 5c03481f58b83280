import { posix } from 'node:path';
import { canonicalJson, type JsonObject, type ManifestEntry, parsePhysicalKey } from '@baler/manifest';
import {
  AbridgedList,
  displayObject,
  excerpt,
  keyFilter,
  MAX_GLOBS,
  PackagingError,
  quote,
  readSmall,
  type StoreContext,
  type Warning,
} from '@baler/store';
import type { FileTableRequest } from '../request/edit-request.ts';
import type { TableRow } from './read-table.ts';

export const MAX_TABLE_BYTES = 32 * 1024 ** 2;

/** A table whose rows give files their metadata. */
export interface FileTable {
  /** The `user_meta` of a file that a row names. Throws if two rows disagree about it. */
  describe(entry: ManifestEntry): JsonObject | undefined;
  /** About the rows that named none of the files that `describe` was given. */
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
  if (!bytes) throw badTable('does not exist. Upload it first, or correct its URI.');
  const rows = await readTable(bytes, columns);
  const rowsOf = rowFinder(rows);
  const unmatched = new Set(rows);
  return {
    describe(entry) {
      const [first, ...others] = rowsOf(entry);
      if (!first) return undefined;
      const other = others.find(({ values }) => canonicalJson(values) !== canonicalJson(first.values));
      if (other)
        throw badTable(
          `says different things about ${quote(entry.logicalKey)} in rows ${first.number} and ${other.number}. Keep one.`,
        );
      for (const row of [first, ...others]) unmatched.delete(row);
      return first.values;
    },
    warnings() {
      const list = AbridgedList.of(
        Array.from(unmatched, ({ number, names }) => `${number} (${excerpt(names.join(', '))})`),
      );
      const message = `These rows of the table name no file of the package: ${list}. Check their paths.`;
      return list.count > 0 ? [{ code: 'UnmatchedRows', message }] : [];
    },
  };
}

/** A cell names a file by its logical key, its base name, its object's URI or a glob. */
function rowFinder(rows: readonly TableRow[]): (entry: ManifestEntry) => TableRow[] {
  const byName = new Map<string, TableRow[]>();
  const globs: { row: TableRow; matches: (logicalKey: string) => boolean }[] = [];
  for (const row of rows) {
    for (const name of row.names) {
      const spelling = name.normalize().replace(/^\.\//, '');
      byName.set(spelling, [...(byName.get(spelling) ?? []), row]);
      if (!/[*?]|\/$/.test(name) || name.startsWith('s3://')) continue;
      if (globs.push({ row, matches: keyFilter([name], []) }) > MAX_GLOBS)
        throw new PackagingError(
          'LimitExceeded',
          `The table of file metadata has over ${MAX_GLOBS} globs. Name the files, or use wider ones.`,
        );
    }
  }
  return ({ logicalKey, physicalKey }) => {
    const uri = physicalKey.startsWith('s3://') ? displayObject(parsePhysicalKey(physicalKey)) : physicalKey;
    const named = [logicalKey, posix.basename(logicalKey), uri].flatMap(
      (name) => byName.get(name.normalize()) ?? [],
    );
    const matched = globs.filter(({ matches }) => matches(logicalKey)).map(({ row }) => row);
    return [...named, ...matched].sort((a, b) => a.number - b.number);
  };
}
