import { type JobResult, type PackagingRequest, type Progress, parseRequestJson } from '@baler/pack';
import {
  type ErrorCode,
  type RecordFormat,
  randomToken,
  retryConflicts,
  type Stored,
  type WarningCode,
} from '@baler/store';
import * as z from 'zod';
import { jobRules, requestUnder } from '../sources/job-rules.ts';
import { trigger } from '../sources/trigger.ts';
import type { StateBucket } from './state-bucket.ts';

export const JOB_STATUSES = ['waiting', 'running', 'created', 'unchanged', 'failed', 'ignored'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

/** SQS's own limit on a message id. */
const MAX_JOB_ID_CHARS = 100;

/** A word that is only passed on and shown, so that one which a later release adds is no damage. */
function openWord<Known extends string>(): z.ZodType<Known> {
  return z.custom<Known>((word) => typeof word === 'string', 'expected text');
}

/** The range of a Date. */
const timeMs = z.number().min(-8.64e15).max(8.64e15);

export const warnings = z.array(z.object({ code: openWord<WarningCode>(), message: z.string() }));

export const jobResult: z.ZodType<JobResult> = z.union([
  z.object({
    status: z.enum(['created', 'unchanged']),
    registry: z.string(),
    name: z.string(),
    top_hash: z.string(),
    uri: z.string(),
    entries: z.number(),
    bytes: z.number(),
    bytes_read: z.number(),
    warnings,
  }),
  z.object({
    status: z.literal('failed'),
    registry: z.string().optional(),
    name: z.string().optional(),
    bytes_read: z.number(),
    warnings,
    error: z.object({ code: openWord<ErrorCode>(), message: z.string() }),
  }),
]);

export const progress: z.ZodType<Progress> = z.object({
  phase: openWord<Progress['phase']>(),
  listed: z.boolean(),
  files_total: z.number(),
  files_done: z.number(),
  bytes_total: z.number(),
  bytes_done: z.number(),
});

/** The run of the state machine that a large job was handed to. */
const execution = z.object({
  name: z.string(),
  /** Names its work files, and is in the input of each of its tasks. */
  token: z.string(),
  /** By the consumer, before it handed over. */
  bytes_read: z.number(),
});

const jobState = z.discriminatedUnion('kind', [
  /** The sweeper queues the job at `due_ms`. For `queue` and `retry` a message is on its way, and that is the fallback. */
  z.object({
    kind: z.literal('waiting'),
    reason: z.enum(['settle', 'wait_for', 'retry', 'queue']),
    due_ms: timeMs,
  }),
  /** An execution renews no lease: the sweeper asks after it, and `expires_ms` only bounds the wait for its start. */
  z.object({
    kind: z.literal('running'),
    owner: z.string(),
    expires_ms: timeMs,
    execution: execution.optional(),
  }),
  z.object({ kind: z.literal('ignored'), finished_ms: timeMs, reason: z.string() }),
  z.object({ kind: z.literal('finished'), finished_ms: timeMs, result: jobResult }),
]);

const jobRecord = z.object({
  id: z.string(),
  /** Counts the times that the job was opened: 1, and one more for each retry that someone asked for. */
  generation: z.int().positive(),
  created_ms: timeMs,
  /** When a person last retried it, by S3's clock. */
  retried_ms: timeMs.optional(),
  /** When this generation began. */
  opened_ms: timeMs,
  started_ms: timeMs.optional(),
  updated_ms: timeMs,
  /** Tells a write whose answer was lost from someone else's. */
  nonce: z.string(),
  attempts: z.int().nonnegative(),
  trigger,
  /** The message as it arrived. */
  body: z.string(),
  /** The request that an event stood for, or that a recipe made of a message. */
  event_request: z.string().optional(),
  rules: jobRules.optional(),
  registry: z.string().optional(),
  name: z.string().optional(),
  /** The end of the source's settle time. */
  not_before_ms: timeMs.optional(),
  progress: progress.optional(),
  /** Why the last attempt did not finish. */
  last_cause: z.string().optional(),
  /** The execution that it was last handed to. Unlike the one in `state`, this outlasts the job's end. */
  handed_to: z.string().optional(),
  state: jobState,
});
export type Execution = z.infer<typeof execution>;
export type JobState = z.infer<typeof jobState>;
export type JobRecord = z.infer<typeof jobRecord>;
export type StoredJob = Stored<JobRecord>;

const JOB_FORMAT: RecordFormat<JobRecord> = {
  what: 'job record',
  version: 1,
  /** A message of 1 MiB, every character of it escaped. */
  maxBytes: 8 * 1024 ** 2,
  schema: jobRecord,
  remedy: 'Delete it, and send the request again.',
};

export function statusOf({ state }: JobRecord): JobStatus {
  return state.kind === 'finished' ? state.result.status : state.kind;
}

export function isOpen({ state }: JobRecord): boolean {
  return state.kind === 'waiting' || state.kind === 'running';
}

/**
 * Admission turns a job's message into a request, by the settings of that moment, and names its package. A source
 * may then have the job wait until its folder has settled. A retry that someone asks for begins at `pending` again.
 */
export type AdmissionState =
  | { readonly kind: 'pending' | 'settled' | 'admitted' }
  | { readonly kind: 'settling'; readonly untilMs: number };

export function admissionOf({ name, not_before_ms: untilMs }: JobRecord, nowMs: number): AdmissionState {
  if (name === undefined) return { kind: 'pending' };
  if (untilMs === undefined) return { kind: 'admitted' };
  return nowMs < untilMs ? { kind: 'settling', untilMs } : { kind: 'settled' };
}

/** Of requests that differ, the last one sent wins. A retry that a person asks for counts as sending it again. */
export function rankOf(job: JobRecord): number {
  return job.retried_ms ?? job.created_ms;
}

/** The request of a folder's job that has been admitted. */
export function requestOf(job: JobRecord): PackagingRequest {
  return requestUnder(parseRequestJson(job.event_request ?? job.body), job.trigger, job.rules);
}

export async function readJob(
  state: StateBucket,
  id: string,
  signal?: AbortSignal,
): Promise<StoredJob | undefined> {
  if (id.length > MAX_JOB_ID_CHARS || !id.isWellFormed()) return undefined;
  return state.read(keyOf(id), JOB_FORMAT, signal);
}

/** Replaces exactly `previous`, or creates the record. Undefined means that someone else changed it first. */
export async function saveJob(
  state: StateBucket,
  previous: StoredJob | undefined,
  record: Omit<JobRecord, 'updated_ms' | 'nonce'>,
): Promise<StoredJob | undefined> {
  const next = { ...record, updated_ms: state.clock.nowMs(), nonce: randomToken(state.clock) };
  const saved =
    (await state.swap(keyOf(next.id), JOB_FORMAT, previous, next)) ?? (await readJob(state, next.id));
  return saved?.value.nonce === next.nonce ? saved : undefined;
}

/** Repeats `attempt`, which reads the job's record and saves it, until nobody else gets in between. */
export function retryJobConflicts<Result>(
  state: StateBucket,
  id: string,
  attempt: () => Promise<Result | 'conflict'>,
): Promise<Result> {
  return retryConflicts(state, state.at(keyOf(id)), attempt);
}

function keyOf(id: string): string {
  return `jobs/${encodeURIComponent(id)}.json`;
}
