import { quoted } from '@baler/manifest';
import { isIsoDate } from '../iso-date.ts';
import type { FilledCell } from './table.ts';
import { type BadCell, DayNumber } from './xlsx/cell-text.ts';

const DATE_PROPERTY = /^(?:date[A-Z]\w*|\w+Date|sdDatePublished|startTime|endTime)$/;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WITH_TIME = /^(.+?),?[ T](\d{1,2}):(\d\d)(:\d\d(?:\.\d+)?)? ?([ap]m)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;
const MAX_DATE_CHARS = 60;

type Day = readonly [year: string, month: string, day: string];

/** Under a date's name, a day number is that day. */
export function withDayRead(property: string, filled: FilledCell): FilledCell {
  const { at, cell } = filled;
  return cell instanceof DayNumber && DATE_PROPERTY.test(property) ? { at, cell: cell.asDate } : filled;
}

/** A date typed as text, in ISO 8601. Other properties, and text that is no date, are left as they are. */
export function typedDate(property: string, text: string): string | BadCell {
  if (!DATE_PROPERTY.test(property) || text.length > MAX_DATE_CHARS) return text;
  if (/^\d{4}(?:-\d\d(?:-\d\d(?:T.+)?)?)?$/.test(text)) return text;
  const [, date = text, hour, minute, second = ':00', half, zone = ''] = WITH_TIME.exec(text) ?? [];
  const readings = readingsOf(date);
  if (!readings) return text;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  const time = hour ? `T${two(hours)}:${minute}${second}${zone.toUpperCase().replace('UTC', 'Z')}` : '';
  const stamps = readings.map(([year, month, day]) => `${year}-${two(month)}-${two(day)}${time}`);
  const [only, ...others] = new Set(stamps.filter(isIsoDate));
  if (only !== undefined && others.length === 0) return only;
  const problem = only ? `could be ${only} or ${others[0]}` : 'does not say for certain which day it is';
  return { fault: `${quoted(text)} ${problem}. Write it as year-month-day, as in 2026-03-02.` };
}

function two(number: string | number): string {
  return String(number).padStart(2, '0');
}

/** Undefined if it does not look like a date, and empty if it does but lacks a full year or a date's format. */
function readingsOf(text: string): Day[] | undefined {
  if (/^\d{5}(?:\.\d+)?$/.test(text)) return [];
  const parts = text.toLowerCase().split(/(?:(?<=\d)(?:st|nd|rd|th))?[\s,./-]+/);
  const monthOf = (part: string): number =>
    MONTHS.findIndex((name) => part.length >= 3 && name.startsWith(part)) + 1;
  const numbers = parts.map((part) => String(monthOf(part) || part));
  const [a = '', b = '', c = ''] = numbers;
  if (parts.length !== 3 || !numbers.every((part) => /^\d{1,4}$/.test(part))) return undefined;
  if (a.length === 4) return [[a, b, c]];
  if (c.length !== 4) return [];
  const dayFirst: Day = [c, b, a];
  const monthFirst: Day = [c, a, b];
  const named = parts.findIndex(monthOf);
  if (named !== -1) return [named === 0 ? monthFirst : dayFirst];
  // Nobody who writes dates with dots puts the month first.
  return text.includes('.') ? [dayFirst] : [dayFirst, monthFirst];
}
