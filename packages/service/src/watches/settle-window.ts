import { displayFolder, type Folder, type OutgoingEvent, quote, retryConflicts } from '@baler/store';
import { envelopeOf } from '../events/event-router.ts';
import { tripBreaker } from '../jobs/breaker.ts';
import { askedByEvent, packageFor } from '../rules/compose.ts';
import { foldersAtDepth } from '../rules/find-folders.ts';
import { depthOf } from '../settings/prefix.ts';
import { BALER_EMITTER, OBJECTS_READY, WATCH_TRIGGER } from '../sources/trigger.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { activeRecipes } from '../stack/stored-recipes.ts';
import { activeWatches, type Watch, watchOver } from '../stack/stored-watches.ts';
import type { StateBucket } from '../state/state-bucket.ts';
import { testForEcho } from './echo-test.ts';
import { wake } from './record-activity.ts';
import { type Survey, surveyFolder } from './survey.ts';
import { lacksSentinel } from './watched-files.ts';
import {
  type Announcement,
  dueAtMs,
  folderKey,
  parkedKey,
  pendingKey,
  quietAtMs,
  readFolder,
  type StoredFolder,
  saveFolder,
  type Window,
} from './window.ts';

export type WindowParts = StackParts<'config' | 'state' | 'engine' | 'clock' | 'queue' | 'events' | 'log'>;

/** A pending window, as one sweeper read it. Every change is made against `stored`, so none hides a later event. */
export interface Pending {
  readonly id: string;
  readonly stored: StoredFolder;
  readonly window: Window;
}

/** Announces the folder if it is ready. Events lag and repeat, so they only say when to ask S3. */
export async function settleWindow(
  stack: WindowParts,
  watch: Watch,
  pending: Pending,
  signal: AbortSignal,
): Promise<void> {
  const nowMs = stack.clock.nowMs();
  const { announced } = pending.stored.value;
  if (depthOf(pending.window.prefix) !== watch.depth) return refile(stack, watch, pending, signal);
  if (dueAtMs(watch, pending.window) > nowMs) return;
  if (await lacksSentinel(stack.engine.store, watch, pending.window)) {
    if (quietAtMs(watch, pending.window) <= nowMs) await park(stack, watch, pending);
    return;
  }
  const survey = await surveyFolder({ ...stack.engine, signal }, watch, pending.window, announced);
  if (survey.isEmpty || survey.fingerprint === announced?.fingerprint) {
    await leavePending(stack.state, pending, undefined);
    return;
  }
  const last_activity_ms = Math.max(pending.window.last_activity_ms, survey.newestMs);
  const window = {
    ...pending.window,
    last_activity_ms,
    events: Math.min(pending.window.events, survey.newFiles),
  };
  if (dueAtMs(watch, window) > nowMs) await keepPending(stack.state, pending, window);
  else await announceUnlessLooping(stack, watch, { ...pending, window }, survey);
}

/** Closes the window, or leaves `window` in its place, unswept. False if the record has changed. */
export async function leavePending(
  state: StateBucket,
  { id, stored }: Pending,
  window: Window | undefined,
  announced = stored.value.announced,
): Promise<boolean> {
  const { generation } = stored.value;
  if (!(await saveFolder(state, id, stored, { generation, window, announced }))) return false;
  await state.delete([pendingKey(id, generation)]);
  return true;
}

async function keepPending(state: StateBucket, { id, stored }: Pending, window: Window): Promise<void> {
  await saveFolder(state, id, stored, { ...stored.value, window });
}

/** The sentinel's own event will wake it. */
async function park(stack: WindowParts, watch: Watch, pending: Pending): Promise<void> {
  const { state } = stack;
  await state.write(parkedKey(pending.id, pending.stored.value.generation));
  await leavePending(state, pending, { ...pending.window, parked: true });
  // Someone may have changed the watch during this sweep, and found nothing parked to wake.
  const now = watchOver(await activeWatches(stack), pending.window);
  if (now?.id === watch.id && (now.sentinel !== watch.sentinel || now.depth !== watch.depth))
    await wake(state, now, pending.window, pending.window);
}

/** The watch's depth has changed. The folders that now hold the window's files wait in its place. */
async function refile(
  stack: WindowParts,
  watch: Watch,
  pending: Pending,
  signal: AbortSignal,
): Promise<void> {
  const { bucket, prefix } = pending.window;
  const root = { bucket, prefix: prefix.split(/(?<=\/)/, watch.depth).join('') };
  for await (const folder of foldersAtDepth({ ...stack.engine, signal }, root, watch.depth))
    await wake(stack.state, watch, folder, pending.window);
  await leavePending(stack.state, pending, undefined);
}

/** Announces first: a crash before the window closes then costs a repeated event, and never the folder. */
async function announceUnlessLooping(
  stack: WindowParts,
  watch: Watch,
  pending: Pending,
  survey: Survey,
): Promise<void> {
  const { window } = pending;
  const { fingerprint, files, newestMs } = survey;
  const nowMs = stack.clock.nowMs();
  const limit = watch.announce_only ? Number.POSITIVE_INFINITY : stack.config.breaker.echoes;
  const verdict = testForEcho(window, pending.stored.value.announced, { fingerprint, nowMs, limit });
  if (verdict.kind === 'hold') return keepPending(stack.state, pending, { ...window, hold: verdict.hold });

  if (verdict.kind === 'loop') await stopLoop(stack, watch, window, verdict.echoes);
  else await stack.events.put([readyEvent(window)]);
  stack.log('info', 'folder is ready', { folder: displayFolder(window), files });
  const { echoes, period_ms } = verdict.kind === 'loop' ? { echoes: 0, period_ms: 0 } : verdict;
  const announced = { at_ms: nowMs, fingerprint, files, newest_ms: newestMs, echoes, period_ms };
  if (!(await leavePending(stack.state, pending, undefined, announced)))
    await startNextWindow(stack.state, pending, announced);
}

/** Events came during the announcement. They begin the next window, which would otherwise be due at once. */
function startNextWindow(
  state: StateBucket,
  { id, stored: seen }: Pending,
  announced: Announcement,
): Promise<void> {
  return retryConflicts(state, state.at(folderKey(id)), async () => {
    const stored = await readFolder(state, id);
    const window = stored?.value.window;
    if (!window || stored.value.announced?.at_ms !== seen.value.announced?.at_ms) return undefined;
    const events = Math.max(0, window.events - (seen.value.window?.events ?? 0));
    const next = { ...window, opened_ms: announced.at_ms, events, hold: undefined };
    return (await saveFolder(state, id, stored, { ...stored.value, window: next, announced }))
      ? undefined
      : 'conflict';
  });
}

/** Goes past the bus, where the event could feed the loop, to a job that fails with the reason. */
async function stopLoop(stack: WindowParts, watch: Watch, folder: Folder, echoes: number): Promise<void> {
  // The other triggers have no say in the name, and asking them can take the right to read files.
  const asked = askedByEvent({ kind: 'chosen', folder, defaults: watch.defaults }, WATCH_TRIGGER);
  const pkg = packageFor(await activeRecipes(stack), asked);
  const reason =
    `${quote(displayFolder(folder))} changed right after each of its last ${echoes} announcements, ` +
    'and never while one was held back';
  // A job that gets no name fails by itself.
  if (pkg) await tripBreaker(stack.state, pkg, reason);
  await stack.queue.send(JSON.stringify(envelopeOf(readyEvent(folder), stack.clock.nowMs())));
}

function readyEvent({ bucket, prefix }: Folder): OutgoingEvent {
  return { source: BALER_EMITTER, detailType: OBJECTS_READY, detail: { version: '0.1', bucket, prefix } };
}
