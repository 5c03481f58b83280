import type { Packing } from '../packing/packing.ts';
import { HashIndex } from './hash-index.ts';
import type { HashRow } from './hash-row.ts';

/** Saves hashes soon after they are made, so that a killed job does not read the same bytes again. */
export class Checkpoints {
  readonly #packing: Packing;
  readonly #index: HashIndex;
  readonly #stopped = new AbortController();
  #unsaved: HashRow[] = [];
  #scheduled: Promise<void> | undefined;

  constructor(packing: Packing) {
    this.#packing = packing;
    this.#index = new HashIndex(packing);
  }

  add(row: HashRow): void {
    this.#unsaved.push(row);
    this.#scheduled ??= this.#saveWhileThereAreRows();
  }

  /** Ends the schedule, and waits for a save that is under way. */
  async stop(): Promise<void> {
    this.#stopped.abort();
    await this.#scheduled;
  }

  /** Never throws: a lost checkpoint costs time, and must not hide why a job is stopping. */
  async save(): Promise<void> {
    const rows = this.#unsaved;
    this.#unsaved = [];
    if (rows.length > 0) await this.#index.checkpoint(rows).catch(() => undefined);
  }

  async #saveWhileThereAreRows(): Promise<void> {
    const { signal } = this.#stopped;
    do {
      await this.#packing.clock
        .sleep(this.#packing.tuning.checkpointIntervalMs, signal)
        .catch(() => undefined);
      if (signal.aborted) return;
      await this.save();
    } while (this.#unsaved.length > 0);
    this.#scheduled = undefined;
  }
}
