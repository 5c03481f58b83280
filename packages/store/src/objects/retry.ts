import type { Clock } from '../ports/clock.ts';
import { StoreError, type StoreErrorKind } from '../ports/object-store.ts';

export const MAX_REQUEST_ATTEMPTS = 6;
/** One more try makes the SDK fetch credentials afresh. Any further one only keeps a person waiting. */
const MAX_SIGN_IN_ATTEMPTS = 2;
const FIRST_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = 5000;
const TRANSIENT_KINDS: readonly StoreErrorKind[] = ['throttled', 'unavailable', 'signed-out'];

export function isTransient(error: unknown): error is StoreError {
  return error instanceof StoreError && TRANSIENT_KINDS.includes(error.kind);
}

/** `attempt` counts from 1, and is the one that failed. */
export function deservesRetry(error: unknown, attempt: number): boolean {
  if (!isTransient(error)) return false;
  return attempt < (error.kind === 'signed-out' ? MAX_SIGN_IN_ATTEMPTS : MAX_REQUEST_ATTEMPTS);
}

/** Jittered, so that those who collided once do not collide again. `attempt` counts from 1. */
export function backOff(clock: Clock, attempt: number, signal?: AbortSignal): Promise<void> {
  const ceilingMs = Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** (attempt - 1));
  return clock.sleep(ceilingMs * (0.25 + 0.75 * clock.random()), signal);
}

export async function withRetries<Result>(
  clock: Clock,
  signal: AbortSignal | undefined,
  request: () => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt += 1) {
    signal?.throwIfAborted();
    try {
      return await request();
    } catch (error) {
      if (!deservesRetry(error, attempt)) throw error;
    }
    await backOff(clock, attempt, signal);
  }
}
