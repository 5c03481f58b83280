import { finishedPrefix, parseMarker, type StateBucket } from '@baler/service';
import type { Outcome, OutcomeRange, Outcomes } from './api-types.ts';

const OUTCOMES: readonly Outcome[] = ['created', 'unchanged', 'failed', 'ignored'];
/** Of each outcome: one listing. */
const MAX_COUNTED_JOBS = 1000;
const MINUTE_MS = 60_000;

const RANGES: Readonly<Record<OutcomeRange, { slots: number; slotMs: number }>> = {
  hour: { slots: 30, slotMs: 2 * MINUTE_MS },
  day: { slots: 24, slotMs: 60 * MINUTE_MS },
  month: { slots: 30, slotMs: 24 * 60 * MINUTE_MS },
};

/** Finished jobs by the time that they arrived, in slots that end now. It reads the index and no record. */
export async function countOutcomes(state: StateBucket, range: OutcomeRange): Promise<Outcomes> {
  const { slots: length, slotMs } = RANGES[range];
  const startMs = state.clock.nowMs() - length * slotMs;
  const slots = Array.from({ length }, (_, index) => ({
    start: new Date(startMs + index * slotMs).toISOString(),
    counts: { created: 0, unchanged: 0, failed: 0, ignored: 0 },
  }));
  const count = async (outcome: Outcome): Promise<Outcome[]> => {
    const prefix = finishedPrefix(outcome);
    const page = await state.page({ prefix, maxKeys: MAX_COUNTED_JOBS });
    for (const { createdMs } of page.objects.flatMap(({ key }) => parseMarker(prefix, key) ?? [])) {
      // A worker's clock may be ahead of this one.
      const slot = slots[Math.min(length - 1, Math.floor((createdMs - startMs) / slotMs))];
      if (!slot) return [];
      slot.counts[outcome] += 1;
    }
    return page.cursor === undefined ? [] : [outcome];
  };
  return { cut_short: (await Promise.all(OUTCOMES.map(count))).flat(), slots };
}
