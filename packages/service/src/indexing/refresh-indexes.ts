import { updateIndex } from '@baler/registry/search';
import { asPermanent, messageOf, randomToken } from '@baler/store';
import * as z from 'zod';
import type { StackParts } from '../stack/running-stack.ts';

/** From the schedule, or from `indexRule`. */
const indexMessage = z.union([
  z.object({ registries: z.array(z.string()) }).transform(({ registries }) => registries),
  z
    .object({ detail: z.object({ bucket: z.object({ name: z.string() }) }) })
    .transform(({ detail }) => [detail.bucket.name]),
]);

/** The registries that a message of the indexer's queue is about. None, for one that no rule of ours sent. */
export function registriesIn(body: string): string[] {
  try {
    return indexMessage.parse(JSON.parse(body));
  } catch {
    return [];
  }
}

/** Updates each registry's search index, and gives those that are worth another try. One's fault does not stop the rest. */
export async function refreshIndexes(
  { engine, log }: StackParts<'engine' | 'log'>,
  registries: Iterable<string>,
  signal: AbortSignal,
): Promise<Set<string>> {
  const unfinished = new Set<string>();
  // In a fixed order, one that always uses up the time would keep those behind it waiting for ever.
  const drawn = [...new Set(registries)].map((registry) => ({ registry, lot: randomToken(engine.clock) }));
  for (const { registry } of drawn.sort((a, b) => (a.lot < b.lot ? -1 : 1))) {
    try {
      const { status, manifests_read, unreadable } = await updateIndex({ ...engine, signal }, registry);
      if (status === 'updated') log('info', 'search index updated', { registry, manifests_read, unreadable });
    } catch (error) {
      if (!asPermanent(error)) unfinished.add(registry);
      const isShutdown = signal.aborted && signal.reason?.name !== 'TimeoutError';
      if (!isShutdown) log('warn', 'the search index is behind', { registry, cause: messageOf(error) });
    }
  }
  return unfinished;
}
