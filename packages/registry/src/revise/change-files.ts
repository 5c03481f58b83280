import { type JsonObject, type ManifestEntry, manifestJson } from '@baler/manifest';
import {
  AbridgedList,
  ExternalSort,
  excerpt,
  GlobList,
  keyFilter,
  PackagingError,
  quote,
  type Scratch,
} from '@baler/store';
import type { Base } from '../commit/base.ts';
import {
  type Edits,
  type FileEdit,
  hashText,
  metaText,
  rankOfKey,
  ranksAfter,
  saysSomething,
  storedMeta,
  valueDigest,
} from '../edits/edits.ts';
import { MAX_ENTRIES } from '../manifests/draft.ts';
import { byLogicalKey, joinByKey } from '../read/join-by-key.ts';
import { sourceOfEntry } from './adopt-edits.ts';

export const CRATE_KEY = 'ro-crate-metadata.json';

/** What one edit does to files. Drops come before adds, and files are described last. */
export interface FileChanges {
  readonly rankMs: number;
  readonly base: Base;
  readonly drop: readonly string[];
  /** Keys, and folders with their "/", whose earlier edits are to end. */
  readonly forget: readonly string[];
  /** In manifest order. Can be iterated more than once. */
  readonly added: AsyncIterable<ManifestEntry> | undefined;
  readonly addedHashesAreOurs: boolean;
  /** Gives a file's new `user_meta`, if it is to have one. */
  readonly describe?: ((entry: ManifestEntry) => JsonObject | undefined) | undefined;
}

export interface Parent {
  readonly entries: AsyncIterable<ManifestEntry>;
  readonly hashesAreOurs: boolean;
  /** The folder that it is made from. */
  readonly source: string | undefined;
}

export interface ChangedFiles {
  readonly entries: AsyncIterable<ManifestEntry>;
  readonly files: Edits['files'];
  /** Files that were left alone, because an edit that was sent later has changed them. */
  readonly outranked: AbridgedList;
  /** Those of `drop` and of `forget` that found nothing. */
  readonly idleDrops: readonly string[];
  readonly idleForgets: readonly string[];
}

/** One logical key before the edit, or after it. */
interface FileState {
  readonly logicalKey: string;
  readonly entry: ManifestEntry | undefined;
  readonly edit: FileEdit;
  readonly isOutranked?: boolean;
}

/** Changes a revision's entries and its list together. Neither is held in memory. */
export async function changeFiles(
  revision: Parent,
  standing: Edits,
  changes: FileChanges,
  scratch: Scratch,
): Promise<ChangedFiles> {
  const { drop, forget, added, describe } = changes;
  const outranked = new AbridgedList();
  if (drop.length + forget.length === 0 && !added && !describe)
    return { entries: revision.entries, files: standing.files, outranked, idleDrops: [], idleForgets: [] };

  const earlier = new ExternalSort<FileEdit>(byLogicalKey, scratch);
  if (standing.files) await earlier.addAll(standing.files);
  const change = fileChanger(revision, standing, changes);
  async function* before(): AsyncGenerator<FileState> {
    for await (const [entry, edit] of joinByKey(revision.entries, earlier)) {
      const { logicalKey } = entry ?? edit;
      yield { logicalKey, entry, edit: edit ?? { logicalKey } };
    }
  }
  async function* states(): AsyncGenerator<[before: FileState, after: FileState]> {
    for await (const [found, addition] of joinByKey(before(), added ?? [])) {
      const { logicalKey } = found ?? addition;
      const state = found ?? { logicalKey, entry: undefined, edit: { logicalKey } };
      yield [state, change(state, addition)];
    }
  }
  async function* entries(): AsyncGenerator<ManifestEntry> {
    for await (const [, { entry }] of states()) if (entry) yield entry;
  }

  const files = new ExternalSort<FileEdit>(byLogicalKey, scratch);
  const drops = new GlobList('drop', drop);
  let idleForgets = forget;
  const checkNext = entryChecker();
  for await (const [was, { logicalKey, entry, edit, isOutranked }] of states()) {
    if (was.entry) drops.see(logicalKey);
    if (saysSomething(was.edit)) idleForgets = idleForgets.filter((name) => !names(name, logicalKey));
    if (entry) checkNext(logicalKey);
    if (isOutranked) outranked.add(`the file ${excerpt(logicalKey)}`);
    if (saysSomething(edit)) await files.add([edit]);
  }
  return {
    entries: { [Symbol.asyncIterator]: entries },
    files,
    outranked,
    idleDrops: drops.unmatched,
    idleForgets,
  };
}

function names(keyOrFolder: string, logicalKey: string): boolean {
  return logicalKey === keyOrFolder || (keyOrFolder.endsWith('/') && logicalKey.startsWith(keyOrFolder));
}

function fileChanger(
  parent: Parent,
  standing: Edits,
  { rankMs, base, drop, forget, addedHashesAreOurs, describe }: FileChanges,
): (state: FileState, addition: ManifestEntry | undefined) => FileState {
  const isLater = (edit: FileEdit['added' | 'meta']): boolean => ranksAfter(rankOfKey(edit, base), rankMs);
  const staysIn = keyFilter([], drop);
  const laterDrops = [...standing.drops].flatMap(([glob, droppedMs]) =>
    ranksAfter(droppedMs, rankMs) ? glob : [],
  );
  const wasLeftIn = keyFilter([], [...standing.drops.keys()]);
  const mayComeIn = keyFilter([], laterDrops);

  return (state, addition) => {
    const { logicalKey } = state;
    let { entry, edit } = state;
    let isOutranked = false;
    const allowed = (isAllowed: boolean): boolean => {
      isOutranked ||= !isAllowed;
      return isAllowed;
    };
    const replaces = edit.added ? edit.added.replaces : folderHash(parent, entry, wasLeftIn(logicalKey));
    const mayEnd = (): boolean => allowed(!isLater(edit.added) && !isLater(edit.meta));

    if (forget.some((name) => names(name, logicalKey)) && mayEnd()) edit = { logicalKey };
    if (!staysIn(logicalKey) && mayEnd()) [entry, edit] = [undefined, { logicalKey }];
    if (addition && allowed(!isLater(edit.added) && mayComeIn(logicalKey))) {
      const { physicalKey, size, hash } = addition;
      const added = {
        physicalKey,
        size,
        hash,
        isOurHash: addedHashesAreOurs,
        meta: metaText(addition.meta),
        rankMs,
        replaces,
      };
      edit = { logicalKey, added, meta: isLater(edit.meta) ? edit.meta : undefined };
      entry = edit.meta ? { ...addition, meta: storedMeta(edit.meta.json) } : addition;
    }
    const description = entry && describe?.(entry);
    if (entry && description && allowed(!isLater(edit.meta))) {
      const isFolders = !edit.meta && !edit.added && entry.meta.size > 0;
      const replaces = isFolders ? valueDigest(entry.meta) : edit.meta?.replaces;
      entry = { ...entry, meta: new Map(entry.meta).set('user_meta', description) };
      edit = { ...edit, meta: { json: manifestJson(entry.meta), rankMs, replaces } };
    }
    return { logicalKey, entry, edit, isOutranked };
  };
}

/** What the parent shows of the folder's own file under a key: its `hashText`, null for none, or else nothing. */
function folderHash(
  parent: Parent,
  entry: ManifestEntry | undefined,
  isLeftIn: boolean,
): string | null | undefined {
  if (!entry) return isLeftIn ? null : undefined;
  // A crate that a job made stands for the folder's. Another program's hash may be wrong, and would pass for a change.
  const isFromFolder = sourceOfEntry(entry) === parent.source || entry.logicalKey === CRATE_KEY;
  return isFromFolder && parent.hashesAreOurs ? hashText(entry.hash) : undefined;
}

/** Takes keys in manifest order, in which a folder's files come straight after a file of its name. */
function entryChecker(): (logicalKey: string) => void {
  let previous: string | undefined;
  let count = 0;
  return (logicalKey) => {
    if (previous !== undefined && logicalKey.startsWith(`${previous}/`)) {
      throw new PackagingError(
        'BadKeys',
        `${quote(previous)} would be both a file and the folder of ${quote(logicalKey)}. Drop one, or add under another key.`,
      );
    }
    if (++count > MAX_ENTRIES)
      throw new PackagingError('LimitExceeded', `A package holds at most ${MAX_ENTRIES} files. Add fewer.`);
    previous = logicalKey;
  };
}
