import type { ManifestEntry } from '@baler/manifest';
import type { CheckProgress, OpenPackage } from '@baler/registry';
import { AbridgedList, type Engine, ExternalSort, quote } from '@baler/store';
import { fileFinder } from '../crates/file-finder.ts';
import type { ExportExtras } from './formats.ts';
import { type PinnedFile, pinnedFiles } from './pinned-files.ts';

const STEM_NAME_CHARS = 100;
const STEM_HASH_CHARS = 12;
/** Rows arrive in order, so long runs would save no merging and only take memory. */
const SPOOL_RUN_ROWS = 5000;

export interface ExportedFile<Entry = ManifestEntry> extends Pick<PinnedFile<Entry>, 'entry'> {
  /** Read all of it before asking for the next file. */
  readonly bytes: AsyncIterable<Uint8Array>;
}

/** Makes its checks, and then gives the export's bytes, of which none is read yet. */
export type FormatWriter = (source: ExportSource) => Promise<AsyncIterable<Uint8Array>>;

/** What a format is made from. It keeps count of the files that are read through it. */
export class ExportSource {
  readonly engine: Engine;
  readonly pkg: OpenPackage;
  readonly extras: ExportExtras;
  /** Names the export and its top folder. Safe on any disk and in any header. */
  readonly stem: string;
  /** Where a crate or a bag is looked for: the top, or the folder that `path=` names. Empty, or ends in "/". */
  readonly root: string;
  readonly misrecorded = new AbridgedList();
  readonly done = { files: 0, bytes: 0 };
  readonly #onProgress: ((progress: CheckProgress) => void) | undefined;

  constructor(
    engine: Engine,
    pkg: OpenPackage,
    onProgress?: (progress: CheckProgress) => void,
    extras: ExportExtras = {},
  ) {
    const name = pkg.name.replace(/[^\w-]/g, '-').replace(/^-/, '_');
    this.engine = engine;
    this.pkg = pkg;
    this.extras = extras;
    this.stem = `${name.slice(0, STEM_NAME_CHARS)}-${pkg.topHash.slice(0, STEM_HASH_CHARS)}`;
    this.root = pkg.path === undefined ? '' : `${pkg.path}/`;
    this.#onProgress = onProgress;
  }

  /** The crate and bag files that the package holds, by their paths from `root`. */
  async landmarks(): Promise<ReadonlyMap<string, ManifestEntry>> {
    const pathOf = ({ logicalKey }: ManifestEntry): string => logicalKey.slice(this.root.length);
    return (await fileFinder(this.pkg.entries, pathOf)).landmarks;
  }

  async *files<Entry extends ManifestEntry>(
    entries: AsyncIterable<Entry>,
  ): AsyncGenerator<ExportedFile<Entry>> {
    for await (const file of pinnedFiles(this.engine, entries))
      yield { entry: file.entry, bytes: this.#counted(file) };
  }

  /** Rows kept in scratch space, to be read in the order of their first field. */
  spool<Row extends readonly [order: number, ...unknown[]]>(): ExternalSort<Row> {
    const runRows = Math.min(this.pkg.scratch.runRows, SPOOL_RUN_ROWS);
    return new ExternalSort<Row>((a, b) => a[0] - b[0], this.pkg.scratch, runRows);
  }

  async *#counted({ entry, bytes }: PinnedFile<ManifestEntry>): AsyncGenerator<Uint8Array> {
    let next = await bytes.next();
    for (; !next.done; next = await bytes.next()) {
      this.engine.signal?.throwIfAborted();
      this.#advance(0, next.value.length);
      yield next.value;
    }
    if (next.value === 'misrecorded') this.misrecorded.add(quote(entry.logicalKey));
    this.#advance(1, 0);
  }

  #advance(files: number, bytes: number): void {
    this.done.files += files;
    this.done.bytes += bytes;
    this.#onProgress?.({
      files_total: this.pkg.entryCount,
      files_done: this.done.files,
      bytes_total: this.pkg.bytes,
      bytes_done: this.done.bytes,
    });
  }
}
