import type { Crate } from '../crate.ts';
import { pathToId } from '../ids.ts';
import { mediaTypeOf } from '../media-types.ts';

export interface WorkbookCrate {
  readonly crate: Crate;
  /** What may not be as it was meant. Each names a sheet and a cell. */
  readonly warnings: readonly string[];
}

/**
 * The crate that a workbook describes, or with `existing` a copy of that crate with the workbook merged in.
 * The same bytes always give the same crate. A `CrateError` names the sheet and cell at fault.
 */
export async function readWorkbook(bytes: Uint8Array, existing?: Crate): Promise<WorkbookCrate> {
  return (await import('./read-workbook.ts')).readWorkbook(bytes, existing);
}

/** The bytes of an .xlsx file that `readWorkbook` turns back into this crate. */
export async function writeWorkbook(crate: Crate): Promise<Uint8Array> {
  return (await import('./write-workbook.ts')).writeWorkbook(crate);
}

/** The workbook with one more sheet, which has a row for each of these files. No other sheet is touched. */
export async function withFileSheet(bytes: Uint8Array, paths: readonly string[]): Promise<Uint8Array> {
  const { appendSheet } = await import('./xlsx/append-sheet.ts');
  const rows = paths.map((path) => [pathToId(path), 'File', mediaTypeOf(path) ?? '']);
  return appendSheet(bytes, 'New files', [
    ['@id', '@type', 'encodingFormat', 'name', 'description'],
    ...rows,
  ]);
}

/** Each sheet's cells as text. */
export async function readWorkbookCells(bytes: Uint8Array): Promise<string[][][]> {
  const [{ readSheets }, { ReadLedger }, { cellValue }] = await Promise.all([
    import('./xlsx/read-sheets.ts'),
    import('./xlsx/faults.ts'),
    import('./table.ts'),
  ]);
  return (await readSheets(bytes, () => true, new ReadLedger())).map(({ name: sheet, rows }) =>
    Array.from(rows, (cells = [], row) =>
      Array.from(cells, (cell = '', column) => {
        const value = cellValue({ at: { sheet, row, column }, cell });
        return typeof value === 'boolean' ? `${value}`.toUpperCase() : value;
      }),
    ),
  );
}
