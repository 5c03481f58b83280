import { parseRegistry } from '@baler/registry';
import { OPEN_PREFIX } from '@baler/service';
import { messageOf, quote } from '@baler/store';
import { connectStack } from '@baler/wiring';
import { startWorker } from '@baler/wiring/worker';
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';
import { findStack } from '../stack/open-stack.ts';
import type { StackFlags } from '../stack/stack-flags.ts';
import { noteJob, terminalLog } from '../stack/terminal-log.ts';
import { untilAborted } from '../terminal/interruption.ts';
import { JOB_STOP_GRACE_MS, SWEEP_INTERVAL_MS } from './defaults.ts';

export interface WorkerFlags extends StackFlags {
  readonly queueUrl?: string;
  readonly stateBucket?: string;
  readonly concurrency: number;
}

export async function runWorker(flags: WorkerFlags, { output, signal }: Invocation): Promise<Verdict> {
  const address = await findStack(flags, {
    ...process.env,
    ...(flags.queueUrl !== undefined && { BALER_QUEUE_URL: flags.queueUrl, BALER_STACK: undefined }),
    ...(flags.stateBucket !== undefined && { BALER_STATE_BUCKET: bucketIn(flags.stateBucket) }),
  });
  const { queueUrl } = address;
  const counts = { created: 0, unchanged: 0, failed: 0 };
  const stack = connectStack(address, {
    log: terminalLog(output),
    onJobEnd(job) {
      if (job.state.kind === 'finished') counts[job.state.result.status] += 1;
      noteJob(output, job);
    },
  });
  // Without its records, every message would go round until it became a dead letter.
  await stack.state.page({ prefix: OPEN_PREFIX, maxKeys: 1 });
  const options = {
    concurrency: flags.concurrency,
    stopGraceMs: JOB_STOP_GRACE_MS,
    sweepIntervalMs: SWEEP_INTERVAL_MS,
  };
  const worker = await startWorker(stack, options).catch((error: unknown) => {
    const remedy = 'Check its URL and your AWS settings.';
    throw new Error(`Cannot read the queue ${quote(queueUrl)}: ${messageOf(error)}\n${remedy}`, {
      cause: error,
    });
  });
  output.note(`Reading ${queueUrl}. Ctrl-C stops.`);

  await untilAborted(signal);
  output.note('Stopping. Jobs that do not finish soon go back to the queue.');
  await worker.stop();
  const summary = `${counts.created} created, ${counts.unchanged} unchanged, ${counts.failed} failed`;
  await output.result({ queue_url: queueUrl, ...counts }, [summary]);
  return 'ok';
}

/** Spelled in any of the ways that `--registry` takes. */
function bucketIn(text: string): string {
  try {
    return parseRegistry(text);
  } catch (error) {
    return asWrongCall(error);
  }
}
