import { manifestJson } from '@baler/manifest';
import type { FailedResult, PackagedResult, Progress } from '@baler/pack';
import { DEFAULT_JOB_WAIT_SECONDS } from '@baler/service/limits';
import { PackagingError, type Warning } from '@baler/store';
import type { EditRequest } from './edit-packages.ts';
import type { PackRequest } from './make-packages.ts';
import { checkRange, onStack, requestJson, type StackOptions, streamingOnStack } from './on-stack.ts';

/** A job's result so far, and how it got there. Times are ISO 8601. */
export interface Job extends Partial<Omit<PackagedResult, 'status' | 'registry' | 'name' | 'warnings'>> {
  readonly id: string;
  /** The same as `id`. */
  readonly job_id: string;
  readonly status: 'waiting' | 'running' | 'created' | 'unchanged' | 'failed' | 'ignored';
  readonly registry?: string | undefined;
  readonly name?: string | undefined;
  /** The folder that it is for. An edit has none. */
  readonly folder?: string | undefined;
  readonly warnings: readonly Warning[];
  readonly error?: FailedResult['error'];
  /** Why an ignored job was. */
  readonly reason?: string;
  readonly waiting_for?: string;
  readonly due_at?: string;
  readonly last_cause?: string | undefined;
  readonly execution?: string;
  readonly created_at: string;
  readonly started_at?: string | undefined;
  readonly updated_at: string;
  readonly finished_at?: string;
  readonly attempts: number;
  /** How often it was run again after it had ended, and when that last began. */
  readonly retries?: number;
  readonly retried_at?: string;
  readonly trigger: { readonly type: string; readonly [field: string]: unknown };
  /** The pattern of the recipe that applied. */
  readonly recipe?: string | undefined;
  readonly request: unknown;
  readonly progress?: Progress | undefined;
}

export interface WaitOptions extends StackOptions {
  /** Follows the job until it ends. */
  readonly wait?: boolean | undefined;
  /** Waits this long at most, and then throws `WaitTimedOut`. The job goes on. The default is an hour. */
  readonly timeoutSeconds?: number | undefined;
}

export interface JobsOptions extends StackOptions {
  readonly status?: Job['status'] | undefined;
  /** Part of the package's name, in any letter case. */
  readonly name?: string | undefined;
  /** Part of the package's name or URI, of the folder or of the job's id. */
  readonly search?: string | undefined;
  /** The default is all of them, read a page at a time. */
  readonly limit?: number | undefined;
}

export interface SentJob {
  readonly job_id: string;
  readonly warnings: readonly Warning[];
}

/** Queues a request, given as an object or its JSON text. One that is sure to fail throws, and is not sent. */
export function send(
  request: PackRequest | EditRequest<string> | string,
  options: WaitOptions & { readonly wait: true },
): Promise<Job>;
export function send(
  request: PackRequest | EditRequest<string> | string,
  options?: WaitOptions,
): Promise<SentJob>;
export function send(
  request: PackRequest | EditRequest<string> | string,
  options: WaitOptions = {},
): Promise<SentJob> {
  return onStack(options, async (stack, { sendRequest }) => {
    const body = typeof request === 'string' ? request : manifestJson(requestJson(request));
    const { jobId, warnings } = await sendRequest(stack, body);
    return waits(options) ? job(jobId, options) : { job_id: jobId, warnings };
  });
}

/** What happened to a job. One that failed is returned, with status `failed`. */
export function job(id: string, options: WaitOptions = {}): Promise<Job> {
  const { signal, timeoutSeconds = DEFAULT_JOB_WAIT_SECONDS } = options;
  return onStack(options, async (stack, { jobById, waitForJob }) => {
    if (!waits(options)) return jobById(stack, id, signal);
    const timeoutMs = checkRange('timeoutSeconds', timeoutSeconds, 0) * 1000;
    const waited = await waitForJob(stack, id, { timeoutMs, signal });
    if (waited.kind === 'ended') return waited.job;
    throw new PackagingError(
      'WaitTimedOut',
      `The job ${id} did not end within ${timeoutSeconds} s. It goes on, and can be waited for again.`,
    );
  });
}

/** A stack's jobs, newest first. */
export function jobs(options: JobsOptions = {}): AsyncIterable<Job> {
  const { status, name, search, limit = Number.POSITIVE_INFINITY, signal } = options;
  return streamingOnStack<Job>(options, (stack, { newestJobs }) =>
    newestJobs(stack, { status, name, search, limit: Math.floor(checkRange('limit', limit, 1)) }, signal),
  );
}

/** Runs a failed or ignored job again, or a waiting one now. */
export function retry(id: string, options: WaitOptions = {}): Promise<Job> {
  return onStack(options, async (stack, { retryJob, viewOf }) => {
    const queued = await retryJob(stack, id);
    return waits(options) ? job(id, options) : viewOf(queued);
  });
}

/** Delivers an EventBridge event as the stack's rules would. */
export function event(
  envelope: object,
  options: StackOptions = {},
): Promise<{ readonly job_ids: readonly string[] }> {
  return onStack(options, async (stack, { deliverEvent, eventEnvelope }) => ({
    job_ids: (await deliverEvent(stack, eventEnvelope(envelope, 'The event'))).jobIds,
  }));
}

function waits({ wait, timeoutSeconds }: WaitOptions): boolean {
  return wait ?? timeoutSeconds !== undefined;
}
