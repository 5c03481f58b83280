import { hashIndexPrefix, hashIndexScope } from '@baler/registry';
import {
  displayFolder,
  forEachConcurrently,
  ignoreStoreError,
  isTransient,
  listKeys,
  type ObjectLocation,
  randomToken,
  readUpTo,
  retryConflicts,
  StoreError,
  together,
  type WriteOptions,
} from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { bindingGlobs, wantedBy } from '../request/selection.ts';
import type { HashRow } from './hash-row.ts';
import { DamagedRowFile, decodeRows, encodeRows, refuseNewerRows } from './row-file.ts';

const CHECKPOINT_READ_CONCURRENCY = 16;
/** A later format adds a suffix to this, so that its checkpoints are known without reading them. */
const CHECKPOINT_NAME = /\/[0-9a-f]+$/;
const VERSION_BYTES = 32;

/**
 * The hashes known for one source folder and algorithm, kept in the registry: one index from the last
 * finished job, and the checkpoints of unfinished ones. Losing any of it costs time, never correctness.
 */
export class HashIndex {
  readonly #packing: Packing;
  readonly #scope: string;
  readonly #bucket: string;
  readonly #indexKey: string;
  readonly #checkpointPrefix: string;

  constructor(packing: Packing) {
    const { folder, registry, name } = packing.target;
    const { checksum, contents, runOutputs } = packing.request;
    this.#packing = packing;
    this.#bucket = registry;
    // A package of listed files has an index of its own, so that each run in a shared folder reads only its rows.
    this.#scope = hashIndexScope(
      checksum,
      displayFolder(folder),
      contents === 'listed' || runOutputs ? name : undefined,
    );
    const directory = hashIndexPrefix(this.#scope);
    this.#indexKey = `${directory}index`;
    this.#checkpointPrefix = `${directory}checkpoints/`;
  }

  /**
   * Hands over every trustworthy row, in no order, for as long as `accept` answers true. False unless the index
   * itself was read whole.
   */
  async load(accept: (rows: HashRow[]) => Promise<boolean>): Promise<boolean> {
    let wantsMore = true;
    const read = async (key: string): Promise<boolean> => {
      const blocks = this.#blocks(key);
      while (wantsMore) {
        const next = await blocks.next();
        if (next.done) return next.value;
        if (!(await accept(next.value))) wantsMore = false;
      }
      await blocks.return(false);
      return false;
    };
    const readCheckpoint = async (key: string): Promise<void> => void (await read(key));
    const [isWhole, checkpoints] = await together(read(this.#indexKey), this.#checkpointKeys());
    await forEachConcurrently(checkpoints, CHECKPOINT_READ_CONCURRENCY, readCheckpoint, this.#packing.signal);
    return isWhole;
  }

  /** Takes no abort signal: a job that is being stopped is the one that most needs its checkpoint. */
  async checkpoint(rows: readonly HashRow[]): Promise<void> {
    const location = { bucket: this.#bucket, key: this.#checkpointPrefix + randomToken(this.#packing.clock) };
    await this.#packing.store.write(location, encodeRows(this.#scope, rows));
  }

  /** Replaces the index with a whole listing's rows, unless it has them all, and drops the checkpoints. */
  async save(files: AsyncIterable<HashRow>, hasNewRows: boolean): Promise<void> {
    const listing = this.#checkpointKeys().then((keys) => keys.filter((key) => CHECKPOINT_NAME.test(key)));
    if (!hasNewRows && (await listing).length === 0) return;
    try {
      await this.#replaceIndex(files, listing);
    } catch (error) {
      if (isTransient(error)) return;
      throw error;
    }
    const checkpoints = await listing;
    // Checkpoints that stay, as they do for a caller who may not delete, are merely read again.
    if (checkpoints.length > 0)
      await this.#packing.store.delete(this.#bucket, checkpoints).catch(ignoreStoreError);
  }

  #replaceIndex(files: AsyncIterable<HashRow>, listing: Promise<string[]>): Promise<unknown> {
    const { store, signal } = this.#packing;
    const location = { bucket: this.#bucket, key: this.#indexKey };
    return retryConflicts(this.#packing, location, async () => {
      const [checkpoints, condition] = await together(listing, this.#conditionToReplace(location));
      const body = encodeRows(this.#scope, this.#rowsToKeep(files, checkpoints));
      return (await store.write(location, body, { condition, signal })).kind;
    });
  }

  /** A newer Baler may have written the index since it was loaded, which can be hours ago. */
  async #conditionToReplace(location: ObjectLocation): Promise<WriteOptions['condition']> {
    const { store, signal } = this.#packing;
    try {
      const content = await store.read(location, { signal });
      if (!content) return { ifAbsent: true };
      const start = await readUpTo(content.body, VERSION_BYTES);
      refuseNewerRows(start.toString('utf8', 0, VERSION_BYTES), location);
      return { ifMatch: content.etag };
    } catch (error) {
      if (error instanceof StoreError && error.kind === 'archived') return undefined;
      throw error;
    }
  }

  /** Jobs that cut one folder by different globs share its index and checkpoints, so each keeps the others' rows. */
  async *#rowsToKeep(files: AsyncIterable<HashRow>, checkpoints: readonly string[]): AsyncGenerator<HashRow> {
    yield* files;
    const { request } = this.#packing;
    if (bindingGlobs(request).length === 0 && !request.places) return;
    const isWanted = wantedBy(request);
    for (const key of [this.#indexKey, ...checkpoints])
      for await (const block of this.#blocks(key)) yield* block.filter((row) => !isWanted(row.key));
  }

  async *#blocks(key: string): AsyncGenerator<HashRow[], boolean> {
    const location = { bucket: this.#bucket, key };
    try {
      const content = await this.#packing.store.read(location, { signal: this.#packing.signal });
      if (content) yield* decodeRows(this.#scope, location, content.body);
      return content !== undefined;
    } catch (error) {
      const isGone = error instanceof StoreError && (error.kind === 'changed' || error.kind === 'archived');
      if (isGone || error instanceof DamagedRowFile) return false;
      throw error;
    }
  }

  async #checkpointKeys(): Promise<string[]> {
    const keys: string[] = [];
    const query = { bucket: this.#bucket, prefix: this.#checkpointPrefix };
    for await (const { key } of listKeys(this.#packing, query)) keys.push(key);
    return keys;
  }
}
