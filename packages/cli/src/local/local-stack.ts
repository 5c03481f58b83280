import { startConsole } from '@baler/console';
import type { ShellSetting } from '@baler/console/shell-lines';
import { bySource, LOCAL_STACK_NAME, MAX_JOB_ATTEMPTS, stackConfig } from '@baler/service';
import {
  type AwsStack,
  connectStack,
  environmentOf,
  type StackAddress,
  type StackOptions,
} from '@baler/wiring';
import { DEFAULT_CONCURRENT_JOBS, LOCAL_SWEEP_INTERVAL_MS, USUAL_PORT } from '../worker/defaults.ts';
import { startWorker } from '../worker/start-worker.ts';
import { claimDataDir } from './claim-data-dir.ts';
import { type Emulator, type EmulatorOptions, startEmulator } from './emulator.ts';
import { foldUntil } from './fold-loop.ts';
import { objectEventSender } from './object-events.ts';

const BUCKET = 'lab-data';
const STATE_BUCKET = 'baler-state';

export interface LocalStackOptions extends EmulatorOptions, Pick<StackOptions, 'log' | 'onJobEnd'> {
  readonly settleSeconds: number;
}

/** What `baler local --json` prints. */
export interface Connection {
  readonly endpoint: string;
  readonly queue_url: string;
  readonly bucket: string;
  readonly console_url: string;
  readonly env: Readonly<Record<string, string>>;
}

export interface LocalStack {
  readonly connection: Connection;
  readonly stack: AwsStack;
  stop(): Promise<void>;
}

/** The buckets, rules, queue and worker of a deployed stack, and its console, in this process. */
export async function startLocalStack(options: LocalStackOptions): Promise<LocalStack> {
  const { log, onJobEnd, settleSeconds } = options;
  const releaseDataDir = options.dataDir ? await claimDataDir(options.dataDir) : undefined;
  const emulator = await listen(options);
  const address = createResources(emulator, settleSeconds);
  const stack = connectStack(address, { clients: emulator.clientConfig, log, onJobEnd });
  emulator.onObjectWrite(objectEventSender(stack, stack.router));
  const worker = await startWorker(stack, DEFAULT_CONCURRENT_JOBS, LOCAL_SWEEP_INTERVAL_MS);
  const stopped = new AbortController();
  const folding = stack.watchQueue && foldUntil(stack, stack.watchQueue, stopped.signal);
  const pages = await startConsole(stack, { shell: shellSetting(emulator) });
  const env = { ...emulator.env, ...environmentOf(address) };
  return {
    connection: {
      endpoint: emulator.endpoint,
      queue_url: address.queueUrl,
      bucket: BUCKET,
      console_url: pages.url,
      env,
    },
    stack,
    async stop() {
      await pages.stop();
      stopped.abort();
      await Promise.all([worker.stop(), folding]);
      await emulator.stop();
      await releaseDataDir?.();
    },
  };
}

/** With the dummy credentials, so that a copied command works in any shell and never uses real ones. */
function shellSetting({ endpoint, clientConfig: { credentials } }: Emulator): ShellSetting {
  const variables = {
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  };
  return { sqsEndpoint: endpoint, s3Endpoint: endpoint, variables };
}

function createResources(emulator: Emulator, settleSeconds: number): StackAddress {
  emulator.createBucket(BUCKET);
  emulator.createBucket(STATE_BUCKET);
  const deadLetters = emulator.createQueue('baler-dead-letters');
  const redrive = { deadLetterTargetArn: deadLetters.arn, maxReceiveCount: MAX_JOB_ATTEMPTS };
  const packager = emulator.createQueue('baler-packager', { RedrivePolicy: JSON.stringify(redrive) });
  return {
    name: LOCAL_STACK_NAME,
    queueUrl: packager.url,
    deadLetterQueueUrl: deadLetters.url,
    watchQueueUrl: emulator.createQueue('baler-watch').url,
    stateBucket: STATE_BUCKET,
    config: stackConfig.parse({
      buckets: 'all',
      watchable: 'all',
      event_bus: null,
      sources: bySource(() => ({ enabled: true, settle_seconds: settleSeconds })),
    }),
  };
}

async function listen({ port, dataDir }: EmulatorOptions): Promise<Emulator> {
  try {
    return await startEmulator({ port: port ?? USUAL_PORT, dataDir });
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error;
    if (error.code === 'EADDRINUSE' && port === undefined) return startEmulator({ dataDir });
    const remedy =
      'address' in error ? 'Choose another --port.' : 'Give --data a directory that you can write.';
    throw new Error(`Cannot start: ${error.message}. ${remedy}`, { cause: error });
  }
}

export function describeConnection({ endpoint, bucket, console_url, env }: Connection): string[] {
  return [
    `Baler is running at ${endpoint}, with the bucket ${bucket}. Ctrl-C stops it.`,
    `Its console is at ${console_url}`,
    'To use it from another shell, paste:',
    '',
    ...Object.entries(env).map(([name, value]) => `export ${name}='${value}'`),
    '',
    'Give the AWS CLI --endpoint-url "$AWS_ENDPOINT_URL" too: version 1 otherwise calls the real SQS.',
  ];
}
