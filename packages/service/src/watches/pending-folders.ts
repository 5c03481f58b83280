import { displayFolder, inBatches } from '@baler/store';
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
  stack: StackParts<'config' | 'state'>,
  limit: number,
): Promise<PendingFolders> {
  const watches = await activeWatches(stack);
  const found = new Map<string, PendingFolder>();
  let markers = 0;
  let more = false;
  for await (const ids of inBatches(markedIds(stack.state), READ_CONCURRENCY)) {
    more = found.size > limit || markers >= MAX_MARKERS_READ;
    if (more) break;
    markers += ids.length;
    for (const stored of await Promise.all(ids.map((id) => readFolder(stack.state, id)))) {
      const window = stored?.value.window;
      const watch = window && ownerOf(window, watches);
      if (watch) found.set(displayFolder(window), viewOf(watch, window));
    }
  }
  const folders = [...found.values()].sort((a, b) => (a.folder < b.folder ? -1 : 1));
  return { folders: folders.slice(0, limit), more: more || folders.length > limit };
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

function viewOf(watch: Watch, window: Window): PendingFolder {
  const known = {
    folder: displayFolder(window),
    watch: watch.prefix,
    since: new Date(window.opened_ms).toISOString(),
    last_activity_at: new Date(window.last_activity_ms).toISOString(),
  };
  if (window.parked) return { ...known, waiting_for: 'sentinel' };
  const due_at = new Date(dueAtMs(watch, window)).toISOString();
  return { ...known, waiting_for: window.hold ? 'loop-test' : 'quiet', due_at };
}
