import { setImmediate } from 'node:timers/promises';
import type { Clock } from '@baler/store';

export interface TestClock extends Clock {
  advance(seconds: number): void;
}

/** Stands still until told, and sleeps for one turn of the event loop. */
export function testClock(startMs = Date.UTC(2026, 0, 1)): TestClock {
  let nowMs = startMs;
  let state = 0x2545f491;
  return {
    nowMs: () => nowMs,
    advance(seconds) {
      nowMs += seconds * 1000;
    },
    sleep: (_durationMs, signal) => setImmediate(undefined, signal && { signal }),
    random() {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      return (state >>> 0) / 2 ** 32;
    },
  };
}
