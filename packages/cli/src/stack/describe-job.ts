import { type JobView, triggerName } from '@baler/service';
import { describeProgress, describeResult } from '../pack/describe-result.ts';
import { SHORT_HASH_CHARS } from '../terminal/text.ts';

/** Where the job stands. The first line is whole on its own. */
export function describeStanding(job: JobView): [string, ...string[]] {
  const { status, registry = '', name = '', top_hash = '', uri = '' } = job;
  switch (status) {
    case 'created':
    case 'unchanged': {
      const { entries = 0, bytes = 0, bytes_read = 0 } = job;
      const result = { status, registry, name, top_hash, uri, entries, bytes, bytes_read, warnings: [] };
      const [summary = '', ...details] = describeResult(result);
      return [summary, ...details];
    }
    case 'failed':
      return [`Failed${name && ` to package ${name}`}: ${job.error?.code}`];
    case 'ignored':
      return [`Ignored. ${job.reason}`];
    case 'running':
      return [
        `Packaging${name && ` ${name}`}${job.progress ? `: ${describeProgress(job.progress).detail}` : ''}`,
      ];
    case 'waiting':
      return [describeWait(job)];
  }
}

function describeWait({ waiting_for, due_at }: JobView): string {
  if (waiting_for === 'settle') return `Waiting until ${due_at}, so that late files are included`;
  if (waiting_for === 'wait_for') return `Waiting for the file in "wait_for". The next look is at ${due_at}`;
  return waiting_for === 'retry' ? 'Waiting to be tried again' : 'Waiting in the queue';
}

/** The answer to "what happened to my run?". */
export function describeJob(job: JobView): string[] {
  const facts = {
    Job: job.id,
    Folder: folderOf(job),
    Trigger: `${triggerName(job.trigger)}, at ${job.created_at}`,
    Recipe: job.recipe,
    Ended: job.finished_at,
    Attempts: job.attempts > 1 ? job.attempts : undefined,
    Retried: job.retried_at,
    'Last fault': job.last_cause,
  };
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return [
    ...describeStanding(job),
    ...(job.error?.message.split('\n') ?? []).map((line) => `  ${line}`),
    ...job.warnings.map(({ code, message }) => `  Warning ${code}: ${message}`),
    '',
    ...known.map(([label, value]) => `${label.padEnd(11)}${value}`),
    ...nextStep(job),
  ];
}

function nextStep({ id, status, error, recipe }: JobView): string[] {
  if (status === 'created' || status === 'unchanged') return [];
  if (status === 'waiting' || status === 'running') return ['', `To follow it: baler job ${id} --wait`];
  // A retry looks up the recipe again, which may be what was wrong.
  const isMalformed =
    !recipe && ['InvalidRequest', 'ConflictingMetadata', 'InvalidName'].includes(error?.code ?? '');
  if (isMalformed)
    return ['', 'A retry would repeat the same request. Send a corrected one with "baler send".'];
  return ['', `Once that is dealt with: baler retry ${id}`];
}

function folderOf({ request }: JobView): string | undefined {
  const hasFolder = typeof request === 'object' && request !== null && 'source_prefix' in request;
  return hasFolder && typeof request.source_prefix === 'string' ? request.source_prefix : undefined;
}

export function jobLine(job: JobView): string {
  const when = job.created_at.replace(/\.\d+Z$/, 'Z');
  const note = job.error?.code ?? job.waiting_for ?? job.top_hash?.slice(0, SHORT_HASH_CHARS) ?? '';
  const columns = [job.id, when, job.status.padEnd(9), job.trigger.type.padEnd(13), job.name ?? '-', note];
  return columns.join('  ').trimEnd();
}
