import { isJsonArray, isJsonObject, type JsonValue, manifestJson } from '@baler/manifest';
import { fold, PackagingError, quote } from '@baler/store';
import { periodOf } from './period.ts';

export type ValueTest = (value: JsonValue) => boolean;

/** A backslash lets a key hold an operator. */
const CONDITION = /^((?:\\.|[^\\=~<>])*)(?:(=|~|[<>]=?)(.*))?$/s;
/** With no leading zero, so that the sample "007" is not taken for 7. */
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const ANY_NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const INTEGER = /^\s*[+-]?\d{1,100}\s*$/;

/** KEY, KEY=VALUE, KEY~FRAGMENT, or a comparison such as KEY>=VALUE. */
export function metadataCondition(field: string, condition: string): ValueTest {
  const refuse = (problem: string): never => {
    throw new PackagingError('InvalidRequest', `The condition ${quote(condition)} in "${field}" ${problem}`);
  };
  const [, spelled = '', operator, operand = ''] = CONDITION.exec(condition) ?? [];
  if (spelled === '' && /\\$/.test(condition))
    refuse('ends in a backslash. Write two for one that is part of the key.');
  if (spelled.trim() === '') refuse('has no key. Write it as in project=LIVER.');
  const mistaken =
    operator === '=' && (/(?<!\\)!$/.test(spelled) ? '!=' : /^[=<>~]/.test(operand) && `=${operand[0]}`);
  if (mistaken)
    refuse(
      `uses "${mistaken}". Use =, ~, <, <=, > or >=. For a value that starts so, put a space before it.`,
    );
  const key = fold(spelled.trim().replace(/\\(.)/gs, '$1'));
  if (operator === undefined) return (metadata) => !valuesAt(metadata, key).next().done;
  const holds =
    scalarTest(operator, operand.trim()) ??
    refuse('compares with neither a number nor a date. Write one as 30, 1.5e6 or 2026-06-14.');
  return (metadata) => some(valuesAt(metadata, key), holds);
}

/** Whether any value, at any depth, holds the fragment. */
export function anyValueHas(fragment: string): ValueTest {
  const holds = has(fragment);
  return (metadata) => some(descendants(metadata), holds);
}

function scalarTest(operator: string, operand: string): ValueTest | undefined {
  if (operator === '~') return has(operand);
  if (operator === '=') return equals(operand);
  const place = placeAgainst(operand);
  const allowed = [operator.startsWith('<') ? -1 : 1, ...(operator.endsWith('=') ? [0] : [])];
  return place && ((value) => allowed.includes(place(value) ?? Number.NaN));
}

function has(fragment: string): ValueTest {
  const wanted = fold(fragment);
  return (value) => textOf(value)?.includes(wanted) ?? false;
}

function equals(operand: string): ValueTest {
  const wanted = fold(operand);
  const number = PLAIN_NUMBER.test(operand) ? numberOf(operand) : undefined;
  return (value) =>
    typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value))
      ? number !== undefined && order(value, number) === 0
      : textOf(value)?.trim() === wanted;
}

/** Tells whether a value lies before the operand (-1), at it (0) or after it (1). Undefined for a value of another kind. */
function placeAgainst(operand: string): ((value: JsonValue) => number | undefined) | undefined {
  const number = numberOf(operand);
  // Four digits are both a number and a year.
  const period = periodOf(operand);
  if (number === undefined && !period) return undefined;
  return (value) => {
    const own = numberOf(value);
    if (own !== undefined) return number === undefined ? undefined : order(own, number);
    const time = typeof value === 'string' ? periodOf(value)?.start : undefined;
    return !period || time === undefined
      ? undefined
      : Number(time >= period.end) - Number(time < period.start);
  };
}

function order(a: number | bigint, b: number | bigint): number {
  return Number(a > b) - Number(a < b);
}

/** Texts count too, since a sample sheet's cells are all text. */
function numberOf(value: JsonValue): number | bigint | undefined {
  // The NaN of an old manifest is neither before, at nor after any number.
  if (typeof value === 'number' || typeof value === 'bigint') return Number.isNaN(value) ? undefined : value;
  if (typeof value !== 'string' || !ANY_NUMBER.test(value)) return undefined;
  return INTEGER.test(value) ? BigInt(value) : Number(value);
}

function textOf(value: JsonValue): string | undefined {
  if (isJsonObject(value) || isJsonArray(value)) return undefined;
  return fold(typeof value === 'string' ? value : manifestJson(value));
}

function some(values: Iterable<JsonValue>, holds: ValueTest): boolean {
  for (const value of values) if (holds(value)) return true;
  return false;
}

/** Neither walk recurses, because quilt3 can write metadata that is nested more deeply than Node's stack allows. */
function* descendants(root: JsonValue): Generator<JsonValue> {
  const pending = [root];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (isJsonObject(value) || isJsonArray(value)) for (const member of value.values()) pending.push(member);
    else if (value !== null) yield value;
  }
}

/** A dot in `key` is either a step into an object or part of a name. Lists are looked into wherever they stand. */
function* valuesAt(root: JsonValue, key: string): Generator<JsonValue> {
  const pending: [value: JsonValue, rest: string][] = [[root, `${key}.`]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [value, rest] = next;
    if (rest === '') yield value;
    if (isJsonArray(value)) for (const item of value) pending.push([item, rest]);
    if (!isJsonObject(value)) continue;
    for (const [name, member] of value) {
      const step = `${fold(name)}.`;
      if (rest.startsWith(step)) pending.push([member, rest.slice(step.length)]);
    }
  }
}
