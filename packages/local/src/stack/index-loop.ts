import { type RunningStack, refreshIndexes } from '@baler/service';

/** Lets changes gather, as Lambda's batching window does. */
const LEAST_PAUSE_MS = 2000;
/** The jobs run on the same thread, so the indexes get at most a tenth of the time. */
const PAUSE_PER_MS_OF_WORK = 9;
/** Every bucket is looked at this often, and at the start: the built-in S3 does not tell of deletions. */
const ROUND_INTERVAL_MS = 60 * 60_000;

/** Does what the indexer's Lambda does. Whoever sees a registry change adds it to `changed`. */
export async function indexUntil(
  stack: RunningStack,
  changed: Set<string>,
  allBuckets: () => readonly string[],
  signal: AbortSignal,
): Promise<void> {
  const { clock } = stack;
  let nextRoundMs = 0;
  let workMs = 0;
  for (;;) {
    await clock.sleep(Math.max(LEAST_PAUSE_MS, workMs * PAUSE_PER_MS_OF_WORK), signal).catch(() => undefined);
    if (signal.aborted) return;
    const startMs = clock.nowMs();
    const isRound = startMs >= nextRoundMs;
    if (isRound) nextRoundMs = startMs + ROUND_INTERVAL_MS;
    const due = [...changed, ...(isRound ? allBuckets() : [])].filter(
      (bucket) => bucket !== stack.state.name,
    );
    changed.clear();
    for (const registry of await refreshIndexes(stack, due, signal)) changed.add(registry);
    workMs = clock.nowMs() - startMs;
  }
}
