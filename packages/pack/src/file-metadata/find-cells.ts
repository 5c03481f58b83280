import { keyFilter, MAX_GLOBS, PackagingError } from '@baler/store';
import type { TableRow } from './read-table.ts';

export interface NamedFile {
  readonly logicalKey: string;
  readonly uri: string;
}

interface Cell {
  readonly row: TableRow;
  readonly name: string;
}

interface CellFinder {
  survey(files: AsyncIterable<NamedFile> | Iterable<NamedFile>): Promise<void>;
  cellsOf(logicalKey: string, uri: string): Cell[];
}

/**
 * A cell names a file by its logical key, its object's URI or a glob. One that is no file's key or URI goes by its
 * base name: a bare name picks every such file, and an absolute path picks one only where that leaves no doubt.
 */
export function cellFinder(cells: readonly Cell[]): CellFinder {
  const bySpelling = grouped(cells, spellingOf);
  const absolute = grouped(
    cells.filter(({ name }) => name.startsWith('/') || name.includes('://')),
    (cell) => baseName(spellingOf(cell)),
  );
  const globs = globsIn(cells);
  // Both hold only what a cell spells, so they grow with the table and not with the package.
  const exact = new Set<string>();
  /** By base name. Null where several files have it. */
  const onlyKeys = new Map<string, string | null>();
  const byAbsolutePath = (logicalKey: string, base: string): Cell[] => {
    const found = onlyKeys.get(base) === logicalKey ? (absolute.get(base) ?? []) : [];
    const [spelling = '', ...others] = new Set(found.map(spellingOf));
    return others.length === 0 && !exact.has(spelling) ? found : [];
  };
  return {
    async survey(files) {
      exact.clear();
      onlyKeys.clear();
      for await (const { logicalKey, uri } of files) {
        for (const name of [logicalKey.normalize(), uri.normalize()])
          if (bySpelling.has(name)) exact.add(name);
        const base = baseName(logicalKey.normalize());
        const isOnly = !onlyKeys.has(base) || onlyKeys.get(base) === logicalKey;
        if (absolute.has(base)) onlyKeys.set(base, isOnly ? logicalKey : null);
      }
    },
    cellsOf(logicalKey, uri) {
      const base = baseName(logicalKey.normalize());
      const names = [logicalKey, uri, ...(exact.has(base) ? [] : [base])];
      const named = names.flatMap((name) => bySpelling.get(name.normalize()) ?? []);
      const matched = globs.filter(({ matches }) => matches(logicalKey)).map(({ cell }) => cell);
      const found = named.length > 0 ? named : byAbsolutePath(logicalKey, base);
      return [...found, ...matched].sort((a, b) => a.row.number - b.row.number);
    },
  };
}

function spellingOf({ name }: Cell): string {
  return name.normalize().replace(/^\.\//, '');
}

function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

function grouped(cells: readonly Cell[], keyOf: (cell: Cell) => string): Map<string, Cell[]> {
  const groups = new Map<string, Cell[]>();
  for (const cell of cells) {
    const alike = groups.get(keyOf(cell)) ?? [];
    groups.set(keyOf(cell), alike);
    alike.push(cell);
  }
  return groups;
}

function globsIn(cells: readonly Cell[]): { cell: Cell; matches: (logicalKey: string) => boolean }[] {
  const globs = cells.filter(({ name }) => /[*?]|\/$/.test(name) && !name.includes('://'));
  if (globs.length > MAX_GLOBS) {
    throw new PackagingError(
      'LimitExceeded',
      `The table of file metadata has over ${MAX_GLOBS} globs. Name the files, or use wider ones.`,
    );
  }
  return globs.map((cell) => ({ cell, matches: keyFilter([cell.name], []) }));
}
