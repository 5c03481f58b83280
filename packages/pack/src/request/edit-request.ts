import {
  EMPTY_META,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  logicalKeyProblem,
  type PackageRef,
} from '@baler/manifest';
import { type PackageName, packageRef } from '@baler/registry';
import { excerpt, type Folder, type ObjectRef, PackagingError, type Warning } from '@baler/store';
import {
  FIELDS,
  optional,
  readFlag,
  readGlobs,
  readObject,
  readTableField,
  readText,
  readTexts,
  wrongValue,
} from './fields.ts';
import { checkHeaderLimits } from './header-limits.ts';
import { parseRequestJson, requestFromJson, unknownFieldWarnings } from './parse-request.ts';
import type { PackagingRequest } from './request.ts';
import { parseObjectUri, parseSourcePrefix } from './source-uri.ts';

/** Each can be a whole folder or package. */
export const MAX_ADDITIONS = 1000;
const EXAMPLE = '{"registry": "lab-data", "package_name": "runs/r1", "edit": {"set": {"project": "LIVER"}}}';
const MESSAGE_FIELDS = ['registry', 'package_name', 'commit_message', 'workflow', 'edit'];
const EDIT_FIELDS = ['set', 'unset', 'add', 'drop', 'file_metadata', 'forget', 'parent', 'create'];

export type Source =
  | { readonly kind: 'object'; readonly object: ObjectRef }
  | { readonly kind: 'folder'; readonly folder: Folder }
  | { readonly kind: 'package'; readonly pkg: PackageRef }
  /** No message can carry this. */
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array };

export interface Addition {
  /** A logical key. With a final "/", or empty for the top of the package, it is a folder to add into. */
  readonly key: string;
  readonly source: Source;
}

export interface FileTableRequest {
  /** No message can carry the bytes. */
  readonly table: ObjectRef | Uint8Array;
  /** Those whose cells name files. */
  readonly columns: readonly string[];
}

/** A change to a package that exists, or the making of one from parts. */
export interface EditRequest extends PackageName {
  readonly commitMessage: string | undefined;
  readonly workflow: string | undefined;
  readonly set: JsonObject;
  readonly unset: readonly string[];
  readonly add: readonly Addition[];
  readonly drop: readonly string[];
  readonly fileMetadata: FileTableRequest | undefined;
  readonly forget: readonly string[];
  /** The start of the top hash that `latest` must have. */
  readonly parent: string | undefined;
  readonly create: boolean;
  readonly warnings: readonly Warning[];
}

export type Order =
  | { readonly kind: 'request'; readonly request: PackagingRequest }
  | { readonly kind: 'edit'; readonly edit: EditRequest };

/** What a message asks for. */
export function orderFromJson(message: JsonValue): Order {
  return isEditMessage(message)
    ? { kind: 'edit', edit: editFromJson(message) }
    : { kind: 'request', request: requestFromJson(message) };
}

/** Beside "source_prefix", an "edit" of another shape is a user's own field, and is ignored like any other. */
function isEditMessage(message: JsonValue): boolean {
  const edit = isJsonObject(message) ? (message.get('edit') ?? null) : null;
  if (edit === null || !isJsonObject(message)) return false;
  return (
    !message.has('source_prefix') || (isJsonObject(edit) && EDIT_FIELDS.some((field) => edit.has(field)))
  );
}

export function parseEdit(body: string): EditRequest {
  return editFromJson(parseRequestJson(body));
}

export function editFromJson(message: JsonValue): EditRequest {
  if (!isJsonObject(message)) throw invalid(`An edit is a JSON object, as in ${EXAMPLE}.`);
  const misplaced = [...message.keys()].find(
    (field) => field in FIELDS && !MESSAGE_FIELDS.includes(field) && message.get(field) !== null,
  );
  if (misplaced)
    throw invalid(
      `"${misplaced}" is for packaging a folder, and cannot go with "edit". Write an edit as in ${EXAMPLE}.`,
    );
  const [registry, name] = [
    optional(message, 'registry', FIELDS.registry),
    optional(message, 'package_name', FIELDS.package_name),
  ];
  if (registry === undefined || name === undefined)
    throw invalid(`An edit needs "registry" and "package_name", as in ${EXAMPLE}.`);
  const edit = readObject(message.get('edit') ?? null, 'edit', EDIT_FIELDS);
  const request: EditRequest = {
    registry,
    name,
    commitMessage: optional(message, 'commit_message', readText),
    workflow: optional(message, 'workflow', readText),
    set: optional(edit, 'set', FIELDS.metadata) ?? EMPTY_META,
    unset: optional(edit, 'unset', readTexts) ?? [],
    add: optional(edit, 'add', readAdditions) ?? [],
    drop: optional(edit, 'drop', readGlobs) ?? [],
    fileMetadata: optional(edit, 'file_metadata', readFileTable),
    forget: optional(edit, 'forget', readTexts) ?? [],
    parent: optional(edit, 'parent', readParent),
    create: optional(edit, 'create', readFlag) ?? false,
    warnings: unknownFieldWarnings(new Map([...message].filter(([field]) => field !== 'edit'))),
  };
  const torn = request.unset.find((key) => request.set.has(key));
  if (torn !== undefined) throw invalid(`The key ${excerpt(torn)} is both set and unset. Choose one.`);
  checkHeaderLimits(request.set, request.commitMessage);
  return request;
}

/** The buckets that an edit names. A package that it adds may pin files in others. */
export function bucketsOfEdit({ registry, add, fileMetadata }: EditRequest): string[] {
  const ofSources = add.flatMap(({ source }) => {
    if (source.kind === 'bytes') return [];
    if (source.kind === 'package') return source.pkg.registry;
    return source.kind === 'folder' ? source.folder.bucket : source.object.bucket;
  });
  const { table } = fileMetadata ?? {};
  return [registry, ...ofSources, ...(table && 'bucket' in table ? [table.bucket] : [])];
}

function invalid(message: string): PackagingError {
  return new PackagingError('InvalidRequest', message);
}

/** A misspelt field is refused, since the rest of the edit would be made without it. */
function readParent(value: JsonValue, field: string): string {
  const text = readText(value, field).trim().toLowerCase();
  if (/^[0-9a-f]{6,64}$/.test(text)) return text;
  throw wrongValue(field, 'a top hash, or its first 6 or more characters', value);
}

function readAdditions(value: JsonValue, field: string): Addition[] {
  if (!isJsonObject(value))
    throw wrongValue(field, 'an object, as in {"README.md": "s3://bucket/notes.md"}', value);
  if (value.size > MAX_ADDITIONS)
    throw new PackagingError(
      'LimitExceeded',
      `One edit adds at most ${MAX_ADDITIONS} sources. Add their folder, or make several edits.`,
    );
  return Array.from(value, ([key, source]) => ({
    key: placeOf(key),
    source: parseSource(readText(source, field), field),
  }));
}

/** "", "." and "/" all mean the top of the package. */
export function placeOf(typed: string): string {
  const key = typed.replace(/^\.?\/|^\.$/, '');
  const problem = key === '' ? undefined : logicalKeyProblem(key.replace(/\/$/, ''));
  if (problem === undefined) return key;
  throw invalid(
    `The key ${excerpt(typed)} ${problem}. Write it as in "notes/README.md", or as in "control/" for a folder.`,
  );
}

export function isFolderKey(key: string): boolean {
  return key === '' || key.endsWith('/');
}

export function parseSource(uri: string, field: string): Source {
  if (/^\s*quilt\+/i.test(uri)) return { kind: 'package', pkg: packageRef(uri) };
  if (uri.endsWith('/')) return { kind: 'folder', folder: parseSourcePrefix(uri, field).decoded.folder };
  return { kind: 'object', object: parseObjectUri(field, uri) };
}

function readFileTable(value: JsonValue, field: string): FileTableRequest {
  const { uri, columns } = readTableField(value, field);
  return { table: parseObjectUri(`${field}.uri`, uri), columns };
}
