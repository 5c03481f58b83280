import { spawn } from 'node:child_process';
import { startConsole } from '@baler/console';
import { messageOf } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { openStack } from '../stack/open-stack.ts';
import type { StackFlags } from '../stack/stack-flags.ts';
import { untilAborted } from '../terminal/interruption.ts';

const OPENERS: Readonly<Partial<Record<NodeJS.Platform, string>>> = { darwin: 'open', win32: 'explorer' };

export interface ConsoleFlags extends StackFlags {
  readonly port?: number;
  readonly open: boolean;
  readonly json?: true;
}

export async function runConsole(flags: ConsoleFlags, { output, signal }: Invocation): Promise<Verdict> {
  const stack = await openStack(flags, output);
  const { AWS_ENDPOINT_URL, AWS_ENDPOINT_URL_SQS, AWS_ENDPOINT_URL_S3 } = process.env;
  const shell = {
    sqsEndpoint: AWS_ENDPOINT_URL_SQS || AWS_ENDPOINT_URL,
    s3Endpoint: AWS_ENDPOINT_URL_S3 || AWS_ENDPOINT_URL,
  };
  const running = await startConsole(stack, { port: flags.port, shell }).catch((cause: unknown) => {
    throw new Error(`Cannot start: ${messageOf(cause)}. Choose another --port.`, { cause });
  });
  try {
    await output.result({ console_url: running.url }, [
      `The console for ${stack.name} is at`,
      '',
      `  ${running.url}`,
      '',
      'The link lets anyone on this machine act with your credentials. Ctrl-C stops it.',
    ]);
    if (flags.open && !flags.json && process.stdout.isTTY) openInBrowser(running.oneTimeUrl());
    await untilAborted(signal);
    return 'ok';
  } finally {
    await running.stop();
  }
}

/** Where there is no desktop this does nothing, and the printed link serves. */
function openInBrowser(url: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
