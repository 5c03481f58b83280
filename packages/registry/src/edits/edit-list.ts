import { createHash } from 'node:crypto';
import { MAX_LINE_BYTES } from '@baler/manifest';
import {
  collect,
  displayObject,
  inBatches,
  LineTooLong,
  leadingVersion,
  type ObjectLocation,
  PackagingError,
  quote,
  refuseNewer,
  retryConflicts,
  type Scratch,
  splitLines,
} from '@baler/store';
import * as z from 'zod';
import type { PackageHandle } from '../commit/head-record.ts';
import { type Edits, type FileEdit, fileEdit, type KeyEdit, keyEdit } from './edits.ts';

/*
 * A list is JSON lines, named by its own SHA-256 and never changed. The first line has the format. One line for
 * each edited key, glob and remembered value follows, and then one for each file.
 */

export const LIST_PREFIX = '.quilt/baler/edits/';
const LIST_VERSION = 1;
/** A line holds up to two of a manifest's, as JSON inside JSON. */
const MAX_LINE_CHARS = 6 * MAX_LINE_BYTES;
const LINES_PER_WRITE = 64;

const row = z.union([
  z.object({ file: fileEdit }),
  z.object({ key: z.string(), edit: keyEdit }),
  z.object({ drop: z.string(), rankMs: z.number() }),
  z.object({ key: z.string(), folderValue: z.string() }),
  z.object({ key: z.string(), sentValue: z.string() }),
]);

type Row = z.infer<typeof row>;

function locationOf({ registry }: PackageHandle, name: string): ObjectLocation {
  return { bucket: registry, key: LIST_PREFIX + name };
}

/** Undefined if the list is gone. Its files stay in S3 until they are asked for. */
export async function readEditList(pkg: PackageHandle, name: string): Promise<Edits | undefined> {
  const edits = {
    metadata: new Map<string, KeyEdit>(),
    drops: new Map<string, number>(),
    folderValues: new Map<string, string>(),
    sentValues: new Map<string, string>(),
  };
  async function* files(): AsyncGenerator<FileEdit> {
    for await (const found of rowsOf(pkg, name)) {
      if (!found) throw new Error(`The list of edits ${name} was deleted while it was in use.`);
      if ('file' in found) yield found.file;
    }
  }
  for await (const found of rowsOf(pkg, name)) {
    if (!found) return undefined;
    if ('file' in found) return { ...edits, files: { [Symbol.asyncIterator]: files } };
    if ('drop' in found) edits.drops.set(found.drop, found.rankMs);
    else if ('edit' in found) edits.metadata.set(found.key, found.edit);
    else if ('sentValue' in found) edits.sentValues.set(found.key, found.sentValue);
    else edits.folderValues.set(found.key, found.folderValue);
  }
  return { ...edits, files: undefined };
}

/** Gives one undefined for a list that is gone. */
async function* rowsOf(pkg: PackageHandle, name: string): AsyncGenerator<Row | undefined> {
  const location = locationOf(pkg, name);
  const content = await pkg.store.read(location, { signal: pkg.signal });
  if (!content) return yield undefined;
  const digest = createHash('sha256');
  let isFirst = true;
  try {
    for await (const line of splitLines(content.body, MAX_LINE_CHARS)) {
      digest.update(`${line}\n`);
      if (isFirst) refuseNewer('list of edits', location, leadingVersion(line) ?? 0, LIST_VERSION);
      else yield row.parse(JSON.parse(line));
      isFirst = false;
    }
    if (digest.digest('hex') === name) return;
  } catch (error) {
    if (![SyntaxError, z.ZodError, LineTooLong].some((damage) => error instanceof damage)) throw error;
  }
  throw new PackagingError(
    'UnreadableRecord',
    `The list of edits ${quote(displayObject(location))} is damaged. Restore it, or delete it: jobs then keep ` +
      'the metadata of the latest revision, and say which files they could not keep.',
  );
}

/** Gives the list's name, or undefined if there is nothing to list. `knownName` is that of a list that is stored. */
export async function saveEditList(
  pkg: PackageHandle,
  edits: Edits,
  knownName: string | undefined,
  scratch: Scratch,
): Promise<string | undefined> {
  const digest = createHash('sha256');
  let count = 0;
  async function* measured(): AsyncGenerator<string> {
    for await (const line of linesOf(edits)) {
      digest.update(`${line}\n`);
      count += 1;
      yield line;
    }
  }
  const held = edits.files ? undefined : await collect(measured());
  const reopen = held ? () => held : await scratch.spill(measured());
  const name = digest.digest('hex');
  if (count === 1) return undefined;
  if (name === knownName) return name;

  async function* body(): AsyncGenerator<Uint8Array> {
    for await (const lines of inBatches(reopen(), LINES_PER_WRITE))
      yield Buffer.from(`${lines.join('\n')}\n`);
  }
  const { store, signal } = pkg;
  const location = locationOf(pkg, name);
  return retryConflicts(pkg, location, async () => {
    const { kind } = await store.write(location, body(), { condition: { ifAbsent: true }, signal });
    // A conflict can also come from a rival write that then failed.
    return kind === 'written' || (await store.head(location, { signal })) ? name : 'conflict';
  });
}

async function* linesOf({ metadata, drops, folderValues, sentValues, files }: Edits): AsyncGenerator<string> {
  const line = (value: Row): string => JSON.stringify(row.parse(value));
  yield JSON.stringify({ format: LIST_VERSION });
  for (const [key, edit] of metadata) yield line({ key, edit });
  for (const [drop, rankMs] of drops) yield line({ drop, rankMs });
  for (const [key, folderValue] of folderValues) yield line({ key, folderValue });
  for (const [key, sentValue] of sentValues) yield line({ key, sentValue });
  for await (const file of files ?? []) yield line({ file });
}
