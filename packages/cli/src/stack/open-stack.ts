import { type AwsStack, connectStack, locateStack, type StackAddress } from '@baler/wiring';
import { asWrongCall } from '../command.ts';
import type { Output } from '../terminal/output.ts';
import type { StackFlags } from './stack-flags.ts';
import { terminalLog } from './terminal-log.ts';

export async function openStack(flags: StackFlags, output: Output): Promise<AwsStack> {
  return connectStack(await findStack(flags), { log: terminalLog(output) });
}

export function findStack({ stack }: StackFlags, env = process.env): Promise<StackAddress> {
  return locateStack(stack, env).catch(asWrongCall);
}
