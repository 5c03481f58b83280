import { type Cell, DayNumber } from './xlsx/cell-text.ts';
import { cellFault, type Position } from './xlsx/faults.ts';
import type { Sheet } from './xlsx/read-sheets.ts';

/** How many filled rows a title may take. */
const MAX_TITLE_ROWS = 20;

export interface FilledCell {
  readonly at: Position;
  readonly cell: NonNullable<Cell>;
}

/** A row's cells that hold something. There is at least one. */
export type Row = readonly [FilledCell, ...FilledCell[]];

export interface Table {
  readonly header: Row;
  readonly body: readonly Row[];
}

export function filledRows({ name, rows }: Sheet): Row[] {
  return rows.flatMap((cells, row): Row[] => {
    const [first, ...rest] = cells.flatMap((cell, column) =>
      cell === undefined ? [] : [{ at: { sheet: name, row, column }, cell }],
    );
    return first ? [[first, ...rest]] : [];
  });
}

export function cellValue({ at, cell }: FilledCell): string | boolean {
  if (cell instanceof DayNumber) return cell.text;
  if (typeof cell === 'object') throw cellFault(at, cell.fault);
  return cell;
}

export function cellText(filled: FilledCell): string {
  return String(cellValue(filled));
}

export function inColumn(row: Row, { at }: FilledCell): FilledCell | undefined {
  return row.find((filled) => filled.at.column === at.column);
}

/** The rows below the first one that `isHeader` accepts, without any repeats of it. What is above is a title. */
export function findTable(rows: readonly Row[], isHeader: (texts: string[]) => boolean): Table | undefined {
  const index = rows
    .slice(0, MAX_TITLE_ROWS + 1)
    .findIndex((row) => isHeader(row.flatMap(({ cell }) => (typeof cell === 'string' ? [cell] : []))));
  const header = rows[index];
  if (!header) return undefined;
  const repeats = (row: Row): boolean =>
    row.length === header.length && row.every(({ cell }, place) => cell === header[place]?.cell);
  return { header, body: rows.slice(index + 1).filter((row) => !repeats(row)) };
}
