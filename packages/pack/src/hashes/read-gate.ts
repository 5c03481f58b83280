import type { Clock, ObjectStore, StoreContext } from '@baler/store';

/** Every gate may always have this many, so that a small job never waits for a large one. */
const MIN_READS_IN_FLIGHT = 4;
/**
 * Shared evenly by the gates of one store. With every gate's minimum on top, it leaves a third of the store's
 * connections free for job records, listings and commits.
 */
export const SHARED_READS_IN_FLIGHT = 256;
/** One burst of 503s is one signal, however many reads it hits. */
const CUT_INTERVAL_MS = 500;
/** How long a pace takes to make up for one cut. */
const PACE_RECOVERY_MS = 5000;

/** Spaces out the starts of reads, for a reader that shares S3's rate with others. */
export interface Pace {
  readonly gapMs: number;
  /** However much S3 asks to slow down. */
  readonly maxGapMs: number;
  readonly signal: AbortSignal | undefined;
}

interface Traffic {
  reads: number;
  busyGates: number;
}

const trafficOfStores = new WeakMap<ObjectStore, Traffic>();

/** Bounds a job's reads. Halves the bound, and any pace, at S3's first word to slow down, and regains them slowly. */
export class ReadGate {
  readonly #clock: Clock;
  readonly #traffic: Traffic;
  readonly #ceiling: number;
  readonly #pace: Pace | undefined;
  readonly #waiting: (() => void)[] = [];
  #limit: number;
  #inFlight = 0;
  #lastCutMs = Number.NEGATIVE_INFINITY;
  #gapAtLastCutMs = 0;
  #nextStartMs = Number.NEGATIVE_INFINITY;

  constructor({ store, clock }: StoreContext, ceiling: number, pace?: Pace) {
    this.#clock = clock;
    this.#traffic = trafficOfStores.get(store) ?? { reads: 0, busyGates: 0 };
    trafficOfStores.set(store, this.#traffic);
    this.#ceiling = ceiling;
    this.#pace = pace;
    this.#limit = ceiling;
  }

  async run<Result>(read: () => Promise<Result>): Promise<Result> {
    if (this.#hasRoom()) this.#count(1);
    else await new Promise<void>((admit) => this.#waiting.push(admit));
    try {
      if (this.#pace) await this.#awaitTurn(this.#pace);
      const result = await read();
      this.#limit = Math.min(this.#ceiling, this.#limit + 1 / this.#limit);
      return result;
    } finally {
      this.#count(-1);
      this.#admitWaiting();
    }
  }

  readonly slowDown = (): void => {
    const nowMs = this.#clock.nowMs();
    if (nowMs - this.#lastCutMs < CUT_INTERVAL_MS) return;
    if (this.#pace) this.#gapAtLastCutMs = 2 * this.#gapMs(this.#pace, nowMs);
    this.#lastCutMs = nowMs;
    this.#limit = Math.max(Math.min(MIN_READS_IN_FLIGHT, this.#ceiling), this.#limit / 2);
  };

  #gapMs({ gapMs, maxGapMs }: Pace, nowMs: number): number {
    const slowedMs = this.#gapAtLastCutMs / 2 ** ((nowMs - this.#lastCutMs) / PACE_RECOVERY_MS);
    return Math.min(maxGapMs, Math.max(gapMs, slowedMs));
  }

  async #awaitTurn(pace: Pace): Promise<void> {
    const nowMs = this.#clock.nowMs();
    const startMs = Math.max(nowMs, this.#nextStartMs);
    this.#nextStartMs = startMs + this.#gapMs(pace, nowMs);
    if (startMs > nowMs) await this.#clock.sleep(Math.ceil(startMs - nowMs), pace.signal);
  }

  #hasRoom(): boolean {
    if (this.#inFlight >= Math.floor(this.#limit)) return false;
    const { reads, busyGates } = this.#traffic;
    const hasShare = reads < SHARED_READS_IN_FLIGHT && this.#inFlight * busyGates < SHARED_READS_IN_FLIGHT;
    return hasShare || this.#inFlight < MIN_READS_IN_FLIGHT;
  }

  #count(change: 1 | -1): void {
    this.#traffic.busyGates += Math.sign(this.#inFlight + change) - Math.sign(this.#inFlight);
    this.#traffic.reads += change;
    this.#inFlight += change;
  }

  #admitWaiting(): void {
    while (this.#waiting.length > 0 && this.#hasRoom()) {
      this.#count(1);
      this.#waiting.shift()?.();
    }
  }
}
