import { setTimeout } from 'node:timers/promises';

const FIRST_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = 5000;

/** Time and chance, handed to the engine so that a test can replay a schedule exactly. */
export interface Clock {
  nowMs(): number;
  sleep(durationMs: number, signal?: AbortSignal): Promise<void>;
  /** In [0, 1). */
  random(): number;
}

export const systemClock: Clock = {
  nowMs: () => Date.now(),
  sleep: (durationMs, signal) => setTimeout(durationMs, undefined, signal && { signal }),
  random: () => Math.random(),
};

/** Jittered, so that those who collided once do not collide again. `attempt` counts from 1. */
export function backOff(clock: Clock, attempt: number, signal?: AbortSignal): Promise<void> {
  const ceilingMs = Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** (attempt - 1));
  return clock.sleep(ceilingMs * (0.25 + 0.75 * clock.random()), signal);
}

/** 96 bits as hex. For telling writers apart, not for secrets. */
export function randomToken(clock: Clock): string {
  const word = (): string =>
    Math.floor(clock.random() * 2 ** 32)
      .toString(16)
      .padStart(8, '0');
  return word() + word() + word();
}
