import { posix } from 'node:path';
import { type Cell, cellOf, type NumberFormat, type StoredCell, tidy, unescaped } from './cell-text.ts';
import { damaged, type Position, pastLimit, type ReadLedger } from './faults.ts';
import { MAX_CELLS, MAX_ROWS, MAX_SHEETS } from './limits.ts';
import { readNumberFormats } from './number-formats.ts';
import { openParts, type ReadPart } from './open-parts.ts';
import { elements, walkXml } from './walk-xml.ts';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly Cell[])[];
}

/** What all sheets of a workbook share. */
interface Book {
  readonly is1904: boolean;
  readonly formats: readonly NumberFormat[];
  readonly strings: readonly string[];
  readonly ledger: ReadLedger;
  /** What the sheets so far have taken of the limits. */
  readonly used: { rows: number; cells: number };
}

/**
 * The wanted sheets' cells as tidy text. The others are not even unpacked. This walks the XML, because workbook
 * libraries load a file whole, with no bound on memory, and take a formula that has no result for an empty text.
 */
export async function readSheets(
  bytes: Uint8Array,
  isWanted: (name: string) => boolean,
  ledger: ReadLedger,
): Promise<Sheet[]> {
  try {
    const read = await openParts(bytes);
    const workbook = await required(read, 'xl/workbook.xml');
    const relations = elements(await required(read, 'xl/_rels/workbook.xml.rels'), 'Relationship').map(
      ({ Id, Type = '', Target = '' }) => ({
        id: Id,
        kind: posix.basename(Type),
        path: posix.resolve('/xl', Target).slice(1),
      }),
    );
    const shared = async (kind: string): Promise<string> =>
      (await read(relations.find((relation) => relation.kind === kind)?.path ?? `xl/${kind}.xml`)) ??
      '<none/>';
    const listed = elements(workbook, 'sheet');
    if (listed.length > MAX_SHEETS) throw pastLimit(`has more than ${MAX_SHEETS} sheets`);
    const book: Book = {
      is1904: elements(workbook, 'workbookPr').some(
        ({ date1904 }) => date1904 === '1' || date1904 === 'true',
      ),
      formats: readNumberFormats(await shared('styles')),
      strings: readSharedStrings(await shared('sharedStrings')),
      ledger,
      used: { rows: 0, cells: 0 },
    };
    const sheets: Sheet[] = [];
    for (const { name = '', id } of listed) {
      const relation = relations.find((candidate) => candidate.id === id);
      if (!relation) throw damaged();
      if (relation.kind === 'worksheet' && isWanted(tidy(name)))
        sheets.push(readSheet(tidy(name), await required(read, relation.path), book));
    }
    return sheets;
  } catch (error) {
    throw damaged(error);
  }
}

async function required(read: ReadPart, path: string): Promise<string> {
  const text = await read(path);
  if (text === undefined) throw damaged();
  return text;
}

/** An `<rPh>` holds the pronunciation of Japanese text, which a cell does not show. */
function isShownText(path: readonly string[]): boolean {
  return path.at(-1) === 't' && path.at(-2) !== 'rPh';
}

function readSharedStrings(xml: string): string[] {
  const strings: string[] = [];
  walkXml(xml, {
    open: (name) => name === 'si' && strings.push(''),
    text(text, path) {
      if (isShownText(path)) strings[strings.length - 1] += text;
    },
  });
  return strings.map(unescaped);
}

function readSheet(name: string, xml: string, book: Book): Sheet {
  const rows: Cell[][] = [];
  const put = cellPlacer(rows, book);
  const merges: string[] = [];
  let cell: (StoredCell & { reference: string | undefined }) | undefined;
  walkXml(xml, {
    open(element, attributes) {
      if (element === 'c') {
        const { r, s, t = 'n' } = attributes();
        cell = { reference: r, type: t, format: book.formats[Number(s ?? 0)] ?? (s ? undefined : 1) };
      } else if (element === 'mergeCell') merges.push(attributes().ref ?? '');
      else if (cell && element === 'f') cell.hasFormula = true;
      else if (cell && element === 'is') cell.text = '';
      else if (cell && element === 'v') cell.value = '';
    },
    text(text, path) {
      if (cell && path.at(-1) === 'v') cell.value += text;
      else if (cell?.text !== undefined && isShownText(path)) cell.text += text;
    },
    close(element) {
      if (element !== 'c' || !cell) return;
      const value = cellOf(cell, book);
      if (value !== undefined) put(positionOf(name, cell.reference), value);
      cell = undefined;
    },
  });
  for (const range of merges) fillMerged(name, rows, range, book.ledger);
  return { name, rows };
}

function positionOf(sheet: string, reference = ''): Position {
  const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d{0,8})$/.exec(reference) ?? [];
  if (!letters) throw damaged();
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { sheet, row: Number(digits) - 1, column: column - 1 };
}

/** Grows one sheet's rectangle to take in each cell, within what the other sheets have left. */
function cellPlacer(rows: Cell[][], { used, ledger }: Book): (at: Position, cell: Cell) => void {
  const before = { ...used };
  let width = 0;
  return (at, cell) => {
    const height = Math.max(rows.length, at.row + 1);
    width = Math.max(width, at.column + 1);
    used.rows = before.rows + height;
    used.cells = before.cells + height * width;
    if (used.rows > MAX_ROWS) throw pastLimit(`has more than ${MAX_ROWS} rows`, at);
    if (used.cells > MAX_CELLS) throw pastLimit(`spans more than ${MAX_CELLS} cells`, at);
    if (typeof cell === 'string') ledger.spend(at, cell.length);
    while (rows.length < height) rows.push([]);
    const cells = rows[at.row] ?? [];
    // A row's cells are stored from left to right, and each once.
    if (at.column < cells.length) throw damaged();
    cells[at.column] = typeof cell === 'string' ? tidy(cell) || undefined : cell;
  };
}

/** A value merged down several rows belongs to each of them. */
function fillMerged(sheet: string, rows: Cell[][], range: string, ledger: ReadLedger): void {
  const [from, to = from] = range.split(':');
  const first = positionOf(sheet, from);
  const cell = rows[first.row]?.[first.column];
  if (cell === undefined) return;
  for (const cells of rows.slice(first.row + 1, positionOf(sheet, to).row + 1)) {
    ledger.spend(first, String(cell).length, 1);
    cells[first.column] = cell;
  }
}
