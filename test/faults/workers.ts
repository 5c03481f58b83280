import { stackConfig } from '@baler/service';
import { onTestFinished } from 'vitest';
import type { Emulator } from '../../packages/local/src/server/emulator.ts';
import { type Running, startCli } from '../support/cli.ts';

export const CONFIG = stackConfig.parse({
  buckets: 'all',
  event_bus: null,
  sources: { omics: { enabled: true, settle_seconds: 0 } },
});

export interface WorkerPlace {
  /** Serves the queue, and S3 unless `env` says otherwise. */
  readonly emulator: Emulator;
  readonly queueUrl: string;
  readonly stateBucket: string;
  readonly env?: Readonly<Record<string, string>>;
}

/** The built `baler worker`, which is killed when the test ends. */
export function startWorker({ emulator, queueUrl, stateBucket, env }: WorkerPlace): Running {
  const worker = startCli(['worker', '--json', '--queue-url', queueUrl, '--state-bucket', stateBucket], {
    env: {
      ...emulator.env,
      ...env,
      AWS_ENDPOINT_URL_SQS: emulator.endpoint,
      BALER_CONFIG: JSON.stringify(CONFIG),
    },
  });
  onTestFinished(async () => void (await worker.stop('SIGKILL')));
  return worker;
}
