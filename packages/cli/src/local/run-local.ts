import type { Invocation, Verdict } from '../command.ts';
import { noteJob } from '../stack/terminal-log.ts';
import { untilAborted } from '../terminal/interruption.ts';
import { describeConnection, startLocal } from './start-local.ts';

export interface LocalFlags {
  readonly port?: number;
  readonly data?: string;
  readonly versioning: boolean;
  readonly settle: number;
}

export async function runLocal(flags: LocalFlags, { output, signal }: Invocation): Promise<Verdict> {
  const stack = await startLocal(output, {
    port: flags.port,
    dataDir: flags.data,
    versioning: flags.versioning,
    settleSeconds: flags.settle,
    onJobEnd: (job) => noteJob(output, job),
  });
  try {
    await output.result(stack.connection, describeConnection(stack.connection));
    await untilAborted(signal);
    return 'ok';
  } finally {
    await stack.stop();
  }
}
