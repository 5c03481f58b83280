import { Poller, type PollerOptions } from '@baler/aws/sqs';
import { consumeMessage, sweep } from '@baler/service';
import { messageOf } from '@baler/store';
import type { AwsStack } from './connect-stack.ts';

export interface Worker {
  stop(): Promise<void>;
}

export interface WorkerOptions extends Pick<PollerOptions, 'concurrency' | 'stopGraceMs'> {
  readonly sweepIntervalMs: number;
}

/** The stack's Lambda functions in one process: the consumer fed by polling, and the sweeper on a timer. */
export async function startWorker(
  stack: AwsStack,
  { sweepIntervalMs, ...polling }: WorkerOptions,
): Promise<Worker> {
  const poller = new Poller(
    stack.queue,
    { handleMessage: (message, signal) => consumeMessage(message, stack, signal), log: stack.log },
    polling,
  );
  await poller.start();
  const stopped = new AbortController();
  const sweeping = sweepUntil(stack, sweepIntervalMs, stopped.signal);
  return {
    async stop() {
      stopped.abort();
      await Promise.all([poller.stop(), sweeping]);
    },
  };
}

async function sweepUntil(stack: AwsStack, intervalMs: number, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await sweep(stack, signal).catch((error: unknown) => {
      if (!signal.aborted) stack.log('warn', 'a sweep failed', { cause: messageOf(error) });
    });
    await stack.clock.sleep(intervalMs, signal).catch(() => undefined);
  }
}
