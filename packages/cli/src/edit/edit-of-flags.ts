import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { fromPlainJson, type JsonValue, type PackageRef } from '@baler/manifest';
import {
  type Addition,
  type EditRequest,
  editFromJson,
  type FileTableRequest,
  isFolderKey,
  MAX_LOCAL_FILE_BYTES,
  MAX_METADATA_DEPTH,
  MAX_TABLE_BYTES,
  parseObjectUri,
  parseSource,
  placeOf,
  USUAL_FILE_COLUMNS,
} from '@baler/pack';
import { isFolder, isShortName, namedPackage, resolveOwnRevision } from '@baler/registry';
import { parseJsonInput, quote, type StoreContext } from '@baler/store';
import { UsageError } from '../command.ts';
import { readInput } from '../read-input.ts';
import type { EditFlags } from './flags.ts';

const URI = /^(quilt\+)?s3:\/\//i;
const CHANGES = [
  'set',
  'setJson',
  'unset',
  'add',
  'drop',
  'fileMetadata',
  'forget',
  'create',
  'message',
  'workflow',
] as const;

/** The edit that a command line stands for, with the local files that it names. */
export async function editOfFlags(
  context: StoreContext,
  pkg: string,
  flags: EditFlags,
): Promise<EditRequest> {
  const ref = namedPackage(pkg, flags.registry);
  if (ref.path) throw new UsageError('An edit applies to a whole package. Leave out "path=".');
  if (CHANGES.every((flag) => flags[flag] === undefined))
    throw new UsageError(
      'Say what to change, as in --set project=LIVER. "baler edit --help" lists the ways.',
    );
  const { unset, drop, forget, create, message: commit_message, workflow } = flags;
  const edit = objectOf({ unset, drop, forget, create, parent: await parentOf(context, ref, flags) });
  const message = objectOf({ registry: ref.registry, package_name: ref.name, commit_message, workflow });
  const request = editFromJson(message.set('edit', edit.set('set', valuesOf(flags))));
  return { ...request, add: await additionsOf(flags), fileMetadata: await tableOf(flags) };
}

function objectOf(fields: Record<string, unknown>): Map<string, JsonValue> {
  return new Map(Object.entries(fields).map(([field, value]) => [field, fromPlainJson(value ?? null)]));
}

async function parentOf(
  context: StoreContext,
  ref: PackageRef,
  { parent }: EditFlags,
): Promise<string | undefined> {
  if (ref.topHash === undefined && (ref.tag ?? 'latest') === 'latest') return parent;
  if (parent !== undefined)
    throw new UsageError('Name a revision in the package or with --parent, not both.');
  return ref.topHash ?? (await resolveOwnRevision(context, ref)).topHash;
}

function valuesOf({ set = [], setJson = [] }: EditFlags): Map<string, JsonValue> {
  const values = new Map<string, JsonValue>();
  const setOnce = (key: string, value: JsonValue): void => {
    if (values.has(key)) throw new UsageError(`${quote(key)} is set twice. For a list, use --set-json.`);
    values.set(key, value);
  };
  for (const text of set) setOnce(...sidesOf(text, '--set project=LIVER'));
  for (const text of setJson) {
    const [key, json] = sidesOf(text, '--set-json lane=2');
    const subject = `The value of ${quote(key)}`;
    setOnce(key, parseJsonInput(json, { subject, code: 'InvalidRequest', maxDepth: MAX_METADATA_DEPTH }));
  }
  return values;
}

function sidesOf(text: string, example: string, at = text.indexOf('=')): [key: string, value: string] {
  if (at > 0) return [text.slice(0, at), text.slice(at + 1)];
  throw new UsageError(`${quote(text)} needs a key and "=", as in ${example}.`);
}

async function additionsOf(flags: EditFlags): Promise<Addition[]> {
  const pairs = (flags.add ?? []).map(placeAndSource);
  if ([...pairs.map(([, from]) => from), flags.fileMetadata].filter((from) => from === '-').length > 1)
    throw new UsageError('Standard input can be read once. Give "-" for one source only.');
  const additions: Addition[] = [];
  for (const [place, from] of pairs) {
    const { key, source } = await additionOf(placeOf(place), from, flags);
    const isFile = source.kind === 'bytes' || (source.kind === 'object' && !isFolderKey(key));
    if (isFile && additions.some((earlier) => earlier.key === key))
      throw new UsageError(`${quote(key)} is added twice. Give each file a key of its own.`);
    additions.push({ key, source });
  }
  return additions;
}

/** Keys such as "day=1/x.csv" are common, so the key ends at the first "=" that a source follows. */
function placeAndSource(text: string): [place: string, from: string] {
  const isSource = (rest: string): boolean =>
    rest === '-' || URI.test(rest) || isShortName(rest) || existsSync(rest);
  const equals = [...text.matchAll(/=/g)].find(({ index }) => isSource(text.slice(index + 1)));
  return sidesOf(text, '--add README.md=notes.md', equals?.index);
}

async function additionOf(key: string, from: string, { registry }: EditFlags): Promise<Addition> {
  if (URI.test(from)) return { key, source: parseSource(from, '--add') };
  const isLocalFolder = await isFolder(from);
  if (registry && isShortName(from) && (isLocalFolder || !existsSync(from)))
    return { key, source: { kind: 'package', pkg: namedPackage(from, registry) } };
  if (isLocalFolder)
    throw new UsageError(`${quote(from)} is a local folder. Upload it, and add it as s3://bucket/folder/.`);
  const bytes = await readInput(from, '--add', MAX_LOCAL_FILE_BYTES, 'Upload it, and add its s3:// URI.');
  return {
    key: from !== '-' && isFolderKey(key) ? key + basename(from) : key,
    source: { kind: 'bytes', bytes },
  };
}

async function tableOf({ fileMetadata, fileColumn }: EditFlags): Promise<FileTableRequest | undefined> {
  if (fileMetadata === undefined) {
    if (fileColumn) throw new UsageError('--file-column names a column of --file-metadata. Give that too.');
    return undefined;
  }
  const table = URI.test(fileMetadata)
    ? parseObjectUri('--file-metadata', fileMetadata)
    : await readInput(fileMetadata, '--file-metadata', MAX_TABLE_BYTES);
  return { table, columns: fileColumn ?? USUAL_FILE_COLUMNS };
}
