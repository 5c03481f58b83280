import {
  isJsonArray,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  logicalKeyProblem,
  packageNameProblem,
} from '@baler/manifest';
import {
  bucketNameProblem,
  describeValue,
  type ErrorCode,
  excerpt,
  GlobList,
  nearestName,
  PackagingError,
  quote,
} from '@baler/store';
import { readCrateField } from './crate-field.ts';
import type { TableField } from './request.ts';
import { MAX_KEY_BYTES, parseSourcePrefix } from './source-uri.ts';

export const USUAL_FILE_COLUMNS = ['path'];

/** Checks a value that is present and not null, and throws a PackagingError if it is wrong. */
type FieldReader<Value> = (value: JsonValue, field: string) => Value;

/** Every field of a request, by the name that users write. */
export const FIELDS = {
  source_prefix: readSourcePrefix,
  registry: readRegistry,
  package_name: readPackageName,
  metadata: readMetadata,
  metadata_uri: readText,
  commit_message: readText,
  workflow: readText,
  include: readGlobs,
  exclude: readGlobs,
  checksum: oneOf('sha2-256-chunked', 'CRC64NVME'),
  on_bad_key: oneOf('fail', 'skip'),
  allow_empty: readFlag,
  skip_if_files_unchanged: readFlag,
  wait_for: readRelativeKey,
  crate: readCrateField,
  file_metadata: readTableField,
  keep_edits: readFlag,
  automatic: readFlag,
} satisfies Record<string, FieldReader<unknown>>;

export const FIELD_NAMES = Object.keys(FIELDS);

export type FieldValues = { [Field in keyof typeof FIELDS]: ReturnType<(typeof FIELDS)[Field]> };

export function wrongValue(
  field: string,
  wanted: string,
  value: JsonValue,
  code: ErrorCode = 'InvalidRequest',
): PackagingError {
  return new PackagingError(code, `"${field}" must be ${wanted}, but it is ${describeValue(value)}.`);
}

export function readText(value: JsonValue, field: string): string {
  if (typeof value !== 'string') throw wrongValue(field, 'text in quotes', value);
  if (!value.isWellFormed()) throw wrongValue(field, 'valid Unicode', value);
  return value;
}

export function readFlag(value: JsonValue, field: string): boolean {
  if (typeof value !== 'boolean') throw wrongValue(field, 'true or false, without quotes', value);
  return value;
}

function oneOf<const Choice extends string>(...choices: Choice[]): FieldReader<Choice> {
  return (value, field) => {
    const choice = choices.find((candidate) => candidate === value);
    if (choice === undefined) throw wrongValue(field, choices.map(quote).join(' or '), value);
    return choice;
  };
}

function readSourcePrefix(value: JsonValue, field: string): string {
  const text = readText(value, field);
  parseSourcePrefix(text);
  return text;
}

function readRegistry(value: JsonValue, field: string): string | undefined {
  const text = readText(value, field);
  if (text === '') return undefined;
  const bucket = text.replace(/^s3:\/\//i, '').replace(/\/$/, '');
  const problem = bucket.includes('/')
    ? 'A registry is a whole bucket. Give only its name.'
    : bucketNameProblem(bucket);
  if (problem === undefined) return bucket;
  throw new PackagingError('InvalidRequest', `"${field}" is ${excerpt(text)}. ${problem}`);
}

function readPackageName(value: JsonValue, field: string): string {
  const name = readText(value, field);
  const problem = packageNameProblem(name);
  if (problem === undefined) return name;
  throw new PackagingError(
    'InvalidName',
    `The "${field}" ${excerpt(name)} ${problem}. Use a name such as "runs/run-1".`,
  );
}

function readRelativeKey(value: JsonValue, field: string): string {
  const key = readText(value, field).replace(/^\.\//, '');
  const isUsable = !/^s3:\/\//i.test(key) && Buffer.byteLength(key) <= MAX_KEY_BYTES;
  if (isUsable && logicalKeyProblem(key) === undefined) return key;
  throw wrongValue(field, 'the path of a file inside the folder, as in "logs/done.txt"', value);
}

function readMetadata(value: JsonValue, field: string): JsonObject {
  if (isJsonObject(value)) return value;
  throw wrongValue(field, 'an object, as in {"sample": "S1"}', value, 'InvalidMetadata');
}

export function readGlobs(value: JsonValue, field: string): readonly string[] {
  if (!isJsonArray(value)) throw wrongValue(field, 'a list of globs, as in ["*.bam"]', value);
  const globs = value.map((glob, index) => readText(glob, `${field}[${index}]`));
  new GlobList(field, globs);
  return globs;
}

export function optional<Value>(
  object: JsonObject,
  field: string,
  read: (value: JsonValue, field: string) => Value,
): Value | undefined {
  const value = object.get(field) ?? null;
  return value === null ? undefined : read(value, field);
}

export function readObject(value: JsonValue, field: string, known: readonly string[]): JsonObject {
  if (!isJsonObject(value)) throw wrongValue(field, 'an object', value);
  const unknown = [...value.keys()].find((name) => !known.includes(name));
  if (unknown === undefined) return value;
  const nearest = nearestName(unknown, known);
  throw new PackagingError(
    'InvalidRequest',
    `"${field}" has no field ${excerpt(unknown)}. ${nearest ? `Did you mean "${nearest}"?` : `It takes ${known.join(', ')}.`}`,
  );
}

export function readTexts(value: JsonValue, field: string): string[] {
  if (!isJsonArray(value)) throw wrongValue(field, 'a list, as in ["a", "b"]', value);
  return value.map((item, index) => readText(item, `${field}[${index}]`));
}

export function readTableField(value: JsonValue, field: string): TableField {
  const object = readObject(value, field, ['uri', 'columns']);
  const uri = optional(object, 'uri', (text) => readText(text, `${field}.uri`));
  if (!uri)
    throw new PackagingError(
      'InvalidRequest',
      `"${field}" names no table. Give its "uri", or --file-metadata.`,
    );
  const columns = optional(object, 'columns', readTexts);
  return { uri, columns: columns?.length ? columns : USUAL_FILE_COLUMNS };
}
