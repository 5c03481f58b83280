import type { Clock } from '@baler/store';
import { Chance } from './chance.ts';
import { Violation } from './violation.ts';

const START_MS = Date.UTC(2026, 0, 1);
const MAX_STEPS = 200_000;

interface Timer {
  readonly atMs: number;
  action: (() => void) | undefined;
}

/** One program on one machine. Once it is killed, nothing that it waits for ever answers. */
export interface Process {
  readonly name: string;
  readonly clock: Clock;
  readonly isAlive: boolean;
  kill(): void;
}

export type Exit<Value> =
  | { readonly kind: 'returned'; readonly value: Value }
  | { readonly kind: 'threw'; readonly error: unknown }
  | { readonly kind: 'killed' };

/**
 * Virtual time. One timer fires at a time, and all the code that it wakes runs until it waits again, so the
 * seed alone decides the order of everything.
 */
export class World {
  readonly chance: Chance;
  /** How often each notable thing happened, to show that a batch reached it. */
  readonly tally: Record<string, number> = {};
  readonly trace: string[] = [];
  nowMs = START_MS;
  /** Orders what happens within one millisecond. */
  step = 0;
  readonly #isTraced: boolean;
  /** Latest first. */
  readonly #timers: Timer[] = [];
  readonly #actors = new Set<{ name: string }>();
  readonly #errors: unknown[] = [];

  constructor(seed: number, isTraced = false) {
    this.chance = new Chance(seed);
    this.#isTraced = isTraced;
  }

  note(who: string, what: string): void {
    if (this.#isTraced) this.trace.push(`${((this.nowMs - START_MS) / 1000).toFixed(3)}s ${who}: ${what}`);
  }

  count(what: string): void {
    this.tally[what] = (this.tally[what] ?? 0) + 1;
  }

  /** Returns a way to cancel. */
  after(delayMs: number, action: () => void): () => void {
    const timer: Timer = { atMs: this.nowMs + Math.max(0, Math.ceil(delayMs)), action };
    this.#timers.splice(this.#timers.findLastIndex(({ atMs }) => atMs > timer.atMs) + 1, 0, timer);
    return () => {
      timer.action = undefined;
    };
  }

  wait(delayMs: number): Promise<void> {
    return new Promise((resolve) => this.after(delayMs, resolve));
  }

  /** Starts a part of the scenario itself. It must end, and if it throws the run fails. */
  act(name: string, script: () => Promise<void>): void {
    const actor = { name };
    this.#actors.add(actor);
    script().then(
      () => this.#actors.delete(actor),
      (error) => this.#errors.push(error),
    );
  }

  /** Runs the product's code as a process whose clock is `skewMs` off. */
  spawn<Value>(
    name: string,
    skewMs: number,
    main: (process: Process) => Promise<Value>,
  ): Promise<Exit<Value>> {
    return new Promise((exit) => {
      const process = {
        name,
        isAlive: true,
        kill: () => {
          process.isAlive = false;
          this.note(name, 'is killed');
          exit({ kind: 'killed' });
        },
        clock: this.#clock(skewMs, () => process.isAlive),
      };
      main(process).then(
        (value) => exit({ kind: 'returned', value }),
        (error) => exit({ kind: 'threw', error }),
      );
    });
  }

  /** Runs until nothing is left to happen. More can be started afterwards. */
  async runToRest(): Promise<void> {
    for (;;) {
      await promisesSettled();
      if (this.#errors.length > 0) throw this.#errors[0];
      let timer = this.#timers.pop();
      while (timer && !timer.action) timer = this.#timers.pop();
      if (!timer) break;
      if (++this.step > MAX_STEPS) throw new Violation('ends', `Still busy after ${MAX_STEPS} steps.`);
      this.nowMs = timer.atMs;
      timer.action?.();
    }
    const [stuck] = this.#actors;
    if (stuck) throw new Violation('ends', `${stuck.name} waits for something that will never happen.`);
  }

  #clock(skewMs: number, isAlive: () => boolean): Clock {
    return {
      nowMs: () => this.nowMs + skewMs,
      random: () => this.chance.next(),
      sleep: (durationMs, signal) =>
        new Promise((resolve, reject) => {
          signal?.throwIfAborted();
          const cancel = this.after(durationMs, () => {
            signal?.removeEventListener('abort', abort);
            if (isAlive()) resolve();
          });
          const abort = () => {
            cancel();
            if (isAlive()) reject(signal?.reason);
          };
          signal?.addEventListener('abort', abort, { once: true });
        }),
    };
  }
}

/** A tick that a promise callback schedules runs only when no other promise callback is left. */
function promisesSettled(): Promise<void> {
  return new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
}
