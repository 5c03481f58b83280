import { PackagingError, quote } from '@baler/store';

/** The time that a date stands for, from `start` up to and not including `end`, in milliseconds. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

const DATE = /^(\d{4}-\d\d)(?:-(\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d+)? ?(Z|[+-]\d\d(?::?\d\d)?)?)?)?$/i;
const UNIT_MS = { day: 86_400_000, minute: 60_000, second: 1000 };

/** A year, a month, a day or a time in ISO 8601. With no zone it is in UTC, so that everyone gets the same answer. */
export function periodOf(text: string): Period | undefined {
  if (/^\s*\d{4}\s*$/.test(text)) {
    const start = Date.parse(`${text.trim()}-01-01`);
    return { start, end: new Date(start).setUTCFullYear(Number(text) + 1) };
  }
  const [, month, day, minute, second, fraction, zone = 'Z'] = DATE.exec(text.trim()) ?? [];
  if (month === undefined) return undefined;
  const date = `${month}-${day ?? '01'}`;
  const offset = zone.length === 3 ? `${zone}:00` : zone;
  const start = Date.parse(`${date}T${minute ?? '00:00'}${second ?? ''}${fraction ?? ''}${offset}`);
  // JavaScript takes 30 February for a day in March.
  if (Number.isNaN(start) || !new Date(date).toISOString().startsWith(date)) return undefined;
  if (!day) return { start, end: new Date(start).setUTCMonth(new Date(start).getUTCMonth() + 1) };
  if (fraction) return { start, end: start + 1 };
  return { start, end: start + UNIT_MS[second ? 'second' : minute ? 'minute' : 'day'] };
}

/** From the start of `since` to the end of `until`. */
export function periodBetween(since: string | undefined, until: string | undefined): Period {
  const start = since === undefined ? Number.NEGATIVE_INFINITY : givenPeriod('since', since).start;
  const end = until === undefined ? Number.POSITIVE_INFINITY : givenPeriod('until', until).end;
  if (start < end) return { start, end };
  throw new PackagingError(
    'InvalidRequest',
    `"since" (${since}) is later than "until" (${until}). Swap them.`,
  );
}

function givenPeriod(field: string, text: string): Period {
  const period = periodOf(text);
  if (period) return period;
  throw new PackagingError(
    'InvalidRequest',
    `${quote(text)} in "${field}" is not a date. Write it as 2026-06, 2026-06-14 or 2026-06-14T09:30+02:00.`,
  );
}
