import { type Connection, type LocalStack, type LocalStackOptions, startLocalStack } from '@baler/local';
import { terminalLog } from '../stack/terminal-log.ts';
import type { Output } from '../terminal/output.ts';
import { LOCAL_WORKER, USUAL_PORT } from '../worker/defaults.ts';

/** With no `port`, it takes the usual one if that is free. */
export function startLocal(
  output: Output,
  options: Omit<LocalStackOptions, 'log' | 'worker'>,
): Promise<LocalStack> {
  const address = options.port === undefined && { port: USUAL_PORT, orAnyPort: true };
  return startLocalStack({ ...options, ...address, log: terminalLog(output), worker: LOCAL_WORKER });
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
