import { DamagedRowFile, decodeRows, encodeRows, type HashRow } from '@baler/pack';
import { displayObject, inBatches, type Log, messageOf } from '@baler/store';
import type * as z from 'zod';
import type { StackParts } from '../stack/running-stack.ts';
import { readJob, type StoredJob } from '../state/job-record.ts';
import type { StateBucket } from '../state/state-bucket.ts';

const WORK_FORMAT = 1;
/** The largest is a shard of the most files allowed, with the longest keys and every byte of them escaped. */
const MAX_WORK_RECORD_BYTES = 96 * 1024 ** 2;
const KEYS_PER_DELETE = 1000;

/**
 * What one run of a job's steps keeps in the state bucket, under `work/<job>/<token>/`. The token keeps a job's
 * retry clear of whatever its earlier runs still write or delete. It holds:
 *
 *   target                         the folder and the package that the consumer found the request to mean
 *   <round>/plans/                 the package as the round found it, and how far the listing has come
 *   <round>/known/                 rows that need no reading
 *   <round>/shards/, indexes/      what to read, and the list of shards that the map takes
 *   <round>/results/               one shard's rows; a missing or damaged file costs a round
 *   progress, tally/               the totals, and an empty object for each try at a shard
 *   failure, <round>/setback       why a shard stopped, which the map itself does not pass on
 */
export class WorkArea {
  readonly #state: StateBucket;
  readonly #log: Log;
  readonly #jobId: string;
  readonly #prefix: string;
  readonly #signal: AbortSignal | undefined;

  constructor(
    { state, log }: StackParts<'state' | 'log'>,
    jobId: string,
    token: string,
    signal?: AbortSignal,
  ) {
    this.#state = state;
    this.#log = log;
    this.#jobId = jobId;
    this.#prefix = `${workOf(jobId)}${token}/`;
    this.#signal = signal;
  }

  keyOf(name: string): string {
    return this.#prefix + name;
  }

  /** Takes no abort signal: a step that is being stopped still has to say what it did. */
  write(name: string, body?: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    return this.#state.write(this.keyOf(name), body);
  }

  save(name: string, record: object): Promise<void> {
    return this.write(name, Buffer.from(`${JSON.stringify({ format: WORK_FORMAT, ...record })}\n`));
  }

  async find<Value>(name: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
    const format = {
      what: 'work file',
      version: WORK_FORMAT,
      maxBytes: MAX_WORK_RECORD_BYTES,
      schema,
      remedy: `Run "baler retry ${this.#jobId}", which does not use it.`,
    };
    return (await this.#state.read(this.keyOf(name), format, this.#signal))?.value;
  }

  async load<Value>(name: string, schema: z.ZodType<Value>): Promise<Value> {
    const value = await this.find(name, schema);
    if (value !== undefined) return value;
    throw new Error(`The work file ${displayObject(this.#state.at(this.keyOf(name)))} is gone.`);
  }

  /** The rows are sealed with their own key, so that no other file can pass for this one. */
  saveRows(name: string, rows: readonly HashRow[]): Promise<void> {
    return this.write(name, encodeRows(this.keyOf(name), rows));
  }

  /** False if the file is missing or damaged, though some rows may have been handed over. */
  async readRows(name: string, accept: (rows: HashRow[]) => Promise<void>): Promise<boolean> {
    const key = this.keyOf(name);
    const content = await this.#state.open(key, this.#signal);
    if (!content) return false;
    try {
      for await (const rows of decodeRows(key, this.#state.at(key), content.body)) await accept(rows);
      return true;
    } catch (error) {
      if (error instanceof DamagedRowFile) return false;
      throw error;
    }
  }

  /** The names under `folder`, without it. */
  async *names(folder: string): AsyncGenerator<string> {
    const prefix = this.keyOf(folder);
    for await (const { key } of this.#state.list(prefix, this.#signal)) yield key.slice(prefix.length);
  }

  /** Never throws: whatever stays is left to the bucket's lifecycle rule. */
  clear(): Promise<void> {
    return deleteWork({ state: this.#state, log: this.#log }, this.#jobId, this.#prefix);
  }
}

/**
 * For whoever has just saved the record of a job whose worker died. While the record is still that one, no later
 * run has begun, so every work file that was listed is a dead run's.
 */
export function clearWorkOfDeadRuns(
  stack: StackParts<'state' | 'log'>,
  { value, etag }: StoredJob,
): Promise<void> {
  const isStillSo = async (): Promise<boolean> => (await readJob(stack.state, value.id))?.etag === etag;
  return deleteWork(stack, value.id, workOf(value.id), isStillSo);
}

function workOf(jobId: string): string {
  return `work/${encodeURIComponent(jobId)}/`;
}

async function deleteWork(
  { state, log }: StackParts<'state' | 'log'>,
  jobId: string,
  prefix: string,
  mayDelete?: () => Promise<boolean>,
): Promise<void> {
  try {
    for await (const objects of inBatches(state.list(prefix), KEYS_PER_DELETE)) {
      if (mayDelete && !(await mayDelete())) return;
      await state.delete(objects.map(({ key }) => key));
    }
  } catch (error) {
    log('warn', 'work files were left to expire', { job_id: jobId, cause: messageOf(error) });
  }
}
