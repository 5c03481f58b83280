import type { CheckProgress } from '@baler/registry';
import { AbridgedList, type Engine, ExternalSort, quote } from '@baler/store';
import { fileFinder } from '../crates/file-finder.ts';
import type { Exportable, ExportEntry } from './exportable.ts';
import type { ExportExtras } from './formats.ts';
import type { PinnedFile } from './pinned-files.ts';

/** Rows arrive in order, so long runs would save no merging and only take memory. */
const SPOOL_RUN_ROWS = 5000;

export interface ExportedFile<Entry = ExportEntry> extends Pick<PinnedFile<Entry>, 'entry'> {
  /** Read all of it before asking for the next file. */
  readonly bytes: AsyncIterable<Uint8Array>;
}

/** Makes its checks, and then gives the export's bytes, of which none is read yet. */
export type FormatWriter = (source: ExportSource) => Promise<AsyncIterable<Uint8Array>>;

/** What a format is made from. It keeps count of the files that are read through it. */
export class ExportSource {
  readonly from: Exportable;
  readonly extras: ExportExtras;
  readonly misrecorded = new AbridgedList();
  readonly done = { files: 0, bytes: 0 };
  readonly #signal: AbortSignal | undefined;
  readonly #onProgress: ((progress: CheckProgress) => void) | undefined;

  constructor(
    { signal }: Engine,
    from: Exportable,
    onProgress?: (progress: CheckProgress) => void,
    extras: ExportExtras = {},
  ) {
    this.from = from;
    this.extras = extras;
    this.#signal = signal;
    this.#onProgress = onProgress;
  }

  /** The crate and bag files that are there, by their paths from the root. */
  async landmarks(): Promise<ReadonlyMap<string, ExportEntry>> {
    const { entries, root } = this.from;
    return (await fileFinder(entries, ({ logicalKey }) => logicalKey.slice(root.length))).landmarks;
  }

  async *files<Entry extends ExportEntry>(
    entries: AsyncIterable<Entry>,
  ): AsyncGenerator<ExportedFile<Entry>> {
    for await (const file of this.from.readEach(entries))
      yield { entry: file.entry, bytes: this.#counted(file) };
  }

  /** Rows kept in scratch space, to be read in the order of their first field. */
  spool<Row extends readonly [order: number, ...unknown[]]>(): ExternalSort<Row> {
    const runRows = Math.min(this.from.scratch.runRows, SPOOL_RUN_ROWS);
    return new ExternalSort<Row>((a, b) => a[0] - b[0], this.from.scratch, runRows);
  }

  async *#counted({ entry, bytes }: PinnedFile<ExportEntry>): AsyncGenerator<Uint8Array> {
    let next = await bytes.next();
    for (; !next.done; next = await bytes.next()) {
      this.#signal?.throwIfAborted();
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
      files_total: this.from.entryCount,
      files_done: this.done.files,
      bytes_total: this.from.bytes,
      bytes_done: this.done.bytes,
    });
  }
}
