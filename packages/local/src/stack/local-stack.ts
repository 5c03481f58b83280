import { startConsole } from '@baler/console';
import type { ShellSetting } from '@baler/console/shell-lines';
import { bySource, LOCAL_STACK_NAME, MAX_JOB_ATTEMPTS, outdatesIndex, stackConfig } from '@baler/service';
import {
  type AwsStack,
  connectStack,
  environmentOf,
  type StackAddress,
  type StackOptions,
} from '@baler/wiring';
import { startWorker, type WorkerOptions } from '@baler/wiring/worker';
import { STATE_BUCKET } from '../disk/rows.ts';
import { type Emulator, type EmulatorOptions, startEmulator } from '../server/emulator.ts';
import { SETTINGS } from '../sqs/queues.ts';
import { foldUntil } from './fold-loop.ts';
import { indexUntil } from './index-loop.ts';
import { objectEvents } from './object-events.ts';

const BUCKET = 'lab-data';
/** A stack may stay stopped for a long time, and finds its messages waiting. */
const KEPT_LONGEST = { MessageRetentionPeriod: `${SETTINGS.MessageRetentionPeriod.most}` };

export interface LocalStackOptions
  extends Omit<EmulatorOptions, 'log'>,
    Pick<StackOptions, 'log' | 'onJobEnd'> {
  readonly settleSeconds: number;
  readonly worker: WorkerOptions;
}

/** What `baler local --json` prints. */
export interface Connection {
  readonly endpoint: string;
  readonly queue_url: string;
  readonly outcome_queue_url: string;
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
  const emulator = await startEmulator(options);
  return runOn(emulator, options).catch(async (error: unknown) => {
    await emulator.stop();
    throw error;
  });
}

async function runOn(emulator: Emulator, options: LocalStackOptions): Promise<LocalStack> {
  const { log, onJobEnd, settleSeconds } = options;
  const address = createResources(emulator, settleSeconds);
  const stack = connectStack(address, { clients: emulator.clientConfig, log, onJobEnd });
  const changed = new Set<string>();
  const eventsOf = objectEvents(stack);
  emulator.announceWrites((write) => {
    if (outdatesIndex(write.key)) changed.add(write.bucket);
    return eventsOf(write);
  });
  const worker = await startWorker(stack, options.worker);
  const stopped = new AbortController();
  const folding = stack.watchQueue && foldUntil(stack, stack.watchQueue, emulator, stopped.signal);
  const indexing = indexUntil(stack, changed, emulator.bucketNames, stopped.signal);
  const pages = await startConsole(stack, { shell: shellSetting(emulator) });
  const env = { ...emulator.env, ...environmentOf(address) };
  return {
    connection: {
      endpoint: emulator.endpoint,
      queue_url: address.queueUrl,
      outcome_queue_url: address.outcomeQueueUrl,
      bucket: BUCKET,
      console_url: pages.url,
      env,
    },
    stack,
    async stop() {
      await pages.stop();
      stopped.abort();
      await Promise.all([worker.stop(), folding, indexing]);
      await emulator.stop();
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

function createResources(
  emulator: Emulator,
  settleSeconds: number,
): StackAddress & { outcomeQueueUrl: string } {
  emulator.createBucket(BUCKET);
  emulator.createBucket(STATE_BUCKET, { versioned: false });
  const deadLetters = emulator.createQueue('baler-dead-letters', KEPT_LONGEST);
  const redrive = { deadLetterTargetArn: deadLetters.arn, maxReceiveCount: MAX_JOB_ATTEMPTS };
  const packager = emulator.createQueue('baler-packager', {
    ...KEPT_LONGEST,
    RedrivePolicy: JSON.stringify(redrive),
  });
  return {
    name: LOCAL_STACK_NAME,
    queueUrl: packager.url,
    deadLetterQueueUrl: deadLetters.url,
    watchQueueUrl: emulator.createQueue('baler-watch', KEPT_LONGEST).url,
    outcomeQueueUrl: emulator.createQueue('baler-outcomes').url,
    stateBucket: STATE_BUCKET,
    config: stackConfig.parse({
      buckets: 'all',
      watchable: 'all',
      event_bus: null,
      sources: bySource(() => ({ enabled: true, settle_seconds: settleSeconds })),
    }),
  };
}
