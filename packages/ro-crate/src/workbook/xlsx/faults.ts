import { quoted } from '@baler/manifest';
import { CrateError } from '../../crate-error.ts';
import { MAX_EXPANDED_CHARS, MAX_VALUES, MAX_WARNINGS } from './limits.ts';

/** Rows and columns count from 0. */
export interface Position {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

function columnName(column: number): string {
  return (
    (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
  );
}

export function cellName({ sheet, row, column }: Position): string {
  return `sheet ${quoted(sheet)}, cell ${columnName(column)}${row + 1}`;
}

export function cellFault(at: Position, message: string): CrateError {
  return new CrateError('unreadable', `In ${cellName(at)}: ${message}`);
}

export function pastLimit(what: string, at?: Position): CrateError {
  return new CrateError(
    'limit',
    `The workbook ${what}${at ? `, reached in ${cellName(at)}` : ''}. Delete stray cells, describe folders instead of their files, or split it.`,
  );
}

export function damaged(cause?: unknown): CrateError {
  if (cause instanceof CrateError) return cause;
  return new CrateError(
    'unreadable',
    'The workbook is damaged or incomplete. Open it in a spreadsheet program, and save it again as .xlsx.',
    { cause },
  );
}

/** Collects the warnings about one workbook, and counts the text and values that it yields against the limits. */
export class ReadLedger {
  readonly #warnings: string[] = [];
  #omitted = 0;
  #values = 0;
  #chars = 0;

  get warnings(): string[] {
    return this.#omitted === 0
      ? this.#warnings
      : [...this.#warnings, `There are ${this.#omitted} more warnings.`];
  }

  warn(at: Position, message: string): void {
    if (this.#warnings.length < MAX_WARNINGS) this.#warnings.push(`In ${cellName(at)}: ${message}`);
    else this.#omitted += 1;
  }

  spend(at: Position, chars: number, values = 0): void {
    this.#chars += chars;
    this.#values += values;
    if (this.#chars > MAX_EXPANDED_CHARS)
      throw pastLimit(`gives more than ${MAX_EXPANDED_CHARS} characters`, at);
    if (this.#values > MAX_VALUES) throw pastLimit(`gives more than ${MAX_VALUES} values`, at);
  }
}
