import { isJsonObject, type JsonObject, type JsonValue } from '@baler/manifest';
import {
  describeValue,
  excerpt,
  MAX_ITEMS_NAMED,
  nearestName,
  PackagingError,
  parseJsonInput,
  type Warning,
} from '@baler/store';
import { FIELDS, type FieldValues } from './fields.ts';
import { checkHeaderLimits, MAX_METADATA_DEPTH } from './header-limits.ts';
import type { PackagingRequest } from './request.ts';
import { parseSourcePrefix, resolveInFolder, resolveMetadataUri } from './source-uri.ts';

/** Above what SQS carries, since a request can also be an indented or UTF-16 file. */
export const MAX_REQUEST_BYTES = 4 * 1024 ** 2;

const EXAMPLE = '{"source_prefix": "s3://bucket/folder/"}';

type Fields = Partial<FieldValues>;

export function parseRequest(body: string | Uint8Array): PackagingRequest {
  return requestFromJson(parseRequestJson(body));
}

export function parseRequestJson(body: string | Uint8Array): JsonValue {
  if (Buffer.byteLength(body) > MAX_REQUEST_BYTES) {
    throw new PackagingError(
      'LimitExceeded',
      `The request is over ${MAX_REQUEST_BYTES} bytes. Move the bulk of it into a file in the folder.`,
    );
  }
  return parseJsonInput(body, {
    subject: 'The request',
    code: 'InvalidRequest',
    maxDepth: MAX_METADATA_DEPTH + 1,
  });
}

/** Refuses everything that can be refused without storage, and names every wrong field at once. */
export function requestFromJson(value: JsonValue): PackagingRequest {
  if (!isJsonObject(value)) {
    throw new PackagingError(
      'InvalidRequest',
      `The request must be a JSON object, as in ${EXAMPLE}, but it is ${describeValue(value)}.`,
    );
  }
  const fields: Fields = {};
  const problems = [
    ...Object.keys(FIELDS)
      .filter(isField)
      .map((field) => () => readField(value, field, fields)),
    () => checkPresence(value),
    () => checkMetadataUri(fields),
    () => checkTableUri(fields),
    () => checkHeaderLimits(fields.metadata, fields.commit_message),
  ].flatMap(problemsOf);
  const warnings = unknownFieldWarnings(value);
  if (problems.length > 0 || fields.source_prefix === undefined) throw refusal(problems, warnings);
  return {
    sourcePrefix: fields.source_prefix,
    registry: fields.registry,
    packageName: fields.package_name,
    metadata: fields.metadata,
    metadataUri: fields.metadata_uri,
    commitMessage: fields.commit_message,
    workflow: fields.workflow,
    include: fields.include ?? [],
    exclude: fields.exclude ?? [],
    checksum: fields.checksum ?? 'sha2-256-chunked',
    onBadKey: fields.on_bad_key ?? 'fail',
    allowEmpty: fields.allow_empty ?? false,
    skipIfFilesUnchanged: fields.skip_if_files_unchanged ?? false,
    waitFor: fields.wait_for,
    crate: fields.crate?.options,
    contents: fields.crate?.contents,
    fileMetadata: fields.file_metadata,
    keepEdits: fields.keep_edits ?? fields.automatic ?? false,
    isAutomatic: fields.automatic ?? false,
    warnings,
  };
}

function isField(name: string): name is keyof FieldValues {
  return Object.hasOwn(FIELDS, name);
}

function readField<Field extends keyof FieldValues>(request: JsonObject, field: Field, into: Fields): void {
  const readers: { [Name in keyof FieldValues]: (value: JsonValue, field: string) => FieldValues[Name] } =
    FIELDS;
  const value = request.get(field) ?? null;
  if (value !== null) into[field] = readers[field](value, field);
}

function checkPresence(request: JsonObject): void {
  const has = (field: keyof FieldValues): boolean => (request.get(field) ?? null) !== null;
  if (!has('source_prefix')) {
    throw new PackagingError(
      'InvalidRequest',
      `"source_prefix" is missing. Name a folder, as in ${EXAMPLE}.`,
    );
  }
  if (has('metadata') && has('metadata_uri')) {
    throw new PackagingError(
      'ConflictingMetadata',
      'Both "metadata" and "metadata_uri" are set. Remove one.',
    );
  }
}

function checkMetadataUri(fields: Fields): void {
  // Next to "metadata", the conflict is the thing to report.
  if (fields.metadata !== undefined) return;
  if (fields.metadata_uri === undefined || fields.source_prefix === undefined) return;
  resolveMetadataUri(fields.metadata_uri, parseSourcePrefix(fields.source_prefix).decoded);
}

function checkTableUri({ file_metadata, source_prefix }: Fields): void {
  if (file_metadata && source_prefix !== undefined)
    resolveInFolder('file_metadata.uri', file_metadata.uri, parseSourcePrefix(source_prefix).decoded.folder);
}

function problemsOf(check: () => void): PackagingError[] {
  try {
    check();
    return [];
  } catch (error) {
    if (error instanceof PackagingError) return [error];
    throw error;
  }
}

/** A refused request has no warnings, and a misspelt field is often the cause, so the message has them. */
function refusal(problems: readonly PackagingError[], warnings: readonly Warning[]): PackagingError {
  const [code = 'InvalidRequest', ...others] = new Set(problems.map((problem) => problem.code));
  const message = [...problems, ...warnings].map((finding) => finding.message).join(' ');
  return new PackagingError(others.length === 0 ? code : 'InvalidRequest', message);
}

export function unknownFieldWarnings(request: JsonObject): Warning[] {
  const unknown = [...request.keys()].filter((name) => !isField(name));
  const messages = unknown.slice(0, MAX_ITEMS_NAMED).map((name) => {
    const nearest = nearestName(name, Object.keys(FIELDS));
    const advice =
      nearest === undefined ? 'Your own values belong in "metadata".' : `Did you mean "${nearest}"?`;
    return `The field ${excerpt(name)} is unknown and was ignored. ${advice}`;
  });
  const unnamed = unknown.length - messages.length;
  if (unnamed > 0) messages.push(`${unnamed} more unknown fields were ignored.`);
  return messages.map((message) => ({ code: 'UnknownField', message }));
}
