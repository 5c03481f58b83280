import type { PackagedResult } from '@baler/pack';
import type { JobRecord } from '@baler/service';
import { PackagingError } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { describeConnection, startLocal } from '../local/start-local.ts';
import { describeResult } from '../pack/describe-result.ts';
import { noteJob } from '../stack/terminal-log.ts';
import { untilAborted } from '../terminal/interruption.ts';
import { DEMO_STEPS } from './steps.ts';

const STEP_TIMEOUT_MS = 60_000;

export interface DemoFlags {
  readonly keep?: true;
}

export async function runDemo({ keep }: DemoFlags, { output, signal }: Invocation): Promise<Verdict> {
  let onJobEnd = (_job: JobRecord): void => undefined;
  const local = await startLocal(output, {
    port: keep ? undefined : 0,
    settleSeconds: 0,
    onJobEnd: (job) => onJobEnd(job),
  });
  try {
    const packages: PackagedResult[] = [];
    const lines: string[] = [];
    for (const [index, step] of DEMO_STEPS.entries()) {
      const ended = new Promise<JobRecord>((resolve) => {
        onJobEnd = resolve;
      });
      await step.trigger(local);
      const result = await packageOf(ended, signal);
      packages.push(result);
      const told = [...describeResult(result), ...((await step.afterwards?.(local, packages)) ?? [])];
      lines.push(`${index + 1}. ${step.title}`, ...told.map((line) => `   ${line}`), '');
    }
    if (!keep) {
      await output.result({ packages }, [...lines, 'Run "baler local" to try it with your own files.']);
      return 'ok';
    }
    onJobEnd = (job) => noteJob(output, job);
    const { connection } = local;
    await output.result({ packages, ...connection }, [...lines, ...describeConnection(connection)]);
    await untilAborted(signal);
    return 'ok';
  } finally {
    await local.stop();
  }
}

async function packageOf(ended: Promise<JobRecord>, signal: AbortSignal): Promise<PackagedResult> {
  const timeout = AbortSignal.timeout(STEP_TIMEOUT_MS);
  const job = await Promise.race([ended, untilAborted(signal), untilAborted(timeout)]);
  signal.throwIfAborted();
  if (job?.state.kind !== 'finished') {
    throw new Error(`A step of the demo gave no package within ${STEP_TIMEOUT_MS / 1000} s.`);
  }
  const { result } = job.state;
  if (result.status === 'failed') throw new PackagingError(result.error.code, result.error.message);
  return result;
}
