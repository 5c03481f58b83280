import { DamagedRowFile, decodeRows, encodeRows, type HashRow } from '@baler/pack';
import {
  displayObject,
  inBatches,
  listKeys,
  messageOf,
  type ObjectLocation,
  readRecord,
  readResumably,
  type StoreContext,
  withRetries,
} from '@baler/store';
import type { z } from 'zod';
import type { RunningStack } from '../stack/running-stack.ts';

const WORK_FORMAT = 1;
/** The largest is a shard of the most files allowed, with the longest keys and every byte of them escaped. */
const MAX_WORK_RECORD_BYTES = 96 * 1024 ** 2;
const KEYS_PER_DELETE = 1000;

/**
 * What one run of a job's steps keeps in the state bucket, under `work/<job>/<token>/`. The token keeps a job's
 * retry clear of whatever its earlier runs still write or delete. docs/large-jobs.md lists the files.
 */
export class WorkArea {
  readonly #stack: RunningStack;
  readonly #jobId: string;
  readonly #prefix: string;
  readonly #context: StoreContext;

  constructor(stack: RunningStack, jobId: string, token: string, signal?: AbortSignal) {
    this.#stack = stack;
    this.#jobId = jobId;
    this.#prefix = `work/${encodeURIComponent(jobId)}/${token}/`;
    this.#context = { store: stack.store, clock: stack.clock, signal };
  }

  locationOf(name: string): ObjectLocation {
    return { bucket: this.#stack.stateBucket, key: this.#prefix + name };
  }

  /** Takes no abort signal: a step that is being stopped still has to say what it did. */
  async write(name: string, body: () => Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    const { store, clock } = this.#stack;
    const location = this.locationOf(name);
    const outcome = await withRetries(clock, undefined, () => store.write(location, body()));
    if (outcome.kind === 'conflict') throw new Error(`The write of ${displayObject(location)} conflicted.`);
  }

  save(name: string, record: object): Promise<void> {
    return this.write(name, () => Buffer.from(`${JSON.stringify({ format: WORK_FORMAT, ...record })}\n`));
  }

  async find<Value>(name: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
    const { store, clock, signal } = this.#context;
    const format = {
      what: 'work file',
      version: WORK_FORMAT,
      maxBytes: MAX_WORK_RECORD_BYTES,
      schema,
      remedy: `Run "baler retry ${this.#jobId}", which does not use it.`,
    };
    return (await withRetries(clock, signal, () => readRecord(store, this.locationOf(name), format)))?.value;
  }

  async load<Value>(name: string, schema: z.ZodType<Value>): Promise<Value> {
    const value = await this.find(name, schema);
    if (value !== undefined) return value;
    const { bucket, key } = this.locationOf(name);
    throw new Error(`The work file s3://${bucket}/${key} is gone.`);
  }

  /** The rows are sealed with their own key, so that no other file can pass for this one. */
  saveRows(name: string, rows: readonly HashRow[]): Promise<void> {
    return this.write(name, () => encodeRows(this.locationOf(name).key, rows));
  }

  /** False if the file is missing or damaged, though some rows may have been handed over. */
  async readRows(name: string, accept: (rows: HashRow[]) => Promise<void>): Promise<boolean> {
    const location = this.locationOf(name);
    const content = await readResumably(this.#context, location);
    if (!content) return false;
    try {
      for await (const rows of decodeRows(location.key, location, content.body)) await accept(rows);
      return true;
    } catch (error) {
      if (error instanceof DamagedRowFile) return false;
      throw error;
    }
  }

  /** The names under `folder`, without it. */
  async *names(folder: string): AsyncGenerator<string> {
    const { bucket, key: prefix } = this.locationOf(folder);
    for await (const { key } of listKeys(this.#context, { bucket, prefix })) yield key.slice(prefix.length);
  }

  /** Never throws: whatever stays is left to the bucket's lifecycle rule. */
  async clear(): Promise<void> {
    const { store, stateBucket, log } = this.#stack;
    try {
      for await (const names of inBatches(this.names(''), KEYS_PER_DELETE)) {
        const keys = names.map((name) => this.#prefix + name);
        await store.delete(stateBucket, keys);
      }
    } catch (error) {
      log('warn', 'work files were left to expire', { job_id: this.#jobId, cause: messageOf(error) });
    }
  }
}
