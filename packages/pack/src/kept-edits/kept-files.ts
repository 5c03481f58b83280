import { compareLogicalKeys } from '@baler/manifest';
import {
  type AddedFile,
  byLogicalKey,
  type Edits,
  type FileEdit,
  hashText,
  joinByKey,
  ranksAfter,
  saysSomething,
  type Totals,
} from '@baler/registry';
import { ExternalSort, excerpt, type Scratch } from '@baler/store';
import type { PackagedFile } from '../hashes/hash-row.ts';
import type { Packing } from '../packing/packing.ts';
import type { KeptEdits } from './kept-edits.ts';
import { hasPersonsTable, keptMeta } from './kept-meta.ts';

export interface KeptFiles {
  /** In manifest order. Can be iterated more than once. */
  readonly files: AsyncIterable<PackagedFile>;
  /** The edits of files that still stand. */
  readonly edits: Edits['files'];
  /** Beyond what the listing counted. */
  readonly added: Totals;
  readonly hashesAreOurs: boolean;
}

/** One logical key: the folder's own file, and the edit that is kept so far. */
interface Slot {
  readonly own: PackagedFile | undefined;
  readonly edit: FileEdit;
}

/** Lays the kept edits over the folder's files, and notes in `kept.ended` those that end here. */
export async function keptFiles(
  packing: Packing,
  kept: KeptEdits,
  folder: AsyncIterable<PackagedFile>,
  scratch: Scratch,
): Promise<KeptFiles> {
  const added = { entries: 0, bytes: 0 };
  if (!kept.files && !hasPersonsTable(packing))
    return { files: folder, edits: undefined, added, hashesAreOurs: true };
  const files = new ExternalSort<PackagedFile>((a, b) => compareLogicalKeys(a.key, b.key), scratch);
  const edits = new ExternalSort<FileEdit>(byLogicalKey, scratch);
  let hashesAreOurs = true;
  for await (const { own, edit } of withoutClashes(kept, slotsOf(packing, kept, folder))) {
    const meta = edit.meta?.json ?? edit.added?.meta;
    const file = edit.added ? fileOf(edit.logicalKey, edit.added) : own;
    if (file) await files.add([meta === undefined ? file : { ...file, meta }]);
    if (saysSomething(edit)) await edits.add([edit]);
    if (!edit.added) continue;
    added.entries += own ? 0 : 1;
    added.bytes += edit.added.size - (own?.size ?? 0);
    hashesAreOurs &&= edit.added.isOurHash;
  }
  return { files, edits, added, hashesAreOurs };
}

function fileOf(key: string, { physicalKey, size, hash }: AddedFile): PackagedFile {
  return { key, size, hash: hash.value, version: '', etag: '', added: { physicalKey, hashType: hash.type } };
}

async function* slotsOf(
  packing: Packing,
  kept: KeptEdits,
  folder: AsyncIterable<PackagedFile>,
): AsyncGenerator<Slot> {
  async function* keyed(): AsyncGenerator<{ logicalKey: string; own: PackagedFile }> {
    for await (const own of folder) yield { logicalKey: own.key, own };
  }
  for await (const [listed, edit] of joinByKey(keyed(), kept.files ?? [])) {
    const own = listed?.own;
    yield { own, edit: keptEdit(packing, kept, edit ?? { logicalKey: listed.logicalKey }, own) };
  }
}

function keptEdit(
  packing: Packing,
  kept: KeptEdits,
  edit: FileEdit,
  own: PackagedFile | undefined,
): FileEdit {
  const { logicalKey, foreign } = edit;
  let { added } = edit;
  const meta = keptMeta(packing, kept, edit, own);
  if (!added && foreign === undefined) return { logicalKey, meta };
  const [{ request, rankMs }, { keeps, ended }] = [packing, kept];
  const name = excerpt(logicalKey);
  // A dry run has no hashes, and takes a file to be whichever would need no warning.
  const ownHash = own ? hashText({ type: request.checksum, value: own.hash }) : null;
  const isOwn = (text: string | null): boolean => text === ownHash || (text !== null && own?.hash === '');

  if (foreign !== undefined && !isOwn(foreign))
    ended.dropped.add(`the file ${name}, which another program ${foreign === null ? 'dropped' : 'added'}`);
  if (added && !keeps(added.rankMs)) {
    if (!isOwn(hashText(added.hash)) || added.meta) ended.dropped.add(`the file ${name}`);
    added = undefined;
  }
  if (!added || !own) return { logicalKey, added, meta };

  const { replaces } = added;
  const isComparable = replaces === null || replaces?.startsWith(`${request.checksum} `);
  const hasChanged =
    isComparable && replaces !== undefined && !isOwn(replaces) && !isOwn(hashText(added.hash));
  if (!hasChanged || ranksAfter(added.rankMs, rankMs))
    return { logicalKey, added: { ...added, replaces: ownHash }, meta };
  ended.overridden.add(`the file ${name}`);
  return { logicalKey, meta };
}

/** Where an added file and the folder's make one path both a file and a folder, the added one gives way. */
async function* withoutClashes({ ended }: KeptEdits, slots: AsyncIterable<Slot>): AsyncGenerator<Slot> {
  const givingWay = ({ own, edit }: Slot): Slot => {
    ended.overridden.add(`the file ${excerpt(edit.logicalKey)}`);
    return { own, edit: { ...edit, added: undefined } };
  };
  // In manifest order, a folder's files come straight after a file of its name.
  let held: Slot | undefined;
  for await (const slot of slots) {
    const isFile = slot.own ?? slot.edit.added;
    const isInside = held !== undefined && slot.edit.logicalKey.startsWith(`${held.edit.logicalKey}/`);
    if (!isFile) yield slot;
    else if (isInside && held?.own) yield givingWay(slot);
    else {
      if (held) yield isInside ? givingWay(held) : held;
      held = slot;
    }
  }
  if (held) yield held;
}
