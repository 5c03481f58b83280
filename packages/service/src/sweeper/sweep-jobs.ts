import { forEachConcurrently, inRuns, messageOf } from '@baler/store';
import { superviseExecution } from '../fan-out/execution.ts';
import { announce, type ClosingParts } from '../jobs/close-job.ts';
import { DIED, giveUp } from '../jobs/give-up.ts';
import { queuedState } from '../jobs/retry-job.ts';
import { MAX_JOB_ATTEMPTS } from '../settings/stack-config.ts';
import { resumeMessage } from '../sources/inbound.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { type Marker, OPEN_PREFIX, parseMarker, waitOf } from '../state/job-index.ts';
import { readJob, type StoredJob, saveJob } from '../state/job-record.ts';

const SWEEP_CONCURRENCY = 32;
/** Whoever ended a job has this long to announce it. */
const ANNOUNCE_GRACE_MS = 60_000;
/** Longer than SQS keeps a message, so nothing can still come to write the marker's record. */
const ORPHAN_MARKER_MS = 15 * 86_400_000;

type ListedMarker = Marker & { readonly modifiedMs: number };
type SweepParts = ClosingParts & StackParts<'queue' | 'stateMachine'>;

/**
 * Does for open jobs what they cannot do themselves: queues those that are due or whose worker died, and
 * announces outcomes that a crash kept quiet. Safe to overlap. Throws at the end if any job was left out.
 */
export async function sweepJobs(stack: SweepParts, signal?: AbortSignal): Promise<void> {
  let failures = 0;
  const sweepOrLog = (markers: [ListedMarker, ...ListedMarker[]]): Promise<void> =>
    sweepMarkers(stack, markers).catch((error: unknown) => {
      failures += 1;
      stack.log('error', 'could not sweep a job', { job_id: markers[0].jobId, cause: messageOf(error) });
    });
  const jobs = inRuns(openMarkers(stack, signal), ({ position }) => position);
  await forEachConcurrently(jobs, SWEEP_CONCURRENCY, sweepOrLog, signal);
  if (failures > 0) throw new Error(`${failures} open jobs could not be swept. The log names them.`);
}

async function* openMarkers(stack: SweepParts, signal?: AbortSignal): AsyncGenerator<ListedMarker> {
  for await (const { key, modifiedMs } of stack.state.list(OPEN_PREFIX, signal)) {
    const marker = parseMarker(OPEN_PREFIX, key);
    // A key of another shape may be a later release's marker.
    if (marker && (marker.name === undefined || marker.dueMs !== undefined)) yield { modifiedMs, ...marker };
  }
}

/** Takes all the markers of one job, and reads its record only if it does not wait. */
async function sweepMarkers(stack: SweepParts, markers: readonly ListedMarker[]): Promise<void> {
  const spent = new Set<Marker>(markers.filter(({ dueMs }) => dueMs !== undefined));
  for (const open of markers.filter(({ dueMs }) => dueMs === undefined)) {
    const wait = waitOf(open, markers, stack.clock.nowMs());
    if (wait) spent.delete(wait);
    else await sweepMarker(stack, open);
  }
  if (spent.size > 0) await stack.state.delete([...spent].map(({ key }) => key));
}

async function sweepMarker(stack: SweepParts, marker: ListedMarker): Promise<void> {
  const job = await readJob(stack.state, marker.jobId);
  const { key, generation, modifiedMs } = marker;
  if (job?.value.generation === generation && Math.floor(job.value.created_ms) === marker.createdMs)
    return sweepJob(stack, job);
  const isSuperseded = job !== undefined && job.value.generation >= generation;
  if (isSuperseded || stack.clock.nowMs() - modifiedMs > ORPHAN_MARKER_MS) await stack.state.delete([key]);
}

async function sweepJob(stack: SweepParts, job: StoredJob): Promise<void> {
  const { state, attempts, last_cause } = job.value;
  const nowMs = stack.clock.nowMs();
  if (state.kind === 'waiting') {
    if (state.due_ms <= nowMs) await queueAgain(stack, job, last_cause);
  } else if (state.kind === 'running' && state.execution) {
    // A worker beside a deployed stack cannot ask after an execution, and leaves it to the stack's own sweeper.
    if (stack.stateMachine) await superviseExecution(stack, stack.stateMachine, job, state.execution);
  } else if (state.kind === 'running') {
    if (state.expires_ms > nowMs) return;
    await (attempts < MAX_JOB_ATTEMPTS ? queueAgain(stack, job, DIED) : giveUp(stack, job, DIED));
  } else if (state.finished_ms + ANNOUNCE_GRACE_MS <= nowMs) {
    await announce(stack, job.value);
  }
}

/** Sends first: a crash in between then costs a redundant message, and not a delay. */
async function queueAgain(
  stack: StackParts<'state' | 'queue' | 'clock'>,
  job: StoredJob,
  last_cause: string | undefined,
): Promise<void> {
  await stack.queue.send(resumeMessage(job.value.id));
  await saveJob(stack.state, job, { ...job.value, last_cause, state: queuedState(stack.clock) });
}
