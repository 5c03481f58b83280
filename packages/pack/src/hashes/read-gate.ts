import type { Clock } from '@baler/store';

const MIN_READS_IN_FLIGHT = 4;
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

/** Bounds a process's reads. Halves the bound, and any pace, at S3's first word to slow down, and regains them slowly. */
export class ReadGate {
  readonly #clock: Clock;
  readonly #ceiling: number;
  readonly #pace: Pace | undefined;
  readonly #waiting: (() => void)[] = [];
  #limit: number;
  #inFlight = 0;
  #lastCutMs = Number.NEGATIVE_INFINITY;
  #gapAtLastCutMs = 0;
  #nextStartMs = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock, ceiling: number, pace?: Pace) {
    this.#clock = clock;
    this.#ceiling = ceiling;
    this.#pace = pace;
    this.#limit = ceiling;
  }

  async run<Result>(read: () => Promise<Result>): Promise<Result> {
    if (this.#inFlight < Math.floor(this.#limit)) this.#inFlight += 1;
    else await new Promise<void>((admit) => this.#waiting.push(admit));
    try {
      if (this.#pace) await this.#awaitTurn(this.#pace);
      const result = await read();
      this.#limit = Math.min(this.#ceiling, this.#limit + 1 / this.#limit);
      return result;
    } finally {
      this.#inFlight -= 1;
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

  #admitWaiting(): void {
    while (this.#waiting.length > 0 && this.#inFlight < Math.floor(this.#limit)) {
      this.#inFlight += 1;
      this.#waiting.shift()?.();
    }
  }
}
