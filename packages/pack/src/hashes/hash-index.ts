import { createHash } from 'node:crypto';
import {
  forEachConcurrently,
  ignoreStoreError,
  isTransient,
  listKeys,
  MAX_REQUEST_ATTEMPTS,
  type ObjectLocation,
  randomToken,
  readResumably,
  readUpTo,
  StoreError,
  type WriteOptions,
  withRetries,
} from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { keyFilter } from '../request/key-filter.ts';
import type { HashRow } from './hash-row.ts';
import { DamagedRowFile, decodeRows, encodeRows, refuseNewerRows } from './row-file.ts';

const INDEX_PREFIX = '.quilt/baler/hashes/';
const CHECKPOINT_READ_CONCURRENCY = 16;
/** A later format adds a suffix to this, so that its checkpoints are known without reading them. */
const CHECKPOINT_NAME = /\/[0-9a-f]+$/;
const VERSION_BYTES = 32;

/**
 * The hashes known for one source folder and algorithm, kept in the registry: one index from the last
 * finished job, and the checkpoints of unfinished ones. Losing any of it costs time, never correctness.
 */
export class HashIndex {
  readonly #job: Packing;
  readonly #scope: string;
  readonly #bucket: string;
  readonly #indexKey: string;
  readonly #checkpointPrefix: string;

  constructor(packing: Packing) {
    const { folder, registry } = packing.target;
    this.#job = packing;
    this.#bucket = registry;
    this.#scope = `${packing.request.checksum} s3://${folder.bucket}/${folder.prefix}`;
    const directory = `${INDEX_PREFIX}${createHash('sha256').update(this.#scope).digest('hex')}/`;
    this.#indexKey = `${directory}index`;
    this.#checkpointPrefix = `${directory}checkpoints/`;
  }

  /** Hands over every trustworthy row, in no order. False if the index itself is missing or damaged. */
  async load(accept: (rows: HashRow[]) => Promise<void>): Promise<boolean> {
    const read = async (key: string): Promise<boolean> => {
      const blocks = this.#blocks(key);
      for (let next = await blocks.next(); ; next = await blocks.next()) {
        if (next.done) return next.value;
        await accept(next.value);
      }
    };
    const readCheckpoint = async (key: string): Promise<void> => void (await read(key));
    const [isWhole, checkpoints] = await Promise.all([read(this.#indexKey), this.#checkpointKeys()]);
    await forEachConcurrently(checkpoints, CHECKPOINT_READ_CONCURRENCY, readCheckpoint, this.#job.signal);
    return isWhole;
  }

  /** Takes no abort signal: a job that is being stopped is the one that most needs its checkpoint. */
  async checkpoint(rows: readonly HashRow[]): Promise<void> {
    const location = { bucket: this.#bucket, key: this.#checkpointPrefix + randomToken(this.#job.clock) };
    await this.#job.store.write(location, encodeRows(this.#scope, rows));
  }

  /** Replaces the index with a whole listing's rows, unless it has them all, and drops the checkpoints. */
  async save(files: AsyncIterable<HashRow>, hasNewRows: boolean): Promise<void> {
    const checkpoints = (await this.#checkpointKeys()).filter((key) => CHECKPOINT_NAME.test(key));
    if (!hasNewRows && checkpoints.length === 0) return;
    try {
      if (!(await this.#replaceIndex(files))) return;
    } catch (error) {
      if (isTransient(error)) return;
      throw error;
    }
    // Checkpoints that stay, as they do for a caller who may not delete, are merely read again.
    if (checkpoints.length > 0)
      await this.#job.store.delete(this.#bucket, checkpoints).catch(ignoreStoreError);
  }

  /** False if other jobs kept replacing it. */
  async #replaceIndex(files: AsyncIterable<HashRow>): Promise<boolean> {
    const { store, clock, signal } = this.#job;
    const location = { bucket: this.#bucket, key: this.#indexKey };
    for (let attempt = 1; attempt <= MAX_REQUEST_ATTEMPTS; attempt += 1) {
      const condition = await withRetries(clock, signal, () => this.#conditionToReplace(location));
      const outcome = await withRetries(clock, signal, () =>
        store.write(location, encodeRows(this.#scope, this.#rowsToKeep(files)), { condition, signal }),
      );
      if (outcome.kind === 'written') return true;
    }
    return false;
  }

  /** A newer Baler may have written the index since it was loaded, which can be hours ago. */
  async #conditionToReplace(location: ObjectLocation): Promise<WriteOptions['condition']> {
    const { store, signal } = this.#job;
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

  /** Packages cut from one folder by different globs share its index, so none may erase the others' rows. */
  async *#rowsToKeep(files: AsyncIterable<HashRow>): AsyncGenerator<HashRow> {
    yield* files;
    const { include, exclude } = this.#job.request;
    if (include.length === 0 && exclude.length === 0) return;
    const isWanted = keyFilter(include, exclude);
    for await (const block of this.#blocks(this.#indexKey)) yield* block.filter((row) => !isWanted(row.key));
  }

  async *#blocks(key: string): AsyncGenerator<HashRow[], boolean> {
    const location = { bucket: this.#bucket, key };
    try {
      const content = await readResumably(this.#job, location);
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
    for await (const { key } of listKeys(this.#job, query)) keys.push(key);
    return keys;
  }
}
