import { backOff, displayFolder, type Folder, quote, withRetries } from '@baler/store';
import { writeMarker } from '../jobs/job-index.ts';
import type { RunningStack } from '../stack/running-stack.ts';
import type { Watch } from '../stack/stored-watches.ts';
import { folderId, parkedKey, pendingKey, readFolder, saveFolder, type Window } from './window.ts';

const MAX_SWAP_ATTEMPTS = 10;

/** What one batch of events says about one folder. */
export interface Activity {
  readonly watch: Watch;
  readonly folder: Folder;
  readonly files: number;
  readonly firstMs: number;
  readonly lastMs: number;
  /** The last announcement is known to have reached nobody. */
  readonly announceAgain?: boolean;
}

/** Once this returns, a sweeper is sure to look at the folder later. Safe to repeat. */
export async function recordActivity(stack: RunningStack, activity: Activity): Promise<void> {
  const id = folderId(activity.watch, activity.folder);
  for (let attempt = 1; attempt <= MAX_SWAP_ATTEMPTS; attempt += 1) {
    const stored = await readFolder(stack, id);
    const { window, announced, generation: last = 0 } = stored?.value ?? {};
    const isPending = window !== undefined && !window.parked;
    const generation = isPending ? last : last + 1;
    if (!isPending)
      await withRetries(stack.clock, undefined, () => writeMarker(stack, pendingKey(id, generation)));
    const next = {
      generation,
      window: widened(window, activity),
      announced: activity.announceAgain ? undefined : announced,
    };
    if (await saveFolder(stack, id, stored, next)) {
      // A marker that stays is harmless: its readers check the record.
      if (window?.parked)
        await stack.store.delete(stack.stateBucket, [parkedKey(id, last)]).catch(() => undefined);
      return;
    }
    await backOff(stack.clock, attempt);
  }
  throw new Error(`The record of ${quote(displayFolder(activity.folder))} kept changing.`);
}

function widened(window: Window | undefined, { watch, folder, files, firstMs, lastMs }: Activity): Window {
  return {
    watch_id: watch.id,
    ...folder,
    opened_ms: window?.opened_ms ?? firstMs,
    last_activity_ms: Math.max(window?.last_activity_ms ?? lastMs, lastMs),
    events: (window?.events ?? 0) + files,
    hold: window?.hold,
  };
}
