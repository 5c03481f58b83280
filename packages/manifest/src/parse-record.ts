import { FormatError, quoted } from './format-error.ts';
import { isJsonArray, isJsonObject, type JsonObject, type JsonValue } from './json-value.ts';
import { logicalKeyProblem } from './logical-key.ts';
import { type DirectoryLine, EMPTY_META, MANIFEST_VERSION, type ManifestEntry } from './manifest-lines.ts';
import { HASH_TYPES, type ObjectHash } from './object-hash.ts';
import { parseJson } from './parse-json.ts';

export type ManifestRecord =
  | { readonly kind: 'header'; readonly header: JsonObject }
  | { readonly kind: 'directory'; readonly directory: DirectoryLine }
  | { readonly kind: 'entry'; readonly entry: ManifestEntry };

/** quilt3 can write thousands of levels. A line of nothing but brackets would take hundreds of megabytes. */
const MAX_LINE_DEPTH = 100_000;
/** V8 keeps a whole line alive for as long as any text cut from it, so a longer line's keys are copied. */
const MAX_SHARED_LINE_CHARS = 2048;

const UNESCAPED_STRING = String.raw`"([^"\\\x00-\x1f]*)"`;

/** Nearly every line has this shape, in which no escape, float or big integer needs a parser. */
const ORDINARY_ENTRY = new RegExp(
  String.raw`^\{"logical_key": ${UNESCAPED_STRING}, "physical_keys": \[${UNESCAPED_STRING}\], ` +
    String.raw`"size": (0|[1-9]\d{0,14}), "hash": \{"type": ${UNESCAPED_STRING}, "value": ${UNESCAPED_STRING}\}, ` +
    String.raw`"meta": \{\}\}$`,
);

export function parseHeader(line: string): ManifestRecord {
  const header = parseObject(line);
  if (header.get('version') !== MANIFEST_VERSION) throw invalid(`"version" is not "${MANIFEST_VERSION}"`);
  return { kind: 'header', header: new Map([...header].filter(([key]) => key !== 'top_hash')) };
}

export function parseRow(line: string): ManifestRecord {
  const record = parseSharing(line);
  if (line.length <= MAX_SHARED_LINE_CHARS || record.kind !== 'entry') return record;
  const { meta, ...fields } = record.entry;
  return { kind: 'entry', entry: { ...structuredClone(fields), meta } };
}

function parseSharing(line: string): ManifestRecord {
  const match = ORDINARY_ENTRY.exec(line);
  if (match === null) return parseAnyRow(parseObject(line));
  const entry = {
    logicalKey: validKey(match[1] ?? ''),
    physicalKey: match[2] ?? '',
    size: Number(match[3]),
    hash: objectHash(match[4], match[5]),
    meta: EMPTY_META,
  };
  return { kind: 'entry', entry };
}

function parseAnyRow(row: JsonObject): ManifestRecord {
  const logicalKey = row.get('logical_key');
  if (typeof logicalKey !== 'string') throw invalid('"logical_key" is not text');
  const meta = row.get('meta') ?? EMPTY_META;
  if (!isJsonObject(meta)) throw invalid('"meta" is not an object');
  const physicalKeys = row.get('physical_keys') ?? [];
  if (!isJsonArray(physicalKeys)) throw invalid('"physical_keys" is not a list');
  const [physicalKey] = physicalKeys;
  if (physicalKey === undefined) return { kind: 'directory', directory: { logicalKey, meta } };
  if (typeof physicalKey !== 'string') throw invalid('The physical key is not text');
  const size = row.get('size');
  if (typeof size !== 'bigint' || size < 0 || size > Number.MAX_SAFE_INTEGER) {
    throw invalid('"size" is not a whole number of bytes');
  }
  const fields = row.get('hash');
  // Any further key would count towards the top hash, so dropping it would give a wrong one.
  if (!isJsonObject(fields) || fields.size !== 2) throw invalid('"hash" is not just a type and a value');
  const hash = objectHash(fields.get('type'), fields.get('value'));
  return {
    kind: 'entry',
    entry: { logicalKey: validKey(logicalKey), physicalKey, size: Number(size), hash, meta },
  };
}

function parseObject(line: string): JsonObject {
  if (line.trim() === '') throw new FormatError('syntax', 'The line is blank.');
  const value = parseJson(line, { maxDepth: MAX_LINE_DEPTH, nonFinite: true });
  if (!isJsonObject(value)) throw invalid('The line is not a JSON object');
  return value;
}

function validKey(key: string): string {
  const problem = logicalKeyProblem(key);
  if (problem !== undefined) throw invalid(`The logical key ${quoted(key)} ${problem}`);
  return key;
}

function objectHash(name: JsonValue | undefined, value: JsonValue | undefined): ObjectHash {
  const type = HASH_TYPES.find((known) => known === name);
  if (type === undefined) throw invalid(`The hash type is none of ${HASH_TYPES.join(', ')}`);
  if (typeof value !== 'string') throw invalid('The hash value is not text');
  return { type, value };
}

function invalid(reason: string): FormatError {
  return new FormatError('invalid', `${reason}.`);
}
