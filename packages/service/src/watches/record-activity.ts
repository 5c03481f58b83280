import { type Folder, retryConflicts } from '@baler/store';
import type { Watch } from '../stack/stored-watches.ts';
import type { StateBucket } from '../state/state-bucket.ts';
import { folderId, folderKey, parkedKey, pendingKey, readFolder, saveFolder, type Window } from './window.ts';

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
export function recordActivity(state: StateBucket, activity: Activity): Promise<void> {
  const id = folderId(activity.watch, activity.folder);
  return retryConflicts(state, state.at(folderKey(id)), async () => {
    const stored = await readFolder(state, id);
    const { window, announced, generation: last = 0 } = stored?.value ?? {};
    const isPending = window !== undefined && !window.parked;
    const generation = isPending ? last : last + 1;
    if (!isPending) await state.write(pendingKey(id, generation));
    const next = {
      generation,
      window: widened(window, activity),
      announced: activity.announceAgain ? undefined : announced,
    };
    if (!(await saveFolder(state, id, stored, next))) return 'conflict';
    // A marker that stays is harmless: its readers check the record.
    return window?.parked ? state.delete([parkedKey(id, last)]).catch(() => undefined) : undefined;
  });
}

/** Has a sweeper look at the folder, as if the files of `window` had just been noted for it. */
export function wake(
  state: StateBucket,
  watch: Watch,
  { bucket, prefix }: Folder,
  window: Window,
): Promise<void> {
  const folder = { bucket, prefix };
  return recordActivity(state, {
    watch,
    folder,
    files: 0,
    firstMs: window.opened_ms,
    lastMs: window.last_activity_ms,
  });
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
