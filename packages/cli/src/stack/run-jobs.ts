import { failedResult } from '@baler/pack';
import { type JobQuery, type JobView, retryJob, sendRequest, viewOf } from '@baler/service';
import { PackagingError } from '@baler/store';
import { jobById, newestJobs } from '@baler/wiring';
import type { Invocation, Verdict } from '../command.ts';
import { buildRequestBody } from '../pack/request-body.ts';
import type { RequestFlags } from '../pack/request-flags.ts';
import { jobLine } from './describe-job.ts';
import { followJob, showJob } from './follow-job.ts';
import { openStack } from './open-stack.ts';
import type { StackFlags, WaitFlags } from './stack-flags.ts';

export type SendFlags = RequestFlags & WaitFlags;
export type JobsFlags = StackFlags & Omit<JobQuery, 'cursor'>;

/** A request that is refused before it is queued has the result that `pack` would give it. */
export async function runSend(
  folder: string | undefined,
  flags: SendFlags,
  invocation: Invocation,
): Promise<Verdict> {
  try {
    return await send(folder, flags, invocation);
  } catch (error) {
    if (!(error instanceof PackagingError)) throw error;
    await invocation.output.failure(error, failedResult(error));
    return 'failed';
  }
}

async function send(folder: string | undefined, flags: SendFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  const body = await buildRequestBody(folder, flags);
  const stack = await openStack(flags, output);
  const { jobId, warnings } = await sendRequest(stack, body);
  if (flags.wait) {
    output.note(`Queued job ${jobId}.`);
    return followJob(stack, jobId, flags, invocation);
  }
  output.warnings(warnings);
  await output.result({ job_id: jobId }, [`Queued job ${jobId}.`, `To follow it: baler job ${jobId} --wait`]);
  return 'ok';
}

export async function runJob(id: string, flags: WaitFlags, invocation: Invocation): Promise<Verdict> {
  const stack = await openStack(flags, invocation.output);
  if (flags.wait) return followJob(stack, id, flags, invocation);
  return showJob(await jobById(stack, id), invocation.output);
}

export async function runRetry(id: string, flags: WaitFlags, invocation: Invocation): Promise<Verdict> {
  const stack = await openStack(flags, invocation.output);
  const job = await retryJob(stack, id);
  return flags.wait ? followJob(stack, id, flags, invocation) : showJob(viewOf(job), invocation.output);
}

export async function runJobs(flags: JobsFlags, { output, signal }: Invocation): Promise<Verdict> {
  const { status, name, search } = flags;
  const stack = await openStack(flags, output);
  let hasMore = false;
  async function* jobs(): AsyncIterable<JobView> {
    hasMore = yield* newestJobs(stack, flags, signal);
  }
  const shown = await output.list(jobs(), jobLine);
  if (shown === 0) output.note(status || name || search ? 'No job matches.' : 'There are no jobs yet.');
  if (hasMore) output.note(`These are the newest ${shown}. Raise --limit to look further back.`);
  return 'ok';
}
