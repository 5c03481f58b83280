import { decodeText, FormatError } from '@baler/manifest';
import { CrateError, readWorkbookCells } from '@baler/ro-crate';
import { AbridgedList, excerpt, PackagingError } from '@baler/store';
import Papa from 'papaparse';

export const MAX_TABLE_ROWS = 100_000;
/** A zip, as every workbook is, or the compound file of an old or encrypted one. */
const WORKBOOK_START = /^(?:504b0304|d0cf11e0)/;
/** How far down a title can push the header. */
const ROWS_SEARCHED_FOR_HEADER = 100;

const SEPARATORS = [',', ';', '\t'];

type Grid = readonly (readonly string[])[];

export interface TableRow {
  /** As a spreadsheet program numbers it. */
  readonly number: number;
  /** The cells that name files. */
  readonly names: readonly string[];
  /** The other cells that hold anything, by their column's heading. */
  readonly values: ReadonlyMap<string, string>;
}

/** The rows below the first that has all of `columns` as headings. Every cell is text, so "007" stays "007". */
export async function readTable(bytes: Uint8Array, columns: readonly string[]): Promise<TableRow[]> {
  const wanted = columns.map(folded);
  const grids = await gridsOf(bytes, wanted);
  for (const grid of grids) {
    const at = headerRowOf(grid, wanted);
    if (at >= 0) return rowsBelow(grid, at, wanted);
  }
  const [widest = []] = grids
    .flatMap((grid) => grid.slice(0, ROWS_SEARCHED_FOR_HEADER))
    .map((cells) => cells.filter(Boolean))
    .sort((a, b) => b.length - a.length);
  const found =
    widest.length > 0 ? `Its headings seem to be ${AbridgedList.of(widest.map(excerpt))}.` : 'It is empty.';
  throw badTable(
    `has no row with the heading ${columns.map(excerpt).join(' and ')}. ${found} Name the columns that hold files with --file-column, or "columns".`,
  );
}

export function badTable(
  problem: string,
  code: 'InvalidMetadata' | 'LimitExceeded' = 'InvalidMetadata',
): PackagingError {
  return new PackagingError(code, `The table of file metadata ${problem}`);
}

function folded(heading: string): string {
  return heading.trim().toLowerCase();
}

function headerRowOf(grid: Grid, wanted: readonly string[]): number {
  return grid
    .slice(0, ROWS_SEARCHED_FOR_HEADER)
    .findIndex((cells) => wanted.every((column) => cells.map(folded).includes(column)));
}

async function gridsOf(bytes: Uint8Array, wanted: readonly string[]): Promise<Grid[]> {
  try {
    if (WORKBOOK_START.test(Buffer.from(bytes.subarray(0, 4)).toString('hex')))
      return await readWorkbookCells(bytes);
    return [parseCsv(decodeText(bytes), wanted)];
  } catch (error) {
    if (!(error instanceof CrateError || error instanceof FormatError)) throw error;
    throw badTable(
      `cannot be read. ${error.message}`,
      error.kind === 'limit' ? 'LimitExceeded' : 'InvalidMetadata',
    );
  }
}

/** A title can mislead any guess at the separator, so the one that shows the most headings is taken. */
function parseCsv(text: string, wanted: readonly string[]): Grid {
  const lines = text.replace(/\r\n?/g, '\n');
  const parse = (delimiter: string, preview: number): Papa.ParseResult<string[]> =>
    Papa.parse<string[]>(lines, { delimiter, newline: '\n', preview });
  const [{ delimiter } = { delimiter: ',' }] = SEPARATORS.map((delimiter) => {
    const { data } = parse(delimiter, ROWS_SEARCHED_FOR_HEADER);
    const headings = data[headerRowOf(data, wanted)]?.length ?? 0;
    return { delimiter, headings, widest: Math.max(0, ...data.map(({ length }) => length)) };
  }).sort((a, b) => b.headings - a.headings || b.widest - a.widest);
  const { data, errors } = parse(delimiter, 2 * MAX_TABLE_ROWS);
  const [error] = errors;
  if (error)
    throw badTable(
      `has a stray quotation mark in row ${(error.row ?? 0) + 1}. Inside a quoted cell, write each one twice.`,
    );
  if (data.length === 2 * MAX_TABLE_ROWS) throw tooLong();
  return data.map((cells) => cells.map((cell) => cell.trim()));
}

function tooLong(): PackagingError {
  return badTable(
    `has over ${MAX_TABLE_ROWS} rows. Describe many files in one row with a glob, or split it.`,
    'LimitExceeded',
  );
}

function rowsBelow(grid: Grid, headerAt: number, wanted: readonly string[]): TableRow[] {
  const headings = grid[headerAt] ?? [];
  const repeated = headings.find((heading, index) => heading !== '' && headings.indexOf(heading) < index);
  if (repeated !== undefined) throw badTable(`has two columns headed ${excerpt(repeated)}. Rename one.`);
  const rows: TableRow[] = [];
  for (const [index, cells] of grid.entries()) {
    if (index <= headerAt || !cells.some(Boolean)) continue;
    if (cells.slice(headings.length).some(Boolean))
      throw badTable(
        `has more cells in row ${index + 1} than it has headings. Add a heading, or quote the cell that holds a separator.`,
      );
    const filled = headings.flatMap((heading, column) =>
      heading && cells[column] ? [[heading, cells[column]] as const] : [],
    );
    const names = filled.filter(([heading]) => wanted.includes(folded(heading))).map(([, cell]) => cell);
    const values = new Map(filled.filter(([heading]) => !wanted.includes(folded(heading))));
    if (rows.push({ number: index + 1, names, values }) > MAX_TABLE_ROWS) throw tooLong();
  }
  return rows;
}
