import { forEachConcurrently, type ListedObject, messageOf } from '@baler/store';
import { activeWatches, type Watch, watchOver } from '../stack/stored-watches.ts';
import { leavePending, settleWindow, type WindowParts } from './settle-window.ts';
import { PENDING_PREFIX, parseFolderMarker, readFolder, saveFolder, type Window } from './window.ts';

const SWEEP_CONCURRENCY = 16;
/** Whoever wrote a marker has this long to open its window, and must otherwise start again. */
const OPENING_GRACE_MS = 5 * 60_000;

/** Announces the watched folders that are ready. Safe to overlap. Throws at the end if any was left out. */
export async function sweepWindows(stack: WindowParts, signal?: AbortSignal): Promise<void> {
  let watches: Promise<Watch[]> | undefined;
  const watchOf = async (window: Window): Promise<Watch | undefined> => {
    watches ??= activeWatches(stack);
    // A window may be newer than the list, so none is dropped without a fresh one.
    return ownerOf(window, await watches) ?? ownerOf(window, await activeWatches(stack));
  };
  let failures = 0;
  const markers = stack.state.list(PENDING_PREFIX, signal);
  const sweepOrLog = (marker: ListedObject, stop: AbortSignal): Promise<void> =>
    sweepMarker(stack, marker, watchOf, stop).catch((error: unknown) => {
      failures += 1;
      stack.log('error', 'could not sweep a watched folder', { marker: marker.key, cause: messageOf(error) });
    });
  await forEachConcurrently(markers, SWEEP_CONCURRENCY, sweepOrLog, signal);
  if (failures > 0) throw new Error(`${failures} watched folders could not be swept. The log says why.`);
}

/** Undefined once the window's watch has been removed. */
export function ownerOf(window: Window, watches: readonly Watch[]): Watch | undefined {
  const watch = watchOver(watches, window);
  return watch?.id === window.watch_id ? watch : undefined;
}

async function sweepMarker(
  stack: WindowParts,
  { key, modifiedMs }: ListedObject,
  watchOf: (window: Window) => Promise<Watch | undefined>,
  signal: AbortSignal,
): Promise<void> {
  const marker = parseFolderMarker(PENDING_PREFIX, key);
  if (!marker) return;
  const { id, generation } = marker;
  const stored = await readFolder(stack.state, id);
  const window = stored?.value.window;
  if (window && !window.parked && stored.value.generation === generation) {
    const watch = await watchOf(window);
    if (watch) await settleWindow(stack, watch, { id, stored, window }, signal);
    else await leavePending(stack.state, { id, stored, window }, undefined);
    return;
  }
  if ((stored?.value.generation ?? 0) < generation) {
    const isPending = window !== undefined && !window.parked;
    if (isPending || stack.clock.nowMs() - modifiedMs < OPENING_GRACE_MS) return;
    // Whoever wrote the marker may only be slow. With its generation used up it has to start again and write a
    // new marker, so that no window opens which the sweeper cannot find.
    if (!(await saveFolder(stack.state, id, stored, { ...stored?.value, generation }))) return;
  }
  await stack.state.delete([key]);
}
