import { type AwsStack, addressFromEnvironment, connectStack, type StackAddress } from '@baler/wiring';
import { UsageError } from '../command.ts';
import type { Output } from '../terminal/output.ts';
import type { StackFlags } from './stack-flags.ts';
import { terminalLog } from './terminal-log.ts';

/** A queue that no construct made has no bus, and only its worker's credentials limit the buckets. */
const PLAIN_QUEUE_CONFIG = JSON.stringify({ buckets: 'all', event_bus: null });

const NO_STACK =
  'Name the stack with --stack NAME or BALER_STACK, or paste the export lines that "baler local" prints.\n' +
  'For a queue of your own, set BALER_QUEUE_URL and BALER_STATE_BUCKET ' +
  '("baler worker" also takes --queue-url and --state-bucket).';

export async function openStack(flags: StackFlags, output: Output): Promise<AwsStack> {
  return connectStack(await findStack(flags), { log: terminalLog(output) });
}

export async function findStack({ stack }: StackFlags, env = process.env): Promise<StackAddress> {
  if (stack === undefined && env.BALER_STACK && env.BALER_QUEUE_URL) {
    throw new UsageError('Both BALER_STACK and BALER_QUEUE_URL are set. Unset one, or give --stack NAME.');
  }
  const name = stack ?? env.BALER_STACK;
  if (name) {
    const { addressFromOutputs } = await import('@baler/wiring/find-stack');
    return addressFromOutputs(name);
  }
  if (stack !== undefined || !env.BALER_QUEUE_URL || !env.BALER_STATE_BUCKET) throw new UsageError(NO_STACK);
  return addressFromEnvironment({ ...env, BALER_CONFIG: env.BALER_CONFIG || PLAIN_QUEUE_CONFIG });
}
