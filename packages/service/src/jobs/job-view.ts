import { FormatError, parseJson, toPlainJson } from '@baler/manifest';
import { type FailedResult, likelyTarget, type PackagedResult, type Progress } from '@baler/pack';
import { displayFolder, type Warning } from '@baler/store';
import * as z from 'zod';
import { readInbound } from '../sources/inbound.ts';
import type { Trigger } from '../sources/trigger.ts';
import { type JobRecord, type JobState, type JobStatus, statusOf } from '../state/job-record.ts';

const namesFolder = z.object({ source_prefix: z.string() });

/** A job as users see it: its result so far, and how it got there. Times are ISO 8601. */
export interface JobView extends Partial<Omit<PackagedResult, 'status' | 'registry' | 'name' | 'warnings'>> {
  readonly id: string;
  /** The same as `id`, under the name that `send` and outcome events give it. */
  readonly job_id: string;
  readonly status: JobStatus;
  readonly registry?: string | undefined;
  readonly name?: string | undefined;
  /** The folder that it is for, also if the request was refused. An edit has none. */
  readonly folder?: string | undefined;
  readonly warnings: readonly Warning[];
  readonly error?: FailedResult['error'];
  /** Why an ignored job was. */
  readonly reason?: string;
  readonly waiting_for?: Extract<JobState, { kind: 'waiting' }>['reason'];
  /** When a settle time ends, or `wait_for` is next checked. */
  readonly due_at?: string;
  /** Why the last attempt at an open job did not finish. */
  readonly last_cause?: string | undefined;
  /** The Step Functions execution that is running a large job. */
  readonly execution?: string;
  readonly created_at: string;
  readonly started_at?: string | undefined;
  readonly updated_at: string;
  readonly finished_at?: string;
  /** Since it was last retried. */
  readonly attempts: number;
  /** How often it was run again after it had ended, and when that last began. */
  readonly retries?: number;
  readonly retried_at?: string;
  readonly trigger: Trigger;
  /** The pattern of the recipe that applied. */
  readonly recipe?: string | undefined;
  /** The request, or else the event that gave none. Text if it is not JSON. */
  readonly request: unknown;
  readonly progress?: Progress | undefined;
}

export function viewOf(job: JobRecord): JobView {
  const { id, registry, name, attempts, trigger, progress } = job;
  return {
    id,
    job_id: id,
    status: statusOf(job),
    registry,
    name,
    folder: folderOfJob(job),
    warnings: [],
    ...stateFields(job),
    created_at: iso(job.created_ms),
    started_at: job.started_ms === undefined || attempts === 0 ? undefined : iso(job.started_ms),
    updated_at: iso(job.updated_ms),
    attempts,
    ...(job.generation > 1 && { retries: job.generation - 1, retried_at: iso(job.opened_ms) }),
    trigger,
    recipe: job.rules?.recipe,
    request: shown(job.event_request ?? job.body),
    progress,
  };
}

function folderOfJob({ event_request, body }: JobRecord): string | undefined {
  const inbound = readInbound(event_request ?? body);
  if ('folder' in inbound) return displayFolder(inbound.folder);
  if (inbound.kind === 'request') return displayFolder(likelyTarget(inbound.request).folder);
  return namesFolder.safeParse(shown(body)).data?.source_prefix;
}

function stateFields({ state, last_cause }: JobRecord): Partial<JobView> {
  switch (state.kind) {
    case 'waiting': {
      const isTimed = state.reason === 'settle' || state.reason === 'wait_for';
      return { waiting_for: state.reason, ...(isTimed && { due_at: iso(state.due_ms) }), last_cause };
    }
    case 'running':
      return { last_cause, ...(state.execution && { execution: state.execution.name }) };
    case 'ignored':
      return { reason: state.reason, finished_at: iso(state.finished_ms) };
    case 'finished':
      return { ...state.result, finished_at: iso(state.finished_ms) };
  }
}

function iso(timeMs: number): string {
  return new Date(timeMs).toISOString();
}

function shown(body: string): unknown {
  try {
    return toPlainJson(parseJson(body, { lenient: true }));
  } catch (error) {
    if (error instanceof FormatError) return body;
    throw error;
  }
}
