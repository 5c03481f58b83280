import type { Progress } from '@baler/pack';
import { type Clock, messageOf, randomToken } from '@baler/store';
import type { StackParts } from '../stack/running-stack.ts';
import {
  type JobRecord,
  type JobState,
  readJob,
  retryJobConflicts,
  type StoredJob,
  saveJob,
} from '../state/job-record.ts';

export const LEASE_MS = 90_000;
const RENEW_AFTER_MS = LEASE_MS / 3;
const PROGRESS_INTERVAL_MS = 2000;

export class LeaseLost extends Error {
  override readonly name = 'LeaseLost';
}

export function runningState(clock: Clock, owner = randomToken(clock)): JobState {
  return { kind: 'running', owner, expires_ms: clock.nowMs() + LEASE_MS };
}

/** A running job's hold on its record. It is renewed in the background, so a job that dies is soon known to have. */
export class Lease {
  readonly #stack: StackParts<'state' | 'clock' | 'log'>;
  readonly #owner: string;
  readonly #stop = new AbortController();
  readonly #ended = new AbortController();
  readonly #outer: AbortSignal | undefined;
  readonly #renewals: Promise<void>;
  #job: StoredJob;
  #progress: Progress | undefined;
  #writes: Promise<unknown> = Promise.resolve();

  /** Takes a record that was just saved as running. */
  constructor(stack: StackParts<'state' | 'clock' | 'log'>, job: StoredJob, outer: AbortSignal | undefined) {
    if (job.value.state.kind !== 'running') throw new Error(`The job ${job.value.id} is not running.`);
    this.#stack = stack;
    this.#job = job;
    this.#owner = job.value.state.owner;
    this.#outer = outer;
    if (outer?.aborted) this.#passOnAbort();
    outer?.addEventListener('abort', this.#passOnAbort);
    this.#renewals = this.#renew();
  }

  /** Aborted when the caller's signal is, or when someone else has taken the job. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  get record(): JobRecord {
    return this.#job.value;
  }

  report(progress: Progress): void {
    this.#progress = progress;
  }

  /** Saves fields and renews the lease, unless `state` is among them. Throws LeaseLost if the job is another's now. */
  update(fields: Partial<JobRecord>): Promise<JobRecord> {
    const write = this.#writes.then(() => this.#write(fields));
    this.#writes = write.catch(() => undefined);
    return write;
  }

  /** Throws LeaseLost if the job is another's now, which a process that was stalled has not noticed yet. */
  async confirm(): Promise<void> {
    await this.#stillHeld(this.signal);
  }

  /** Stops renewing. Call it before the update that ends the run, and on every other way out. */
  async end(): Promise<void> {
    this.#outer?.removeEventListener('abort', this.#passOnAbort);
    this.#ended.abort();
    await this.#renewals;
  }

  readonly #passOnAbort = (): void => this.#stop.abort(this.#outer?.reason);

  async #renew(): Promise<void> {
    const { clock, log } = this.#stack;
    const { signal } = this.#ended;
    while (!this.signal.aborted) {
      await clock.sleep(PROGRESS_INTERVAL_MS, signal).catch(() => undefined);
      if (signal.aborted) return;
      const hasNews = this.#progress !== undefined && this.#progress !== this.record.progress;
      if (!hasNews && clock.nowMs() - this.record.updated_ms < RENEW_AFTER_MS) continue;
      await this.update({}).catch((error: unknown) => {
        log('warn', 'could not renew a lease', { job_id: this.record.id, cause: messageOf(error) });
      });
    }
  }

  #write(fields: Partial<JobRecord>): Promise<JobRecord> {
    const { state: bucket, clock } = this.#stack;
    return retryJobConflicts(bucket, this.record.id, async () => {
      const state = runningState(clock, this.#owner);
      const progress = this.#progress ?? this.record.progress;
      const saved = await saveJob(bucket, this.#job, { ...this.record, progress, state, ...fields });
      this.#job = saved ?? (await this.#stillHeld());
      return saved?.value ?? 'conflict';
    });
  }

  /** An earlier write of ours that seemed to fail may have been made, and then the job is still ours. */
  async #stillHeld(signal?: AbortSignal): Promise<StoredJob> {
    const current = await readJob(this.#stack.state, this.record.id, signal);
    if (current?.value.state.kind === 'running' && current.value.state.owner === this.#owner) return current;
    const lost = new LeaseLost(`The job ${this.record.id} was taken over.`);
    this.#stop.abort(lost);
    throw lost;
  }
}
