import { FormatError, MAX_LINE_BYTES, type ManifestEntry, manifestKey, parseRow } from '@baler/manifest';
import { type ObjectInfo, readUpTo, type StoreContext } from '@baler/store';
import { missingManifest, type Revision } from './resolve.ts';

/** About a thousand ordinary entries, which S3 sends in little more time than one. */
const BLOCK_BYTES = 256 * 1024;
const MAX_CACHED_BLOCKS = 32;
const LINE_FEED = 0x0a;

export interface PlacedEntry {
  readonly entry: ManifestEntry;
  /** The block that holds the line feed before the entry's line. */
  readonly block: number;
}

/** Random access, by ranged reads, to a stored manifest whose entries are known to be in order. */
export class SortedManifest {
  readonly #context: StoreContext;
  readonly #revision: Revision;
  readonly #info: ObjectInfo;
  readonly #blockCount: number;
  readonly #blocks = new Map<number, Buffer>();

  constructor(context: StoreContext, revision: Revision, info: ObjectInfo) {
    this.#context = context;
    this.#revision = revision;
    this.#info = info;
    this.#blockCount = Math.ceil(info.size / BLOCK_BYTES);
  }

  /** What comes before a block's first line feed is the header, or the end of the last block's line. */
  async *entriesFrom(firstBlock: number): AsyncGenerator<PlacedEntry> {
    let line: { block: number; bytes: Buffer } | undefined;
    for (let block = firstBlock; block < this.#blockCount; block += 1) {
      const bytes = await this.#block(block);
      let start = 0;
      for (let end = bytes.indexOf(LINE_FEED); end !== -1; end = bytes.indexOf(LINE_FEED, start)) {
        if (line) yield* placed(line.block, Buffer.concat([line.bytes, bytes.subarray(start, end)]));
        line = { block, bytes: Buffer.alloc(0) };
        start = end + 1;
      }
      if (line) line.bytes = Buffer.concat([line.bytes, bytes.subarray(start)]);
      if (line && line.bytes.length > MAX_LINE_BYTES + 1) {
        throw new FormatError('limit', `A line is longer than ${MAX_LINE_BYTES} bytes.`);
      }
    }
    if (line?.bytes.length) yield* placed(line.block, line.bytes);
  }

  /** The last block, from `low` on, that starts before the wanted keys. Strides double, so a near one is cheap. */
  async seek(low: number, isWanted: (logicalKey: string) => boolean): Promise<number> {
    let before = low;
    let after = this.#blockCount;
    for (let stride = 1; after - before > 1; stride *= 2) {
      const probe = before + Math.min(stride, (after - before) >> 1);
      const first = await this.entriesFrom(probe).next();
      if (first.done || isWanted(first.value.entry.logicalKey)) after = probe;
      else before = probe;
    }
    return before;
  }

  async #block(index: number): Promise<Buffer> {
    const cached = this.#blocks.get(index);
    if (cached) return cached;
    const location = { bucket: this.#revision.registry, key: manifestKey(this.#revision.topHash) };
    const range = { start: index * BLOCK_BYTES, end: Math.min(this.#info.size, (index + 1) * BLOCK_BYTES) };
    const content = await this.#context.store.read(location, {
      range,
      ifMatch: this.#info.etag,
      signal: this.#context.signal,
    });
    if (!content) throw missingManifest(this.#revision);
    const bytes = await readUpTo(content.body, BLOCK_BYTES);
    const [oldest] = this.#blocks.keys();
    if (oldest !== undefined && this.#blocks.size >= MAX_CACHED_BLOCKS) this.#blocks.delete(oldest);
    this.#blocks.set(index, bytes);
    return bytes;
  }
}

function* placed(block: number, line: Buffer): Generator<PlacedEntry> {
  const record = parseRow(line.toString('utf8'));
  if (record.kind === 'entry') yield { entry: record.entry, block };
}
