import { unzipSync, zipSync } from 'fflate';
// The universal entry compresses in worker threads, which fail under `node --input-type=module`.
import writeXlsxFile, { type Cell } from 'write-excel-file/node';
import { pastLimit } from './faults.ts';
import { MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES } from './limits.ts';

export interface NewSheet {
  readonly name: string;
  /** The first is the header, which is as wide as any. */
  readonly rows: readonly (readonly (string | boolean | undefined)[])[];
}

const TEXT_FORMAT = '@';
const COLUMN_CHARS = { least: 16, most: 60 };
const ROWS_MEASURED = 200;
/** Zip keeps local time, so a local date gives the same bytes in every zone. */
const ZIP_TIME = new Date(2000, 0, 1, 12);

/** Refuses a workbook that could not be read back. */
export function checkExtent(rows: number, cells: number, columns: number): void {
  if (rows > MAX_ROWS) throw pastLimit(`would have more than ${MAX_ROWS} rows`);
  if (cells > MAX_CELLS) throw pastLimit(`would span more than ${MAX_CELLS} cells`);
  if (columns > MAX_COLUMNS) throw pastLimit(`would have more than ${MAX_COLUMNS} columns`);
}

/** Text is stored as a string and formatted as Text, so that not even editing the cell makes a formula of it. */
function cellOf(value: string | boolean | undefined, isHeader: boolean): Cell {
  if (typeof value !== 'string') return value;
  // The format reads "_x0041_" as "A", unless its first character is escaped in the same way.
  const escaped = value.replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_');
  // The writer looks strings up in a plain object, where it would find "constructor".
  const text = value in {} ? `_x00${value.charCodeAt(0).toString(16)}_${value.slice(1)}` : escaped;
  return { type: String, value: text, format: TEXT_FORMAT, ...(isHeader && { fontWeight: 'bold' }) };
}

function widths({ rows }: NewSheet): { width: number }[] {
  const measured = rows.slice(0, ROWS_MEASURED);
  return (rows[0] ?? []).map((_, column) => {
    const longest = Math.max(...measured.map((row) => String(row[column] ?? '').length));
    return { width: Math.min(Math.max(longest + 2, COLUMN_CHARS.least), COLUMN_CHARS.most) };
  });
}

/** The same sheets always give the same bytes. */
export async function writeSheets(sheets: readonly NewSheet[]): Promise<Uint8Array> {
  const zip = await writeXlsxFile(
    sheets.map((sheet) => ({
      sheet: sheet.name,
      data: sheet.rows.map((row, index) => row.map((value) => cellOf(value, index === 0))),
      columns: widths(sheet),
      stickyRowsCount: 1,
    })),
  ).toBuffer();
  const parts = Object.entries(unzipSync(zip));
  if (parts.reduce((sum, [, part]) => sum + part.length, 0) > MAX_UNPACKED_BYTES) {
    throw pastLimit(`would unpack to more than ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
  }
  return zipSync(Object.fromEntries(parts.sort(([a], [b]) => (a < b ? -1 : 1))), { mtime: ZIP_TIME });
}
