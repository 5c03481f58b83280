import { LOCAL_STACK_NAME } from '@baler/service';
import { PackagingError } from '@baler/store';
import { addressFromEnvironment, type StackAddress } from './stack-address.ts';

/** A queue that no construct made has no bus, and only its worker's credentials limit the buckets. */
const PLAIN_QUEUE_CONFIG = JSON.stringify({ buckets: 'all', event_bus: null });

const NO_STACK =
  'Name the stack with --stack NAME or BALER_STACK, or paste the export lines that "baler local" prints.\n' +
  'For a queue of your own, set BALER_QUEUE_URL and BALER_STATE_BUCKET ' +
  '("baler worker" also takes --queue-url and --state-bucket).';

/** The stack that is named, or else the one that the variables give, which may also be named as `local`. */
export async function locateStack(stack: string | undefined, env: NodeJS.ProcessEnv): Promise<StackAddress> {
  if (stack === undefined && env.BALER_STACK && env.BALER_QUEUE_URL) {
    throw new PackagingError(
      'InvalidRequest',
      'Both BALER_STACK and BALER_QUEUE_URL are set. Unset one, or give --stack NAME.',
    );
  }
  const isLocal = stack === LOCAL_STACK_NAME && Boolean(env.BALER_QUEUE_URL);
  const name = stack ?? env.BALER_STACK;
  if (name && !isLocal) {
    const { addressFromOutputs } = await import('./find-stack.ts');
    return addressFromOutputs(name);
  }
  if (stack === '' || !env.BALER_QUEUE_URL || !env.BALER_STATE_BUCKET)
    throw new PackagingError('InvalidRequest', NO_STACK);
  return addressFromEnvironment({ ...env, BALER_CONFIG: env.BALER_CONFIG || PLAIN_QUEUE_CONFIG });
}
