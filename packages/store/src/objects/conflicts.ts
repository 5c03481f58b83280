import { quote } from '../messages/wording.ts';
import { backOff } from '../ports/clock.ts';
import type { StoreContext } from '../ports/engine.ts';
import { displayObject, type ObjectLocation, StoreError, type WriteOptions } from '../ports/object-store.ts';

const MAX_CONFLICTS = 10;
/** Every conflict is someone else's success, so a long wait would only delay the last of the racers. */
const MAX_BACKOFF_STEP = 4;

/**
 * Repeats a read and the conditional write that rests on it, for as long as someone else writes in between.
 * `attempt` must read afresh each time. `object` is what it writes.
 */
export async function retryConflicts<Result>(
  { clock, signal }: Pick<StoreContext, 'clock' | 'signal'>,
  object: ObjectLocation,
  attempt: () => Promise<Result | 'conflict'>,
): Promise<Result> {
  for (let conflicts = 0; conflicts < MAX_CONFLICTS; conflicts += 1) {
    if (conflicts > 0) await backOff(clock, Math.min(conflicts, MAX_BACKOFF_STEP), signal);
    const result = await attempt();
    if (result !== 'conflict') return result;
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
