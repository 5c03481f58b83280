import { type JobView, waitForJob } from '@baler/service';
import { DEFAULT_JOB_WAIT_SECONDS } from '@baler/service/limits';
import type { AwsStack } from '@baler/wiring';
import type { Invocation, Verdict } from '../command.ts';
import { describeProgress } from '../pack/describe-result.ts';
import type { Output } from '../terminal/output.ts';
import type { ProgressState } from '../terminal/progress-line.ts';
import { describeJob, describeStanding } from './describe-job.ts';
import type { WaitFlags } from './stack-flags.ts';

export async function showJob(job: JobView, output: Output): Promise<Verdict> {
  await output.result(job, describeJob(job));
  return job.status === 'failed' ? 'failed' : 'ok';
}

export async function followJob(
  stack: AwsStack,
  id: string,
  { timeout = DEFAULT_JOB_WAIT_SECONDS }: WaitFlags,
  { output, signal }: Invocation,
): Promise<Verdict> {
  const onLook = (job: JobView | undefined): void => output.progress(progressOf(id, job));
  const { kind, job } = await waitForJob(stack, id, { timeoutMs: timeout * 1000, signal, onLook });
  if (kind === 'ended') return showJob(job, output);
  const standing = job
    ? `It goes on. ${describeStanding(job)[0]}`
    : 'It has no record yet, so check its id too';
  const message = `The job ${id} did not end within ${timeout} s. ${standing}.\nTo wait longer: baler job ${id} --wait`;
  const error = { code: 'TimedOut', message };
  await output.failure(error, job && { ...job, error });
  return 'failed';
}

function progressOf(id: string, job: JobView | undefined): ProgressState {
  if (job?.status === 'running' && job.progress) return describeProgress(job.progress);
  const detail = job ? describeStanding(job)[0] : `No consumer has taken ${id} yet`;
  return { label: job ? `Job ${job.status}` : 'Job queued', fraction: undefined, detail };
}
