import type { ManifestEntry } from '@baler/manifest';
import { type Intact, type OpenPackage, readEntry, revisionUri } from '@baler/registry';
import type { Engine, Scratch } from '@baler/store';
import { type PinnedFile, pinnedFiles } from './pinned-files.ts';

const STEM_NAME_CHARS = 100;
const STEM_HASH_CHARS = 12;

export interface ExportEntry {
  readonly logicalKey: string;
  readonly size: number;
}

/** The files that an export is made from: a revision's, or a directory's. */
export interface Exportable<Entry extends ExportEntry = ExportEntry> {
  /** Undefined for a directory. */
  readonly pkg?: OpenPackage | undefined;
  readonly uri: string;
  readonly name: string;
  /** Names the export and its top folder. Safe on any disk and in any header. */
  readonly stem: string;
  /** Where a crate or a bag is looked for: the top, or the folder that `path=` names. Empty, or ends in "/". */
  readonly root: string;
  /** The globs that chose the files, in words. Empty when there are none. */
  readonly chosenBy: string;
  /** In manifest order. Can be iterated more than once. */
  readonly entries: AsyncIterable<Entry>;
  readonly entryCount: number;
  readonly bytes: number;
  readonly scratch: Scratch;
  /** Throws BrokenFile, at the end if not sooner. */
  readOne(entry: Entry): AsyncGenerator<Uint8Array, Intact>;
  /** As `readOne`, for files in order. Read all of each before asking for the next. */
  readEach<Some extends Entry>(entries: AsyncIterable<Some>): AsyncIterable<PinnedFile<Some>>;
}

export function safeStem(name: string): string {
  return name
    .replace(/[^\w-]/g, '-')
    .replace(/^-/, '_')
    .slice(0, STEM_NAME_CHARS);
}

export function exportablePackage(engine: Engine, pkg: OpenPackage): Exportable {
  const { name, entries, entryCount, bytes, scratch } = pkg;
  const exportable: Exportable<ManifestEntry> = {
    pkg,
    name,
    entries,
    entryCount,
    bytes,
    scratch,
    uri: revisionUri(pkg),
    stem: `${safeStem(name)}-${pkg.topHash.slice(0, STEM_HASH_CHARS)}`,
    root: pkg.path === undefined ? '' : `${pkg.path}/`,
    chosenBy: pkg.selection.description,
    readOne: (entry) => readEntry(engine, entry),
    readEach: (some) => pinnedFiles(engine, some),
  };
  return exportable;
}
