import { isJsonObject, type JsonObject, type JsonValue, quoted } from '@baler/manifest';
import { isAbsoluteId } from '../ids.ts';
import { fingerprint } from '../values.ts';
import { typedJson } from './cell-syntax.ts';
import { folded, SETTINGS_FORMAT } from './names.ts';
import {
  cellText,
  cellValue,
  type FilledCell,
  filledRows,
  findTable,
  inColumn,
  type Row,
  type Table,
} from './table.ts';
import { isWebUrl } from './terms.ts';
import { cellFault, type Position, type ReadLedger } from './xlsx/faults.ts';
import type { Sheet } from './xlsx/read-sheets.ts';

export interface Pair {
  readonly name: FilledCell | undefined;
  readonly value: FilledCell;
}

export interface Defaults {
  readonly at: Position;
  readonly json: JsonObject;
}

/** What a sheet starts with when it has no header, and which must then not be taken for one. */
const ROOT_ESSENTIALS = ['name', 'description', 'license', 'datepublished'];
const VALUE_HEADING = /^(?:values?|@?id|ur[il]|iri)$/i;

/**
 * The values of a sheet with the columns `Name` and `valueHeader`. A column with another header is a note.
 * With a `ledger` to warn in, the two columns may have any headers.
 */
export function readPairs(sheet: Sheet | undefined, valueHeader: string, ledger?: ReadLedger): Pair[] {
  const rows = sheet ? filledRows(sheet) : [];
  if (!rows[0]) return [];
  const wanted = ['name', folded(valueHeader)];
  const table =
    findTable(rows, (texts) => wanted.every((header) => texts.map(folded).includes(header))) ??
    (ledger && byPosition(rows, valueHeader, ledger));
  if (!table) {
    throw cellFault(
      rows[0][0].at,
      `the sheet has no header. Add a row with "Name" and ${quoted(valueHeader)} above its values.`,
    );
  }
  const headers = new Map(table.header.map(({ at, cell }) => [at.column, folded(String(cell))]));
  return table.body.flatMap((row) => {
    const under = (header: string | undefined): FilledCell[] =>
      row.filter(({ at }) => headers.get(at.column) === header);
    const [name] = under('name');
    if (String(name?.cell).startsWith('.')) return [];
    const [stray] = under(undefined);
    if (stray)
      throw cellFault(
        stray.at,
        `the column has no header. Head it ${quoted(valueHeader)}, or ".note" to have it ignored.`,
      );
    return under(wanted[1]).map((value) => ({ name, value }));
  });
}

/** As ro-crate-excel does, takes the first two columns for the names and the values, whatever heads them. */
function byPosition(rows: readonly Row[], valueHeader: string, ledger: ReadLedger): Table | undefined {
  const table = findTable(rows, (texts) => texts.length >= 2);
  const [names, values, ...notes] = table?.header ?? [];
  if (!table || !names || !values) return undefined;
  const [name, value] = [String(names.cell), String(values.cell)];
  const isData = name.startsWith('@') || value.includes(':') || ROOT_ESSENTIALS.includes(folded(name));
  const isHeadingOfValues = VALUE_HEADING.test(value);
  if ((isData || VALUE_HEADING.test(name)) && !isHeadingOfValues) return undefined;
  if (!isHeadingOfValues)
    ledger.warn(
      names.at,
      `the row was taken for the header. If it is not, add "Name" and ${quoted(valueHeader)} above it.`,
    );
  return { ...table, header: [{ ...names, cell: 'Name' }, { ...values, cell: valueHeader }, ...notes] };
}

/** Context URLs, which are the rows with no name, and then one map of the terms. */
export function readContext(sheet: Sheet | undefined, ledger: ReadLedger): JsonValue[] {
  const urls = new Set<string>();
  const terms = new Map<string, JsonValue>();
  for (const { name, value } of readPairs(sheet, '@id', ledger)) {
    const text = cellText(value);
    if (!name) {
      if (!isWebUrl(text))
        throw cellFault(value.at, `${quoted(text)} has no name. Name the term, or give a context's URL.`);
      urls.add(text);
      continue;
    }
    const term = cellText(name);
    const json = typedJson(text);
    const definition =
      isJsonObject(json) && json.size === 1 && json.has('@value')
        ? (json.get('@value') ?? null)
        : (json ?? text);
    if (json === undefined && !term.startsWith('@') && !isAbsoluteId(text) && /\s/.test(text)) {
      throw cellFault(
        value.at,
        `${quoted(text)} is not a URL. Give the URL that ${quoted(term)} stands for.`,
      );
    }
    if (fingerprint(terms.get(term) ?? definition) !== fingerprint(definition)) {
      throw cellFault(
        value.at,
        `${quoted(term)} already has another meaning in a row above. Keep one of them.`,
      );
    }
    terms.set(term, definition);
  }
  return terms.size > 0 ? [...urls, terms] : [...urls];
}

/** What each row of a sheet starts from, by sheet. */
export function readDefaults(sheet: Sheet | undefined, sheets: readonly Sheet[]): Map<Sheet, Defaults> {
  const rows = sheet ? filledRows(sheet) : [];
  const defaults = new Map<Sheet, Defaults>();
  const labelled = rows.findIndex(([{ cell }]) => folded(String(cell)) === 'itemtemplate');
  const index = labelled === -1 ? 1 : labelled;
  const [names, templates] = [rows[index - 1], rows[index]];
  for (const template of templates ?? []) {
    if (template.at.column === 0 || (labelled !== -1 && template === templates?.[0])) continue;
    const heading = names && inColumn(names, template);
    const name = heading ? cellText(heading) : '';
    if (name.startsWith('.')) continue;
    const target =
      sheets.find((one) => one.name === name) ?? sheets.find((one) => folded(one.name) === folded(name));
    if (!target)
      throw cellFault(
        (heading ?? template).at,
        `no sheet is named ${quoted(name)}. Put a sheet's name above its defaults.`,
      );
    const json = typedJson(cellText(template));
    if (!isJsonObject(json))
      throw cellFault(template.at, 'the defaults are not a JSON object. Write them as {"@type": "Person"}.');
    if (defaults.has(target))
      throw cellFault(template.at, `${quoted(name)} already has defaults. Keep one column for it.`);
    defaults.set(target, { at: template.at, json });
  }
  return defaults;
}

export function isFalse(filled: FilledCell): boolean {
  return /^(?:false|no|n|0)$/i.test(String(cellValue(filled)));
}

/** An export turns inverse links off, so that reading it gives back the crate that it was made from. */
export function addsInverseLinks(settings: Sheet | undefined): boolean {
  const values = new Map(
    readPairs(settings, 'Value').map(({ name, value }) => [folded(String(name?.cell)), value]),
  );
  const format = values.get('format');
  if (format && cellText(format) !== SETTINGS_FORMAT) {
    throw cellFault(
      format.at,
      `the workbook is in format ${quoted(cellText(format))}, from a newer Baler. Upgrade Baler.`,
    );
  }
  const inverse = values.get('inverselinks');
  return !inverse || !isFalse(inverse);
}
