import type { SelftestCheck, SelftestProgress } from '@baler/service';
import { selftest } from '@baler/wiring';
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';
import { openStack } from './open-stack.ts';
import type { StackFlags } from './stack-flags.ts';

export interface SelftestFlags extends StackFlags {
  readonly timeout: number;
}

const STATUS_COLUMNS = 9;
const NAME_COLUMNS = 15;

export async function runSelftest(
  prefix: string,
  flags: SelftestFlags,
  { output, signal }: Invocation,
): Promise<Verdict> {
  const stack = await openStack(flags, output);
  signal.addEventListener('abort', () =>
    output.note('Cleaning up. A second Ctrl-C leaves the files behind.'),
  );
  const onProgress = ({ checks_done, checks_total, running }: SelftestProgress): void =>
    output.progress({ label: 'Checking', fraction: checks_done / checks_total, detail: running.join(', ') });
  const report = await selftest(stack, prefix, { timeoutSeconds: flags.timeout, signal, onProgress }).catch(
    asWrongCall,
  );
  const count = (status: SelftestCheck['status']): number =>
    report.checks.filter((check) => check.status === status).length;
  const summary = `${count('passed')} passed, ${count('failed')} failed, ${count('not-run')} not run.`;
  await output.result(report, [...report.checks.flatMap(describeCheck), '', summary]);
  signal.throwIfAborted();
  return report.ok ? 'ok' : 'failed';
}

function describeCheck({ status, name, detail, fix }: SelftestCheck): string[] {
  const line = status.padEnd(STATUS_COLUMNS) + name.padEnd(NAME_COLUMNS) + detail.replaceAll('\n', ' ');
  return fix === undefined ? [line] : [line, `${' '.repeat(STATUS_COLUMNS + NAME_COLUMNS)}Fix: ${fix}`];
}
