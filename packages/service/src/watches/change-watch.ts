import { displayFolder, forEachConcurrently } from '@baler/store';
import type { Seen } from '../settings/changes.ts';
import type { StackParts } from '../stack/running-stack.ts';
import {
  addedWatch,
  forgetWatch,
  type SavedWatch,
  storeWatchChanges,
  type Watch,
} from '../stack/stored-watches.ts';
import { windowsOf } from './pending-folders.ts';
import { wake } from './record-activity.ts';

const WAKE_CONCURRENCY = 16;
const MAX_DROPPED_NAMED = 10_000;

type Parts = StackParts<'state' | 'config' | 'engine'>;

/** Its pending folders are judged by the new settings from the next sweep on. Safe to repeat. */
export async function changeWatch(
  stack: Parts,
  prefix: string,
  changes: unknown,
  unset: readonly string[] = [],
  seen: Seen = {},
): Promise<SavedWatch> {
  const watch = await storeWatchChanges(stack, prefix, changes, unset, seen);
  // No sweep looks at a folder that waits for its sentinel, which may just have been changed.
  await forEachConcurrently(windowsOf(stack.state, watch), WAKE_CONCURRENCY, async (window) => {
    if (window.parked) await wake(stack.state, watch, window, window);
  });
  return watch;
}

/** Its packages stay. `dropped` are the folders that were pending, which will not be packaged. */
export async function removeWatch(
  stack: Parts,
  prefix: string,
): Promise<Watch & { readonly dropped: string[] }> {
  const watch = await addedWatch(stack, prefix);
  const dropped = new Set<string>();
  for await (const window of windowsOf(stack.state, watch))
    if (dropped.add(displayFolder(window)).size === MAX_DROPPED_NAMED) break;
  await forgetWatch(stack, watch);
  return { ...watch, dropped: [...dropped].sort() };
}
