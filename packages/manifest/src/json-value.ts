import { FormatError } from './format-error.ts';

/**
 * JSON as Python holds it. A `bigint` is an integer and a `number` is a float, because `1` and `1.0`
 * hash differently. Objects are maps, because plain objects move keys such as "10" to the front.
 */
export type JsonValue = null | boolean | string | bigint | number | readonly JsonValue[] | JsonObject;
export type JsonObject = ReadonlyMap<string, JsonValue>;

/** How deeply a user's JSON may nest. */
export const MAX_JSON_DEPTH = 100;

/** Conversion recurses, as do the validators and printers that plain data goes on to. */
const MAX_PLAIN_DEPTH = 1000;

/** JavaScript spells whole numbers from here up with an exponent, which makes them floats. */
const FIRST_EXPONENT_FORM = 1e21;

export function isJsonObject(value: unknown): value is JsonObject {
  return value instanceof Map;
}

export function isJsonArray(value: JsonValue | undefined): value is readonly JsonValue[] {
  return Array.isArray(value);
}

/** Ordinary JavaScript data, for validation and display. Big integers are rounded, so never hash it. */
export function toPlainJson(value: JsonValue): unknown {
  return toPlain(value, 0);
}

function toPlain(value: JsonValue, depth: number): unknown {
  if (typeof value === 'bigint') {
    return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(value)));
  }
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= MAX_PLAIN_DEPTH) throw tooDeep();
  if (isJsonArray(value)) return value.map((item) => toPlain(item, depth + 1));
  // fromEntries defines properties instead of assigning them, so "__proto__" stays an ordinary key.
  return Object.fromEntries(Array.from(value, ([key, member]) => [key, toPlain(member, depth + 1)]));
}

/** Whole numbers become integers, and properties that are `undefined` are left out. */
export function fromPlainJson(plain: unknown): JsonValue {
  return fromPlain(plain, 0);
}

function fromPlain(plain: unknown, depth: number): JsonValue {
  if (plain === null || typeof plain === 'boolean' || typeof plain === 'bigint') return plain;
  if (typeof plain === 'string') return wellFormed(plain);
  if (typeof plain === 'number') {
    const isWhole = Number.isInteger(finite(plain)) && Math.abs(plain) < FIRST_EXPONENT_FORM;
    return isWhole ? BigInt(String(plain)) : plain;
  }
  if (depth >= MAX_PLAIN_DEPTH) throw tooDeep();
  if (Array.isArray(plain)) return Array.from(plain, (item) => fromPlain(item, depth + 1));
  const tag = Object.prototype.toString.call(plain);
  if (typeof plain !== 'object' || tag !== '[object Object]') {
    throw new FormatError('invalid', `JSON cannot hold ${tag}. Convert it to text, a number or an object.`);
  }
  const members = Object.entries(plain).filter(([, member]) => member !== undefined);
  return new Map(members.map(([key, member]) => [wellFormed(key), fromPlain(member, depth + 1)]));
}

function tooDeep(): FormatError {
  return new FormatError('limit', `The value nests more than ${MAX_PLAIN_DEPTH} levels deep. Flatten it.`);
}

function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new FormatError('invalid', `JSON cannot hold the number ${value}. Write it as text or null.`);
}

export function wellFormed(text: string): string {
  if (text.isWellFormed()) return text;
  throw new FormatError(
    'invalid',
    'Some text holds half of a surrogate pair, which UTF-8 cannot store. Remove or complete it.',
  );
}
