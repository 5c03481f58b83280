import type { Clock } from '@baler/store';

const MIN_READS_IN_FLIGHT = 4;
/** One burst of 503s is one signal, however many reads it hits. */
const CUT_INTERVAL_MS = 500;

/** Bounds a job's reads across its shards. Halves the bound when S3 says to slow down, and regains it slowly. */
export class ReadGate {
  readonly #clock: Clock;
  readonly #ceiling: number;
  readonly #waiting: (() => void)[] = [];
  #limit: number;
  #inFlight = 0;
  #lastCutMs = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock, ceiling: number) {
    this.#clock = clock;
    this.#ceiling = ceiling;
    this.#limit = ceiling;
  }

  async run<Result>(read: () => Promise<Result>): Promise<Result> {
    if (this.#inFlight < Math.floor(this.#limit)) this.#inFlight += 1;
    else await new Promise<void>((admit) => this.#waiting.push(admit));
    try {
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
    this.#lastCutMs = nowMs;
    this.#limit = Math.max(Math.min(MIN_READS_IN_FLIGHT, this.#ceiling), this.#limit / 2);
  };

  #admitWaiting(): void {
    while (this.#waiting.length > 0 && this.#inFlight < Math.floor(this.#limit)) {
      this.#inFlight += 1;
      this.#waiting.shift()?.();
    }
  }
}
