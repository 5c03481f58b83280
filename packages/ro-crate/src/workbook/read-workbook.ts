import { isJsonObject, type JsonValue, quoted } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import { CrateError } from '../crate-error.ts';
import { blankCrate } from '../create-crate.ts';
import { Entity } from '../entity.ts';
import { reachableParts } from '../payload.ts';
import { readCrate } from '../read-crate.ts';
import { knownTerms } from '../validation/known-terms.ts';
import { fingerprint } from '../values.ts';
import { specificationVersion } from '../vocabulary.ts';
import { writeCrate } from '../write-crate.ts';
import { assemble, type Drafts } from './assemble.ts';
import type { DraftContext } from './draft.ts';
import { draftRoot, draftRows } from './entity-sheets.ts';
import { addInverseLinks, labelCustomTerms, listLooseParts } from './inferences.ts';
import { addsInverseLinks, readContext, readDefaults } from './name-value-sheets.ts';
import { CONTEXT_SHEET, DEFAULTS_SHEET, folded, ROOT_SHEET, SETTINGS_SHEET } from './names.ts';
import type { WorkbookCrate } from './on-demand.ts';
import { Terms } from './terms.ts';
import { ReadLedger } from './xlsx/faults.ts';
import { readSheets, type Sheet } from './xlsx/read-sheets.ts';

const SPECIAL_SHEETS = [ROOT_SHEET, CONTEXT_SHEET, DEFAULTS_SHEET, SETTINGS_SHEET].map(folded);

function isRead(sheet: string): boolean {
  return folded(sheet) === SETTINGS_SHEET || !(sheet.startsWith('.') || folded(sheet) === 'config');
}

export async function readWorkbook(bytes: Uint8Array, existing?: Crate): Promise<WorkbookCrate> {
  const ledger = new ReadLedger();
  const sheets = await readSheets(bytes, isRead, ledger);
  const context = readContext(sheetNamed(sheets, CONTEXT_SHEET), ledger);
  const terms = new Terms([...(existing?.context ?? []), ...context]);
  const draftContext: DraftContext = { terms, ledger, embedded: [] };
  const drafts = draftSheets(sheets, draftContext, existing === undefined);

  const base = existing ? readCrate(writeCrate(existing)) : blankCrate(specificationContext(context, drafts));
  extendContext(base, context);
  const formerParts = Array.from(reachableParts(base), (json) => new Entity(json));
  const { crate, described } = assemble(base, drafts, draftContext);
  listLooseParts(crate, [...described, ...formerParts]);
  if (addsInverseLinks(sheetNamed(sheets, SETTINGS_SHEET))) addInverseLinks(crate, described, terms);
  labelCustomTerms(described);
  await warnOfUnknownProperties(crate, drafts, ledger);
  return { crate, warnings: ledger.warnings };
}

function sheetNamed(sheets: readonly Sheet[], name: string): Sheet | undefined {
  const [sheet, other] = sheets.filter((candidate) => folded(candidate.name) === folded(name));
  if (!sheet || !other) return sheet;
  throw new CrateError(
    'unreadable',
    `The sheets ${quoted(sheet.name)} and ${quoted(other.name)} both mean ${name}. Keep one of them.`,
  );
}

function draftSheets(sheets: readonly Sheet[], draftContext: DraftContext, needsRoot: boolean): Drafts {
  const rootSheet = sheetNamed(sheets, ROOT_SHEET);
  if (needsRoot && !rootSheet) {
    throw new CrateError(
      'no-root',
      `The workbook has no sheet "${ROOT_SHEET}". Add one with the columns Name and Value, or start from "baler export --format xlsx".`,
    );
  }
  const defaults = readDefaults(sheetNamed(sheets, DEFAULTS_SHEET), sheets);
  return {
    root: draftRoot(rootSheet, rootSheet && defaults.get(rootSheet), draftContext),
    rows: sheets
      .filter(({ name }) => !SPECIAL_SHEETS.includes(folded(name)))
      .flatMap((sheet) => draftRows(sheet, defaults.get(sheet), draftContext)),
  };
}

function isSpecification(entry: JsonValue): entry is string {
  return typeof entry === 'string' && specificationVersion(entry) !== undefined;
}

/** The workflow profiles are written for 1.1. */
function specificationContext(context: readonly JsonValue[], { rows }: Drafts): string {
  const hasWorkflow = rows.some(({ statements }) =>
    statements.some(({ property, value }) => property === '@type' && value === 'ComputationalWorkflow'),
  );
  return context.find(isSpecification) ?? `https://w3id.org/ro/crate/${hasWorkflow ? '1.1' : '1.2'}/context`;
}

function extendContext(crate: Crate, context: readonly JsonValue[]): void {
  const defined = new Map(crate.context.flatMap((entry) => (isJsonObject(entry) ? [...entry] : [])));
  for (const entry of context) {
    if (isJsonObject(entry)) {
      const added = [...entry].filter(
        ([term, meaning]) => fingerprint(defined.get(term) ?? null) !== fingerprint(meaning),
      );
      if (added.length > 0) crate.addContext(new Map(added));
    } else if (!isSpecification(entry)) crate.addContext(String(entry));
  }
}

async function warnOfUnknownProperties(
  crate: Crate,
  { root, rows }: Drafts,
  ledger: ReadLedger,
): Promise<void> {
  const known = await knownTerms(crate);
  if (!known) return;
  const seen = new Set(known);
  for (const { statements } of [root, ...rows]) {
    for (const { at, property } of statements) {
      if (seen.has(property) || /^@|:/.test(property)) continue;
      seen.add(property);
      ledger.warn(
        at,
        `the property ${quoted(property)} is not in the context. Correct it, or define it in the sheet "${CONTEXT_SHEET}".`,
      );
    }
  }
}
