import { decodeText } from './decode-text.ts';
import { JsonTokens } from './json-tokens.ts';
import { type JsonValue, MAX_JSON_DEPTH } from './json-value.ts';

export interface ParseJsonOptions {
  /** Accept what editors leave in files: a leading BOM, comments and trailing commas. */
  readonly lenient?: boolean | undefined;
  /** Accept NaN and Infinity, which quilt3 wrote into manifests until 6.3.1. */
  readonly nonFinite?: boolean | undefined;
  readonly maxDepth?: number | undefined;
  /** An empty object takes some 200 bytes once parsed, so a limit on the text is a poor one on memory. */
  readonly maxValues?: number | undefined;
}

type Container = JsonValue[] | Map<string, JsonValue>;

/**
 * Reads JSON as Python does: integers stay exact, and a repeated key keeps its first place and last value.
 * It does not recurse, because quilt3 can write metadata nested more deeply than Node's stack allows.
 */
export function parseJson(text: string, options: ParseJsonOptions = {}): JsonValue {
  const { lenient = false, maxDepth = MAX_JSON_DEPTH, maxValues = Number.POSITIVE_INFINITY } = options;
  const tokens = new JsonTokens(lenient ? decodeText(text) : text, lenient, options.nonFinite === true);
  if (tokens.at('end')) throw tokens.unexpected('Write a value, such as {}.');
  const open: Container[] = [];
  const root = startValue(tokens, open, maxDepth);
  let values = 1;
  for (let parent = open.at(-1); parent !== undefined; parent = open.at(-1)) {
    if (!hasNextMember(tokens, parent, lenient)) {
      open.pop();
      continue;
    }
    values += 1;
    if (values > maxValues)
      throw tokens.error('limit', `JSON holds more than ${maxValues} values`, 'Make it smaller.');
    if (Array.isArray(parent)) parent.push(startValue(tokens, open, maxDepth));
    else parent.set(readKey(tokens), startValue(tokens, open, maxDepth));
  }
  if (!tokens.at('end')) throw tokens.unexpected('Remove what follows the first value.');
  return root;
}

/** Reads back what `manifestJson` made of a package's metadata. */
export function parseStoredJson(text: string): JsonValue {
  return parseJson(text, { maxDepth: Number.POSITIVE_INFINITY, nonFinite: true });
}

/** A list or an object comes back empty, and joins `open` to be filled. */
function startValue(tokens: JsonTokens, open: Container[], maxDepth: number): JsonValue {
  if (!tokens.at('{') && !tokens.at('[')) return readScalar(tokens);
  if (open.length >= maxDepth) {
    throw tokens.error('limit', `JSON nests more than ${maxDepth} levels deep`, 'Flatten it.');
  }
  const container: Container = tokens.at('[') ? [] : new Map();
  tokens.take(Array.isArray(container) ? '[' : '{');
  open.push(container);
  return container;
}

function readScalar(tokens: JsonTokens): JsonValue {
  if (tokens.take('null')) return null;
  if (tokens.take('true')) return true;
  if (tokens.take('false')) return false;
  const value = tokens.takeString() ?? tokens.takeNumber();
  if (value === undefined) throw tokens.unexpected('Put a value here, or remove the comma before it.');
  return value;
}

function readKey(tokens: JsonTokens): string {
  const key = tokens.takeString();
  if (key === undefined)
    throw tokens.unexpected('Put a key in double quotes here, or remove the comma before it.');
  if (!tokens.take(':')) throw tokens.unexpected('Put a colon after the key.');
  return key;
}

/** Moves past the comma before the next member, or past the closing bracket if there is none. */
function hasNextMember(tokens: JsonTokens, parent: Container, allowTrailingComma: boolean): boolean {
  const isList = Array.isArray(parent);
  const closer = isList ? ']' : '}';
  if (tokens.take(closer)) return false;
  if (tokens.at('end')) throw tokens.unexpected(`Close the ${isList ? 'list' : 'object'} with "${closer}".`);
  if ((isList ? parent.length : parent.size) === 0) return true;
  if (!tokens.take(',')) throw tokens.unexpected(`Put a comma or "${closer}" before it.`);
  return !(allowTrailingComma && tokens.take(closer));
}
