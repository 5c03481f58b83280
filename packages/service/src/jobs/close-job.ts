import type { JobResult } from '@baler/pack';
import { type Clock, messageOf, type OutgoingEvent } from '@baler/store';
import type { StackConfig } from '../settings/stack-config.ts';
import { BALER_EMITTER } from '../sources/trigger.ts';
import type { Metric, StackParts } from '../stack/running-stack.ts';
import { finishedMarkerKey, openMarkerKey, unreportedMarkerKey } from '../state/job-index.ts';
import { type JobRecord, statusOf } from '../state/job-record.ts';
import { fitResult } from './fit-result.ts';

const OUTCOME_METRICS: Readonly<Record<JobResult['status'], Metric>> = {
  created: 'JobsCreated',
  unchanged: 'JobsUnchanged',
  failed: 'JobsFailed',
};

/** What it takes to end a job and say so. */
export type ClosingParts = StackParts<'config' | 'state' | 'clock' | 'events' | 'log' | 'count' | 'onJobEnd'>;

/** The fields that end a job with this result. */
export function finishedWith(
  clock: Clock,
  job: JobRecord,
  result: JobResult,
): Pick<JobRecord, 'state' | 'registry' | 'name'> {
  const { registry = job.registry, name = job.name } = result;
  const state = {
    kind: 'finished',
    finished_ms: clock.nowMs(),
    result: fitResult({ ...result, registry, name } as JobResult),
  } as const;
  return { registry, name, state };
}

/** For whoever saved a job as ended. If the announcement fails, the open marker stays and the sweeper makes it. */
export async function reportEnd(stack: ClosingParts, job: JobRecord): Promise<void> {
  logEnd(stack, job);
  stack.onJobEnd?.(job);
  await announce(stack, job).catch((error: unknown) => {
    stack.log('warn', 'the outcome will be announced later', { job_id: job.id, cause: messageOf(error) });
  });
}

/** Safe to repeat, at the price of a repeated event. */
export async function announce(
  stack: StackParts<'config' | 'state' | 'events'>,
  job: JobRecord,
): Promise<void> {
  await stack.state.write(finishedMarkerKey(job));
  if (stack.config.failure_notices && statusOf(job) === 'failed')
    await stack.state.write(unreportedMarkerKey(job));
  if (job.state.kind === 'finished')
    await stack.events.put(outcomeEvents(stack.config, job.id, job.state.result));
  await stack.state.delete([openMarkerKey(job)]);
}

/** Logs codes and not messages, which can quote a request's metadata. */
function logEnd({ log, count }: StackParts<'log' | 'count'>, job: JobRecord): void {
  const { state, registry, name } = job;
  const fields = { job_id: job.id, status: statusOf(job), trigger: job.trigger.type, registry, name };
  if (state.kind !== 'finished') {
    count('JobsIgnored', 1);
    log('info', 'job ignored', fields);
    return;
  }
  const { result } = state;
  count(OUTCOME_METRICS[result.status], 1);
  count('BytesRead', result.bytes_read);
  const warnings = result.warnings.map(({ code }) => code).join(',') || undefined;
  if (result.status === 'failed')
    log('error', 'job failed', { ...fields, code: result.error.code, warnings });
  else
    log('info', 'job finished', {
      ...fields,
      uri: result.uri,
      entries: result.entries,
      bytes_read: result.bytes_read,
      warnings,
    });
}

function outcomeEvents(config: StackConfig, jobId: string, result: JobResult): OutgoingEvent[] {
  const outcome = {
    source: BALER_EMITTER,
    detailType: `package-${result.status}`,
    detail: { ...result, job_id: jobId },
  };
  if (result.status !== 'created' || !config.package_revision_events) return [outcome];
  const detail = {
    version: '0.1',
    type: 'created',
    bucket: result.registry,
    handle: result.name,
    topHash: result.top_hash,
  };
  return [outcome, { source: 'com.quiltdata', detailType: 'package-revision', detail }];
}
