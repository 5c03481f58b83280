import { setTimeout } from 'node:timers/promises';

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

/** 96 bits as hex. For telling writers apart, not for secrets. */
export function randomToken(clock: Clock): string {
  const word = (): string =>
    Math.floor(clock.random() * 2 ** 32)
      .toString(16)
      .padStart(8, '0');
  return word() + word() + word();
}
