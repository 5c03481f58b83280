import { displayFolder, ignoreStoreError, inBatches, type StoreContext } from '@baler/store';
import pMap from 'p-map';
import { holds } from '../sources/event-source.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { activeWatches, type Watch } from '../stack/stored-watches.ts';
import type { StateBucket } from '../state/state-bucket.ts';
import { ownerOf } from './sweep-windows.ts';
import {
  dueAtMs,
  PARKED_PREFIX,
  PENDING_PREFIX,
  parseFolderMarker,
  readFolder,
  type Window,
} from './window.ts';

const READ_CONCURRENCY = 50;
/** Markers of removed watches show nothing, so the limit on folders alone would not bound the reads. */
const MAX_MARKERS_READ = 5000;

/** A folder with files that have not been announced. Times are ISO 8601. */
export interface PendingFolder {
  readonly folder: string;
  /** Its watch's prefix. */
  readonly watch: string;
  readonly waiting_for: 'quiet' | 'sentinel' | 'loop-test';
  /** The file that it waits for, if it does. */
  readonly sentinel?: string | undefined;
  readonly since: string;
  readonly last_activity_at: string;
  /** When it is next looked at, if no more files come. */
  readonly due_at?: string;
}

export interface PendingFolders {
  readonly folders: readonly PendingFolder[];
  readonly more: boolean;
}

export async function pendingFolders(
  stack: StackParts<'config' | 'state' | 'engine'>,
  limit: number,
): Promise<PendingFolders> {
  const watches = await activeWatches(stack);
  const found = new Map<string, readonly [Watch, Window]>();
  let markers = 0;
  let more = false;
  for await (const ids of inBatches(markedIds(stack.state), READ_CONCURRENCY)) {
    more = found.size > limit || markers >= MAX_MARKERS_READ;
    if (more) break;
    markers += ids.length;
    for (const stored of await Promise.all(ids.map((id) => readFolder(stack.state, id)))) {
      const window = stored?.value.window;
      const watch = window && ownerOf(window, watches);
      if (watch) found.set(displayFolder(window), [watch, window]);
    }
  }
  const shown = [...found].sort(([a], [b]) => (a < b ? -1 : 1)).slice(0, limit);
  const folders = await pMap(shown, ([, [watch, window]]) => viewOf(stack.engine, watch, window), {
    concurrency: READ_CONCURRENCY,
  });
  return { folders, more: more || found.size > limit };
}

/** Every folder that the watch is waiting on. One that is just being parked can come twice. */
export async function* windowsOf(state: StateBucket, watch: Watch): AsyncGenerator<Window> {
  for await (const ids of inBatches(markedIds(state), READ_CONCURRENCY)) {
    for (const stored of await Promise.all(ids.map((id) => readFolder(state, id))))
      if (stored?.value.window?.watch_id === watch.id) yield stored.value.window;
  }
}

async function* markedIds(state: StateBucket): AsyncGenerator<string> {
  for (const prefix of [PENDING_PREFIX, PARKED_PREFIX]) {
    for await (const { key } of state.list(prefix)) {
      const marker = parseFolderMarker(prefix, key);
      if (marker) yield marker.id;
    }
  }
}

async function viewOf(context: StoreContext, watch: Watch, window: Window): Promise<PendingFolder> {
  const { sentinel } = watch;
  const known = {
    folder: displayFolder(window),
    watch: watch.prefix,
    since: new Date(window.opened_ms).toISOString(),
    last_activity_at: new Date(window.last_activity_ms).toISOString(),
  };
  // A sweep parks a folder only once it is quiet, and people want to know before that what it lacks.
  if (
    window.parked ||
    (sentinel && (await holds(context, window, sentinel).catch(ignoreStoreError)) === false)
  )
    return { ...known, waiting_for: 'sentinel', sentinel };
  const due_at = new Date(dueAtMs(watch, window)).toISOString();
  return { ...known, waiting_for: window.hold ? 'loop-test' : 'quiet', due_at };
}
