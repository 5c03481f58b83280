import { inferPackageName } from '@baler/manifest';
import { parseRequest } from '@baler/pack';
import {
  backOff,
  displayFolder,
  type Folder,
  MAX_REQUEST_ATTEMPTS,
  type OutgoingEvent,
  quote,
} from '@baler/store';
import { envelopeOf } from '../events/event-router.ts';
import { tripBreaker } from '../jobs/breaker.ts';
import { EVENT_SOURCE } from '../jobs/close-job.ts';
import { writeMarker } from '../jobs/job-index.ts';
import { requestBody } from '../sources/request-defaults.ts';
import type { RunningStack } from '../stack/running-stack.ts';
import type { Watch } from '../stack/stored-watches.ts';
import { testForEcho } from './echo-test.ts';
import { OBJECTS_READY } from './rules.ts';
import { type Survey, surveyFolder } from './survey.ts';
import { lacksSentinel } from './watched-files.ts';
import {
  type Announcement,
  dueAtMs,
  parkedKey,
  pendingKey,
  quietAtMs,
  readFolder,
  type StoredFolder,
  saveFolder,
  type Window,
} from './window.ts';

/** A pending window, as one sweeper read it. Every change is made against `stored`, so none hides a later event. */
export interface Pending {
  readonly id: string;
  readonly stored: StoredFolder;
  readonly window: Window;
}

/** Announces the folder if it is ready. Events lag and repeat, so they only say when to ask S3. */
export async function settleWindow(
  stack: RunningStack,
  watch: Watch,
  pending: Pending,
  signal: AbortSignal,
): Promise<void> {
  const nowMs = stack.clock.nowMs();
  const { announced } = pending.stored.value;
  if (dueAtMs(watch, pending.window) > nowMs) return;
  if (await lacksSentinel(stack, watch, pending.window)) {
    if (quietAtMs(watch, pending.window) <= nowMs) await park(stack, pending);
    return;
  }
  const survey = await surveyFolder(stack, watch, pending.window, announced, signal);
  if (survey.isEmpty || survey.fingerprint === announced?.fingerprint) {
    await leavePending(stack, pending, undefined);
    return;
  }
  const last_activity_ms = Math.max(pending.window.last_activity_ms, survey.newestMs);
  const window = {
    ...pending.window,
    last_activity_ms,
    events: Math.min(pending.window.events, survey.newFiles),
  };
  if (dueAtMs(watch, window) > nowMs) await keepPending(stack, pending, window);
  else await announceUnlessLooping(stack, watch, { ...pending, window }, survey);
}

/** Closes the window, or leaves `window` in its place, unswept. False if the record has changed. */
export async function leavePending(
  stack: RunningStack,
  { id, stored }: Pending,
  window: Window | undefined,
  announced = stored.value.announced,
): Promise<boolean> {
  const { generation } = stored.value;
  if (!(await saveFolder(stack, id, stored, { generation, window, announced }))) return false;
  await stack.store.delete(stack.stateBucket, [pendingKey(id, generation)]);
  return true;
}

async function keepPending(stack: RunningStack, { id, stored }: Pending, window: Window): Promise<void> {
  await saveFolder(stack, id, stored, { ...stored.value, window });
}

/** The sentinel's own event will wake it. */
async function park(stack: RunningStack, pending: Pending): Promise<void> {
  await writeMarker(stack, parkedKey(pending.id, pending.stored.value.generation));
  await leavePending(stack, pending, { ...pending.window, parked: true });
}

/** Announces first: a crash before the window closes then costs a repeated event, and never the folder. */
async function announceUnlessLooping(
  stack: RunningStack,
  watch: Watch,
  pending: Pending,
  survey: Survey,
): Promise<void> {
  const { window } = pending;
  const { fingerprint, files, newestMs } = survey;
  const nowMs = stack.clock.nowMs();
  const limit = watch.announce_only ? Number.POSITIVE_INFINITY : stack.config.breaker.echoes;
  const verdict = testForEcho(window, pending.stored.value.announced, { fingerprint, nowMs, limit });
  if (verdict.kind === 'hold') return keepPending(stack, pending, { ...window, hold: verdict.hold });

  if (verdict.kind === 'loop') await stopLoop(stack, watch, window, verdict.echoes);
  else await stack.events.put([readyEvent(window)]);
  stack.log('info', 'folder is ready', { folder: displayFolder(window), files });
  const { echoes, period_ms } = verdict.kind === 'loop' ? { echoes: 0, period_ms: 0 } : verdict;
  const announced = { at_ms: nowMs, fingerprint, files, newest_ms: newestMs, echoes, period_ms };
  if (!(await leavePending(stack, pending, undefined, announced)))
    await startNextWindow(stack, pending, announced);
}

/** Events came during the announcement. They begin the next window, which would otherwise be due at once. */
async function startNextWindow(
  stack: RunningStack,
  { id, stored: seen }: Pending,
  announced: Announcement,
): Promise<void> {
  for (let attempt = 1; attempt <= MAX_REQUEST_ATTEMPTS; attempt += 1) {
    const stored = await readFolder(stack, id);
    const window = stored?.value.window;
    if (!window || stored.value.announced?.at_ms !== seen.value.announced?.at_ms) return;
    const events = Math.max(0, window.events - (seen.value.window?.events ?? 0));
    const next = { ...window, opened_ms: announced.at_ms, events, hold: undefined };
    if (await saveFolder(stack, id, stored, { ...stored.value, window: next, announced })) return;
    await backOff(stack.clock, attempt);
  }
}

/** Goes past the bus, where the event could feed the loop, to a job that fails with the reason. */
async function stopLoop(stack: RunningStack, watch: Watch, folder: Folder, echoes: number): Promise<void> {
  const { registry = folder.bucket } = parseRequest(requestBody(folder, watch.defaults));
  const reason =
    `${quote(displayFolder(folder))} changed right after each of its last ${echoes} announcements, ` +
    'and never while one was held back';
  await tripBreaker(stack, { registry, name: inferPackageName(folder.prefix) }, reason);
  await stack.queue.send(JSON.stringify(envelopeOf(readyEvent(folder), stack.clock.nowMs())));
}

function readyEvent({ bucket, prefix }: Folder): OutgoingEvent {
  return { source: EVENT_SOURCE, detailType: OBJECTS_READY, detail: { version: '0.1', bucket, prefix } };
}
