import type { Invocation, Verdict } from '../command.ts';
import { noteJob, terminalLog } from '../stack/terminal-log.ts';
import { untilAborted } from '../terminal/interruption.ts';
import { describeConnection, startLocalStack } from './local-stack.ts';

export interface LocalFlags {
  readonly port?: number;
  readonly data?: string;
  readonly settle: number;
}

export async function runLocal(flags: LocalFlags, { output, signal }: Invocation): Promise<Verdict> {
  const stack = await startLocalStack({
    port: flags.port,
    dataDir: flags.data,
    log: terminalLog(output),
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
