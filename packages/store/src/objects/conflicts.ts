import { quote } from '../messages/wording.ts';
import { backOff } from '../ports/clock.ts';
import type { StoreContext } from '../ports/engine.ts';
import { displayObject, type ObjectLocation, StoreError, type WriteOptions } from '../ports/object-store.ts';

export const MAX_CONFLICTS = 10;

/**
 * Repeats a read and the conditional write that rests on it, for as long as someone else writes in between.
 * `attempt` must read afresh each time. `object` is what it writes.
 */
export async function retryConflicts<Result>(
  { clock, signal }: Pick<StoreContext, 'clock' | 'signal'>,
  object: ObjectLocation,
  attempt: () => Promise<Result | 'conflict'>,
): Promise<Result> {
  for (let conflicts = 1; conflicts <= MAX_CONFLICTS; conflicts += 1) {
    const result = await attempt();
    if (result !== 'conflict') return result;
    await backOff(clock, conflicts, signal);
  }
  throw new StoreError(
    'unavailable',
    object.bucket,
    `Every write of ${quote(displayObject(object))} conflicted.`,
  );
}

/** The condition of a write that replaces exactly what was seen, or creates what was seen to be absent. */
export function ifStill(seen: { readonly etag: string } | undefined): WriteOptions['condition'] {
  return seen ? { ifMatch: seen.etag } : { ifAbsent: true };
}
