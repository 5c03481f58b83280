import { isJsonObject, type JsonValue, quoted } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import { CrateError } from '../crate-error.ts';
import { blankCrate } from '../create-crate.ts';
import { Entity } from '../entity.ts';
import { fingerprint, link, listOf } from '../values.ts';
import { METADATA_FILE, SPECIFICATION, specificationVersion } from '../vocabulary.ts';
import { CONTEXT_SHEET, ROOT_SHEET, SETTINGS_FORMAT, SETTINGS_SHEET } from './names.ts';
import { CellSpeller, jsonCell, readsAsTyped, type WrittenCell } from './spell-cells.ts';
import { Terms } from './terms.ts';
import { MAX_CELL_CHARS, MAX_SHEET_NAME_CHARS, MAX_SHEETS } from './xlsx/limits.ts';
import { checkExtent, type NewSheet, writeSheets } from './xlsx/write-sheets.ts';

/** Properties that get a row or a column even when empty, so that a person can fill them in. */
const ROOT_PROPERTIES = ['@id', '@type', 'name', 'description', 'license', 'datePublished'];
const ROW_PROPERTIES = ['@id', '@type', 'name', 'description'];
const MAX_TYPE_SHEETS = MAX_SHEETS - 8;
const OTHER_SHEET = 'Other';

const SETTINGS: NewSheet = {
  name: SETTINGS_SHEET,
  rows: [
    ['Name', 'Value'],
    ['format', SETTINGS_FORMAT],
    ['inverse links', false],
  ],
};

type Spelled = ReadonlyMap<string, readonly WrittenCell[]>;

export function writeWorkbook(crate: Crate): Promise<Uint8Array> {
  const speller = new CellSpeller(crate, new Terms(crate.context));
  const root = [...spelled(crate.root, ROOT_PROPERTIES, speller)].flatMap(([header, cells]) =>
    (cells.length > 0 ? cells : ['']).map((cell) => [header, cell]),
  );
  const sheets: NewSheet[] = [{ name: ROOT_SHEET, rows: [['Name', 'Value'], ...root] }, contextSheet(crate)];
  const used = { rows: 0, cells: 0 };
  const reserve = (rows: number, columns: number): void => {
    used.rows += rows;
    used.cells += rows * columns;
    checkExtent(used.rows, used.cells, columns);
  };
  for (const { rows } of [...sheets, SETTINGS]) reserve(rows.length, 2);
  for (const [name, entities] of bySheet(crate)) {
    const rows = entities.map((entity) => spelled(entity, ROW_PROPERTIES, speller));
    const columns = columnsOf(rows);
    reserve(rows.length + 1, columns.length);
    const body = rows.map((row) => columns.map(([header, repeat]) => row.get(header)?.[repeat]));
    sheets.push({ name, rows: [columns.map(([header]) => header), ...body] });
  }
  return writeSheets([...sheets, SETTINGS]);
}

function spelled(entity: Entity, first: readonly string[], speller: CellSpeller): Spelled {
  const row = new Map<string, WrittenCell[]>();
  for (const property of new Set([...first, ...entity.json.keys()])) {
    const cells = speller.cells(property, entity.values(property));
    if (cells.some((cell) => String(cell).length > MAX_CELL_CHARS)) {
      throw new CrateError(
        'limit',
        `The ${quoted(property)} of ${quoted(entity.id)} is longer than a cell's ${MAX_CELL_CHARS} characters. Shorten it, or move it into a file.`,
      );
    }
    row.set(speller.header(property), property === '@type' && cells.length === 0 ? ['[]'] : cells);
  }
  return row;
}

/** Each header, as many times as its fullest row needs. */
function columnsOf(rows: readonly Spelled[]): [header: string, repeat: number][] {
  const counts = new Map<string, number>();
  for (const row of rows) {
    for (const [header, cells] of row) counts.set(header, Math.max(counts.get(header) ?? 1, cells.length));
  }
  return [...counts].flatMap(([header, length]) =>
    Array.from({ length }, (_, repeat): [string, number] => [header, repeat]),
  );
}

function contextUrls(crate: Crate): string[] {
  const urls = crate.context
    .filter((entry) => typeof entry === 'string')
    .filter((url) => /^https?:\/\/\S+$/.test(url));
  return urls.some(specificationVersion)
    ? urls
    : [`${SPECIFICATION}/${crate.version ?? '1.1'}/context`, ...urls];
}

function contextSheet(crate: Crate): NewSheet {
  const terms = new Map(crate.context.flatMap((entry) => (isJsonObject(entry) ? [...entry] : [])));
  const cell = (meaning: JsonValue): string =>
    typeof meaning === 'string' && readsAsTyped(meaning) && !/[\s{]/.test(meaning)
      ? meaning
      : jsonCell(meaning);
  const rows = [
    ...contextUrls(crate).map((url) => [undefined, url]),
    ...[...terms].map(([term, meaning]) => [term, cell(meaning)]),
  ];
  return { name: CONTEXT_SHEET, rows: [['name', '@id'], ...rows] };
}

/** The descriptor has a row only if it says more than the one that reading makes, as when it names a profile. */
function descriptorRow(crate: Crate): Entity[] {
  const own = new Map(crate.descriptor.json).set('@id', METADATA_FILE).set('about', link('./'));
  const usual = blankCrate(contextUrls(crate).find(specificationVersion)).descriptor;
  const isUsual = [...own].every(
    ([property, value]) => fingerprint(listOf(value)) === fingerprint(usual.values(property)),
  );
  own.delete('about');
  return isUsual ? [] : [new Entity(own)];
}

/** Files come first. Types whose names Excel could not tell apart share a sheet. */
function bySheet(crate: Crate): Map<string, Entity[]> {
  const rest = crate
    .entities()
    .filter(({ json }) => json !== crate.root.json && json !== crate.descriptor.json);
  const sheets = new Map<string, Entity[]>(
    rest.some(({ types }) => types[0] === 'File') ? [['@type=File', []]] : [],
  );
  const spellings = new Map([...sheets.keys()].map((name) => [name.toLowerCase(), name]));
  for (const entity of [...rest, ...descriptorRow(crate)]) {
    const [type] = entity.types;
    const wanted = type ? `@type=${type.replace(/\W/g, '_')}`.slice(0, MAX_SHEET_NAME_CHARS) : OTHER_SHEET;
    const name =
      spellings.get(wanted.toLowerCase()) ?? (sheets.size < MAX_TYPE_SHEETS ? wanted : OTHER_SHEET);
    spellings.set(wanted.toLowerCase(), name);
    if (!sheets.get(name)?.push(entity)) sheets.set(name, [entity]);
  }
  return sheets;
}
