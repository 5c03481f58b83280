import { chunkCount, chunkRange } from '@baler/manifest';
import { ExternalSort, forEachConcurrently, forManyRequests, type Scratch } from '@baler/store';
import { Checkpoints } from '../hashes/checkpoints.ts';
import { type HashRow, inManifestOrder } from '../hashes/hash-row.ts';
import { hashShard } from '../hashes/hash-shard.ts';
import { ReadGate } from '../hashes/read-gate.ts';
import type { Shard } from '../hashes/shard.ts';
import type { Packing } from '../packing/packing.ts';
import type { Progress } from '../packing/result.ts';
import type { PlannedPage, PlanState } from '../plan/plan.ts';

/** A complete listing with all its hashes: what `finish` needs. */
export interface HashedFolder {
  /** In manifest order. Can be iterated more than once. */
  readonly rows: AsyncIterable<HashRow>;
  readonly plan: PlanState;
}

export interface HashingObserver {
  onBytesRead(bytes: number): void;
  onProgress(progress: Progress): void;
}

/** Hashes in this process, while the listing is still going on. Undefined if the pages stop before it ends. */
export async function hashFolder(
  packing: Packing,
  pages: AsyncIterable<PlannedPage>,
  scratch: Scratch,
  observer: HashingObserver,
): Promise<HashedFolder | undefined> {
  const rows = new ExternalSort(inManifestOrder, scratch);
  const gate = new ReadGate(packing, packing.tuning.readConcurrency);
  const checkpoints = new Checkpoints(packing);
  const meter = new ProgressMeter(observer);
  const cutShort = new AbortController();
  const { signal: stopped } = forManyRequests(packing, cutShort.signal);

  async function* shards(): AsyncGenerator<Shard> {
    for await (const page of pages) {
      meter.planned(page.state);
      await rows.add(page.known);
      yield* page.shards;
    }
    // The rest of the folder is for other workers, who should not have to wait for the shards in hand.
    if (!meter.isListed) cutShort.abort();
  }
  const onRow = (row: HashRow, bytesRead: number): void => {
    checkpoints.add(row);
    meter.hashed(row, bytesRead);
  };
  const hash = async (shard: Shard, signal: AbortSignal): Promise<void> =>
    rows.add(await hashShard({ ...packing, signal }, shard, gate, onRow));

  let plan: PlanState | undefined;
  try {
    await forEachConcurrently(shards(), packing.tuning.shardConcurrency, hash, stopped);
    plan = meter.finished();
  } catch (error) {
    if (!cutShort.signal.aborted || error !== cutShort.signal.reason) throw error;
  } finally {
    await checkpoints.stop();
    // The hashes of a whole folder go into its index. Any others are for whoever goes on with the job.
    if (!plan) await checkpoints.save();
  }
  return plan && { rows, plan };
}

class ProgressMeter {
  readonly #observer: HashingObserver;
  #plan: PlanState | undefined;
  #files = 0;
  #bytes = 0;

  constructor(observer: HashingObserver) {
    this.#observer = observer;
  }

  planned(plan: PlanState): void {
    this.#plan = plan;
    this.#report('hashing');
  }

  hashed({ size, chunk }: HashRow, bytesRead: number): void {
    const { start, end } = chunk === undefined ? { start: 0, end: size } : chunkRange(size, chunk);
    this.#bytes += end - start;
    if (chunk === undefined || chunk === chunkCount(size) - 1) this.#files += 1;
    this.#observer.onBytesRead(bytesRead);
    this.#report('hashing');
  }

  get isListed(): boolean {
    return this.#plan !== undefined && this.#plan.next === undefined;
  }

  finished(): PlanState | undefined {
    this.#files = this.#plan?.filesToRead ?? 0;
    this.#report('writing');
    return this.#plan;
  }

  #report(phase: Progress['phase']): void {
    if (this.#plan) this.#observer.onProgress(progressOf(this.#plan, phase, this.#files, this.#bytes));
  }
}

/** Files whose hashes were known count as done. */
export function progressOf(
  plan: PlanState,
  phase: Progress['phase'],
  filesHashed: number,
  bytesHashed: number,
): Progress {
  const { entries, bytes } = plan.census;
  return {
    phase,
    listed: plan.next === undefined,
    files_total: entries,
    files_done: Math.max(0, entries - plan.filesToRead + filesHashed),
    bytes_total: bytes,
    bytes_done: Math.max(0, bytes - plan.bytesToRead + bytesHashed),
  };
}
