import { damaged } from './faults.ts';

/** A cell that has no usable value. It is an error only if the cell is needed. */
export interface BadCell {
  readonly fault: string;
}

/** A number that may be a date that lost its format. Only its property can tell. */
export class DayNumber {
  readonly text: string;
  readonly asDate: string | BadCell;

  constructor(text: string, asDate: string | BadCell) {
    this.text = text;
    this.asDate = asDate;
  }

  toString(): string {
    return this.text;
  }
}

export type Cell = string | boolean | DayNumber | BadCell | undefined;

/** What a `<c>` element holds. */
export interface StoredCell {
  /** Its `t` attribute. */
  readonly type: string;
  readonly format: NumberFormat | undefined;
  hasFormula?: boolean;
  /** Its `<v>`. */
  value?: string;
  /** Its `<is>`, an inline string. */
  text?: string;
}

/** What a style makes of a number. A count is the least digits to show, as in the format `00000`. */
export type NumberFormat = 'date' | 'elapsed' | number;

const CELL_TYPES = new Set(['b', 'd', 'e', 'inlineStr', 'n', 's', 'str']);
const EXCEL_DIGITS = 15;
const DAY_SECONDS = 86_400;
/** The number that stands for 1 January 1970, in each of Excel's date systems. */
const UNIX_EPOCH_DAY = { 1900: 25_569, 1904: 24_107 };
/** Before it, spreadsheet programs disagree by a day, since Excel counts a 29 February 1900. */
const FIRST_SURE_DAY_MS = Date.UTC(1900, 2, 1);
const LAST_DAY_MS = Date.UTC(10_000, 0, 1);
/** From 1927 to 2173. A shorter number under a date's name is a year. */
const DAY_NUMBER = /^\d{5}(?:\.\d+)?$/;
const INVISIBLE = /[\s\u200b\u200e\u200f\u2060]/;

/** Without what typing and pasting leave unseen: spaces at the ends, non-breaking spaces, carriage returns. */
export function tidy(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && INVISIBLE.test(text.charAt(start))) start += 1;
  while (end > start && INVISIBLE.test(text.charAt(end - 1))) end -= 1;
  return text.slice(start, end).replaceAll('\u00a0', ' ').replace(/\r\n?/g, '\n').toWellFormed();
}

/** Undefined for a cell that holds nothing. Text is not yet tidy. */
export function cellOf(
  { type, format, hasFormula, value, text }: StoredCell,
  { strings, is1904 }: { readonly strings: readonly string[]; readonly is1904: boolean },
): Cell {
  if (!CELL_TYPES.has(type)) throw damaged();
  if (type === 'e') {
    return {
      fault: `the cell shows the error ${value?.slice(0, 20)}. Correct its formula, or type the value.`,
    };
  }
  if (hasFormula && text === undefined && (type === 'str' ? value === undefined : !value)) {
    return {
      fault:
        'the formula has no stored result. Open the workbook in a spreadsheet program and save it, or type the value.',
    };
  }
  if (type === 'inlineStr') return text ? unescaped(text) : undefined;
  if (!value) return undefined;
  if (type === 's' && Number(value) in strings) return strings[Number(value)] || undefined;
  if (type === 'str') return unescaped(value);
  if (type === 'b' && /^[01]$/.test(value)) return value === '1';
  if (type === 'd' && !Number.isNaN(Date.parse(value))) return isoText(value.trim());
  if (type !== 'n' || format === undefined || Number.isNaN(Number(value))) throw damaged();
  if (format === 'elapsed') return elapsedText(Number(value));
  const unixEpochDay = UNIX_EPOCH_DAY[is1904 ? 1904 : 1900];
  if (format === 'date') return dateText(Number(value), unixEpochDay);
  if (format > 1 && /^\d{1,15}$/.test(value)) return value.padStart(format, '0');
  const shown = numberText(Number(value));
  const mayBeDay = typeof shown === 'string' && DAY_NUMBER.test(shown);
  return mayBeDay ? new DayNumber(shown, dateText(Number(value), unixEpochDay)) : shown;
}

/** A workbook spells a character that XML cannot hold as in "_x000D_". */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

/** To the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3. */
function numberText(value: number): string | BadCell {
  if (!Number.isFinite(value)) return { fault: 'the number cannot be read. Type it again.' };
  const shown = Number(value.toPrecision(EXCEL_DIGITS));
  const isLong = Math.abs(shown) >= 10 ** EXCEL_DIGITS && Math.abs(shown) < 1e21;
  if (isLong && shown !== Number(value.toPrecision(EXCEL_DIGITS - 2))) {
    return {
      fault: `a number keeps only ${EXCEL_DIGITS} digits, and this one is longer. Format the cell as Text, and type it again.`,
    };
  }
  return String(shown);
}

/** Hours, minutes and seconds, where the hours may pass 24. */
function elapsedText(days: number): string {
  const seconds = Math.round(Math.abs(days) * DAY_SECONDS);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return (days < 0 ? '-' : '') + parts.map((part) => String(part).padStart(2, '0')).join(':');
}

/** ISO 8601 to the second, with no zone, since a cell has none. Less than a day is a time of day. */
function dateText(stored: number, unixEpochDay: number): string | BadCell {
  const ms = Math.round(Math.floor((stored - unixEpochDay) * (DAY_SECONDS * 1000)) / 1000) * 1000;
  const days = (ms / 1000 + unixEpochDay * DAY_SECONDS) / DAY_SECONDS;
  if (days >= 0 && days < 1) return elapsedText(days);
  if (!(ms >= FIRST_SURE_DAY_MS && ms < LAST_DAY_MS)) {
    return {
      fault:
        'the cell is formatted as a date, but is not between March 1900 and 9999. Format it as Text, and type it again.',
    };
  }
  return isoText(new Date(ms).toISOString().slice(0, -1));
}

function isoText(stamp: string): string {
  return stamp.replace(/\.0+(?=Z?$)/, '').replace(/T00:00:00Z?$/, '');
}
