import { decodeText } from '@baler/manifest';
import { unzipSync, zipSync } from 'fflate';
import { damaged, pastLimit } from './faults.ts';
import { MAX_UNPACKED_BYTES } from './limits.ts';
import { elements } from './walk-xml.ts';

const SHEET_NAMESPACE = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const SHEET_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml';

/**
 * Adds a sheet of text, of up to 26 columns, named `label` and a number. A workbook library would write the whole file
 * anew and drop what it does not know, such as comments and charts. Here the other sheets keep their very bytes.
 */
export function appendSheet(
  bytes: Uint8Array,
  label: string,
  rows: readonly (readonly string[])[],
): Uint8Array {
  let unpackedBytes = 0;
  const parts = unzipSync(bytes, {
    filter({ originalSize }) {
      unpackedBytes += originalSize;
      if (unpackedBytes <= MAX_UNPACKED_BYTES) return true;
      throw pastLimit(`unpacks to more than ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
    },
  });
  const textOf = (path: string): string => decodeText(parts[path] ?? '');
  /** The new element takes whatever namespace prefix its parent has. */
  const insert = (path: string, parent: string, element: string): void => {
    const closing = new RegExp(`</(\\w+:)?${parent}>`);
    if (!closing.test(textOf(path))) throw damaged();
    parts[path] = Buffer.from(textOf(path).replace(closing, `<$1${element}/>$&`));
  };
  const sheets = elements(textOf('xl/workbook.xml'), 'sheet');
  let number = 1 + Math.max(0, ...sheets.map(({ sheetId }) => Number(sheetId) || 0));
  const isTaken = (): boolean =>
    sheets.some(({ name = '' }) => name.toLowerCase() === `${label} ${number}`.toLowerCase());
  while (isTaken() || parts[`xl/worksheets/added${number}.xml`]) number += 1;
  const [id, target] = [`added${number}`, `worksheets/added${number}.xml`];
  insert(
    'xl/workbook.xml',
    'sheets',
    `sheet name="${label} ${number}" sheetId="${number}" xmlns:r="${RELATIONS}" r:id="${id}"`,
  );
  insert(
    'xl/_rels/workbook.xml.rels',
    'Relationships',
    `Relationship Id="${id}" Type="${RELATIONS}/worksheet" Target="${target}"`,
  );
  insert('[Content_Types].xml', 'Types', `Override PartName="/xl/${target}" ContentType="${SHEET_TYPE}"`);
  parts[`xl/${target}`] = Buffer.from(
    `<worksheet xmlns="${SHEET_NAMESPACE}"><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`,
  );
  return zipSync(parts);
}

function rowXml(cells: readonly string[], index: number): string {
  const xml = cells.map((text, column) => {
    // A workbook takes "_x0041_" for the letter A, unless its underscore is itself spelled in that way.
    const escaped = text
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
    return `<c r="${String.fromCharCode(65 + column)}${index + 1}" t="inlineStr"><is><t>${escaped}</t></is></c>`;
  });
  return `<row r="${index + 1}">${xml.join('')}</row>`;
}
