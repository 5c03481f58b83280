import {
  canonicalJson,
  FormatError,
  fromPlainJson,
  isJsonArray,
  isJsonObject,
  type JsonObject,
  type JsonValue,
} from '@baler/manifest';
import { CrateError } from './crate-error.ts';
import { MAX_NESTING } from './limits.ts';

/** Properties as an ordinary object, or as parsed JSON, which keeps every key's place. The two can mix. */
export type Properties = Readonly<Record<string, unknown>> | JsonObject;

/** A property's value sits inside the document, its graph, an entity and perhaps a list. */
const LEVELS_ABOVE_VALUE = 4;

export function link(id: string): JsonObject {
  return new Map([['@id', id]]);
}

/** One value or many, as a list without nulls. */
export function listOf(value: JsonValue | undefined): JsonValue[] {
  if (value === undefined || value === null) return [];
  if (!isJsonArray(value)) return [value];
  return value.some(isJsonArray) ? value.flatMap(listOf) : value.filter((item) => item !== null);
}

/** The id of an entity or a link. Some writers give numbers. */
export function idOf(value: JsonValue | undefined): string | undefined {
  const id = isJsonObject(value) ? value.get('@id') : undefined;
  return typeof id === 'string' || typeof id === 'bigint' || typeof id === 'number' ? String(id) : undefined;
}

/** A value object counts as its `@value`. */
export function literalOf(value: JsonValue | undefined): string | bigint | number | boolean | undefined {
  const literal = isJsonObject(value) ? value.get('@value') : value;
  return typeof literal === 'object' ? undefined : literal;
}

export function textOf(value: JsonValue | undefined): string | undefined {
  return literalOf(value)?.toString();
}

/** Equal for values that say the same thing. */
export function fingerprint(value: JsonValue): string {
  return canonicalJson(value);
}

/** A copy that shares nothing with the caller's data, and that can be read again once written. */
function toJsonValue(value: unknown, depth = LEVELS_ABOVE_VALUE): JsonValue {
  if (typeof value !== 'object' || value === null) return toScalar(value);
  if (depth >= MAX_NESTING) {
    throw new CrateError('limit', `A value nests more than ${MAX_NESTING} levels deep. Flatten it.`);
  }
  if (Array.isArray(value)) return Array.from(value, (item) => toJsonValue(item, depth + 1));
  if (!isJsonObject(value) && Object.prototype.toString.call(value) !== '[object Object]') {
    return toScalar(value);
  }
  const entityId = 'json' in value ? idOfEntity(value) : undefined;
  return entityId === undefined ? toJsonObject(value as Properties, depth) : link(entityId);
}

/** Recognises an `Entity` by its shape, since importing that class would make a cycle. */
function idOfEntity(value: { readonly json: unknown }): string | undefined {
  return 'id' in value && isJsonObject(value.json) ? idOf(value.json) : undefined;
}

export function toJsonObject(properties: Properties, depth = LEVELS_ABOVE_VALUE - 1): Map<string, JsonValue> {
  const isParsed = isJsonObject(properties);
  const copy = new Map<string, JsonValue>();
  for (const [key, value] of isParsed ? properties : Object.entries(properties)) {
    toScalar(key);
    if (value !== undefined)
      copy.set(key, isParsed ? copyParsed(value, depth + 1) : toJsonValue(value, depth + 1));
  }
  return copy;
}

/** In parsed JSON a `number` is a float even when whole, so it must not pass through `toScalar`. */
function copyParsed(value: unknown, depth: number): JsonValue {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (Array.isArray(value) && depth < MAX_NESTING) return value.map((item) => copyParsed(item, depth + 1));
  return toJsonValue(value, depth);
}

function toScalar(value: unknown): JsonValue {
  try {
    return fromPlainJson(value);
  } catch (error) {
    if (error instanceof FormatError) throw new CrateError('invalid', error.message, { cause: error });
    throw error;
  }
}
