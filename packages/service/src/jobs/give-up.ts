import { failedResult, type JobResult } from '@baler/pack';
import { PackagingError } from '@baler/store';
import { type JobRecord, type StoredJob, saveJob } from '../state/job-record.ts';
import { type ClosingParts, finishedWith, reportEnd } from './close-job.ts';
import { clearWorkOfDeadRuns } from './work-area.ts';

export const DIED =
  'The worker stopped without a word, as it does when it is killed or runs out of time or memory.';

const MAX_CAUSE_CHARS = 2000;

/** As much of a failure's cause as a job's record keeps. */
export function keptCause(cause: string): string {
  return cause.slice(0, MAX_CAUSE_CHARS).toWellFormed();
}

export function retriesExhausted(job: JobRecord, lastCause: string): JobResult {
  const message = `Gave up after ${job.attempts} attempts. Once the cause is fixed, run "baler retry ${job.id}". The last cause: ${lastCause}`;
  return failedResult(new PackagingError('RetriesExhausted', message));
}

/** Fails a job that cannot do so itself, unless its record has changed. */
export async function giveUp(stack: ClosingParts, job: StoredJob, lastCause: string): Promise<void> {
  const result = retriesExhausted(job.value, lastCause);
  const saved = await saveJob(stack.state, job, {
    ...job.value,
    ...finishedWith(stack.clock, job.value, result),
  });
  if (!saved) return;
  await clearWorkOfDeadRuns(stack, saved);
  await reportEnd(stack, saved.value);
}
