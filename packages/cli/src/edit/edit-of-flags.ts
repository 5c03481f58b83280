import { basename } from 'node:path';
import { fromPlainJson, type JsonValue, type PackageRef } from '@baler/manifest';
import {
  type Addition,
  type EditRequest,
  editFromJson,
  type FileTableRequest,
  MAX_LOCAL_FILE_BYTES,
  MAX_METADATA_DEPTH,
  MAX_TABLE_BYTES,
  parseObjectUri,
  parseSource,
  placeOf,
  USUAL_FILE_COLUMNS,
} from '@baler/pack';
import { isFolder, namedPackage, resolveOwnRevision } from '@baler/registry';
import { parseJsonInput, quote, type StoreContext } from '@baler/store';
import { UsageError } from '../command.ts';
import { packageUnlessPath } from '../inspect/package-or-path.ts';
import { readInput } from '../read-input.ts';
import type { EditFlags } from './flags.ts';

const IN_S3 = /^s3:\/\//i;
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
  const add: Addition[] = [];
  for (const text of flags.add ?? []) add.push(await additionOf(text, flags));
  return { ...request, add, fileMetadata: await tableOf(flags) };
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
    setOnce(key, parseJsonInput(json, { subject, code: 'InvalidMetadata', maxDepth: MAX_METADATA_DEPTH }));
  }
  return values;
}

function sidesOf(text: string, example: string, at = text.indexOf('=')): [key: string, value: string] {
  if (at > 0) return [text.slice(0, at), text.slice(at + 1)];
  throw new UsageError(`${quote(text)} needs a key and "=", as in ${example}.`);
}

async function additionOf(text: string, flags: EditFlags): Promise<Addition> {
  // Keys such as "day=1/x.csv" are common, so a URI marks the end of the key if there is one.
  const at = /=(quilt\+)?s3:\/\//i.exec(text)?.index;
  const [place, from] = sidesOf(text, '--add README.md=notes.md', at);
  const key = placeOf(place);
  if (IN_S3.test(from)) return { key, source: parseSource(from, '--add') };
  const pkg = await packageUnlessPath(from, flags);
  if (pkg) return { key, source: { kind: 'package', pkg } };
  if (await isFolder(from))
    throw new UsageError(`${quote(from)} is a local folder. Upload it, and add it as s3://bucket/folder/.`);
  const bytes = await readInput(from, '--add', MAX_LOCAL_FILE_BYTES, 'Upload it, and add its s3:// URI.');
  const isIntoFolder = from !== '-' && (key === '' || key.endsWith('/'));
  return { key: isIntoFolder ? key + basename(from) : key, source: { kind: 'bytes', bytes } };
}

async function tableOf({ fileMetadata, fileColumn }: EditFlags): Promise<FileTableRequest | undefined> {
  if (fileMetadata === undefined) {
    if (fileColumn) throw new UsageError('--file-column names a column of --file-metadata. Give that too.');
    return undefined;
  }
  const table = IN_S3.test(fileMetadata)
    ? parseObjectUri('--file-metadata', fileMetadata)
    : await readInput(fileMetadata, '--file-metadata', MAX_TABLE_BYTES);
  return { table, columns: fileColumn ?? USUAL_FILE_COLUMNS };
}
