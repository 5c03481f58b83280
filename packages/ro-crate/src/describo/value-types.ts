import type { JsonValue } from '@baler/manifest';
import { quoted } from '@baler/manifest';
import dayjs from 'dayjs';
import customParseFormat from 'dayjs/plugin/customParseFormat.js';
import utc from 'dayjs/plugin/utc.js';
import { isIsoDate } from '../iso-date.ts';
import { idOf, literalOf, textOf } from '../values.ts';
import type { ProfileInput } from './profile.ts';

dayjs.extend(customParseFormat);
dayjs.extend(utc);

const MAX_CHOICES_NAMED = 10;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const CLOCK_TIME = /^\d\d:\d\d/;

/** Undefined if the value fits. Otherwise a description of one that would, to complete "Give …". */
type Check = (value: JsonValue, input: ProfileInput) => string | undefined;

function text(value: JsonValue, input: ProfileInput): string | undefined {
  const { minLength = 0, maxLength = Number.POSITIVE_INFINITY, regex, dateFormat = [] } = input;
  const given = textOf(value);
  if (given === undefined) return 'text';
  const { length } = Array.from(given);
  if (length < minLength) return `text of at least ${minLength} characters`;
  if (length > maxLength) return `text of at most ${maxLength} characters`;
  if (regex && !regex.test(given)) return `text that matches ${quoted(regex.source)}`;
  // In local time, the hour that a clock change skips would be refused in some places only.
  if (dateFormat.length > 0 && !dateFormat.some((format) => dayjs.utc(given, format, true).isValid()))
    return `a date written as ${dateFormat.map(quoted).join(' or ')}`;
  return undefined;
}

/** Forms and spreadsheets save numbers as text, so that counts too. */
function number(value: JsonValue, { minValue, maxValue, numberType = [] }: ProfileInput): string | undefined {
  const given = textOf(value) ?? '';
  if (!DECIMAL.test(given)) return 'a number';
  const amount = Number(given);
  const mustBeWhole = numberType.length > 0 && numberType.every((type) => type === 'int' || type === 'long');
  if (mustBeWhole && !Number.isInteger(amount)) return 'a whole number';
  if (minValue !== undefined && amount < minValue) return `a number of at least ${minValue}`;
  if (maxValue !== undefined && amount > maxValue) return `a number of at most ${maxValue}`;
  return undefined;
}

function chosen(value: JsonValue, { choices }: ProfileInput): string | undefined {
  const given = idOf(value) ?? textOf(value);
  if (given !== undefined && choices.has(given)) return undefined;
  const named = [...choices].slice(0, MAX_CHOICES_NAMED).map(quoted).join(', ');
  if (choices.size === 1) return named;
  return `one of ${named}${choices.size > MAX_CHOICES_NAMED ? ` and ${choices.size - MAX_CHOICES_NAMED} more` : ''}`;
}

function when(wanted: string, fits: (given: string) => boolean): Check {
  return (value) => {
    const given = literalOf(value);
    return typeof given === 'string' && fits(given) ? undefined : wanted;
  };
}

/** The types that are no class of entities. */
export const VALUE_TYPES: ReadonlyMap<string, Check> = new Map<string, Check>([
  ['Text', text],
  ['TextArea', text],
  ['Number', number],
  ['Float', number],
  ['Integer', (value, input) => number(value, { ...input, numberType: ['int'] })],
  ['Boolean', (value) => (/^(?:true|false)$/.test(textOf(value) ?? '') ? undefined : 'true or false')],
  ['Date', when('an ISO 8601 date, such as 2026-03-02', isIsoDate)],
  [
    'DateTime',
    when('an ISO 8601 date and time, such as 2026-03-02T14:30:00Z', (it) => /[T ]/.test(it) && isIsoDate(it)),
  ],
  ['Time', when('a time, such as 14:30', (it) => CLOCK_TIME.test(it) && isIsoDate(`2000-01-01T${it}`))],
  [
    'URL',
    (value) => (/^[a-z][a-z\d+.-]+:\S+$/i.test(idOf(value) ?? textOf(value) ?? '') ? undefined : 'a URL'),
  ],
  ['Select', chosen],
  ['MultiSelect', chosen],
  ['SelectURL', chosen],
  ['SelectObject', chosen],
  ['Value', chosen],
]);
