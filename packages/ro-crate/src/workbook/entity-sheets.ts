import { quoted } from '@baler/manifest';
import { Draft, type DraftContext } from './draft.ts';
import { marksHeaderRow, readHeader } from './headers.ts';
import { type Defaults, readPairs } from './name-value-sheets.ts';
import { ROOT_SHEET } from './names.ts';
import { cellText, filledRows, findTable } from './table.ts';
import { cellFault } from './xlsx/faults.ts';
import type { Sheet } from './xlsx/read-sheets.ts';

export function draftRoot(
  sheet: Sheet | undefined,
  defaults: Defaults | undefined,
  draftContext: DraftContext,
): Draft {
  const root = new Draft({ sheet: sheet?.name ?? ROOT_SHEET, row: 0, column: 0 }, draftContext);
  if (defaults) root.addDefaults(defaults);
  for (const { name, value } of readPairs(sheet, 'Value', draftContext.ledger)) {
    if (!name)
      throw cellFault(
        value.at,
        'the value has no name. Name its property, repeating the name for each value.',
      );
    root.addCell(readHeader(cellText(name), draftContext.terms), value);
  }
  return root;
}

/** One draft for each row that says something. */
export function draftRows(sheet: Sheet, defaults: Defaults | undefined, draftContext: DraftContext): Draft[] {
  const { terms, ledger } = draftContext;
  const rows = filledRows(sheet);
  if (!rows[0]) return [];
  const table =
    findTable(rows, (texts) => texts.some(marksHeaderRow)) ??
    (defaults && (findTable(rows, (texts) => texts.some(terms.property)) ?? findTable(rows, () => true)));
  if (!table) {
    ledger.warn(
      rows[0][0].at,
      'the sheet has no "@id" or "@type" column, and was left out. Add them, or start its name with ".".',
    );
    return [];
  }
  const headers = new Map(
    table.header.map((filled) => [filled.at.column, readHeader(cellText(filled), terms)]),
  );

  return table.body.flatMap((row) => {
    const draft = new Draft(row[0].at, draftContext);
    if (defaults) draft.addDefaults(defaults);
    const defaulted = draft.statements.length;
    for (const filled of row) {
      const header = headers.get(filled.at.column);
      if (!header)
        throw cellFault(
          filled.at,
          'the column has no header. Name its property, or head it ".note" to have it ignored.',
        );
      draft.addCell(header, filled);
    }
    if (draft.givenId === undefined && draft.statements.length === defaulted) return [];
    if (!draft.statesType) {
      const what = draft.givenId === undefined ? 'the row' : quoted(draft.givenId);
      throw cellFault(
        draft.at,
        `${what} has no type. Give one, such as File or Person, in a column "@type".`,
      );
    }
    if (draft.givenId === undefined) {
      ledger.warn(
        draft.at,
        `the row has no "@id". It got ${quoted(draft.id)}, which changes when the row does.`,
      );
    }
    return [draft];
  });
}
