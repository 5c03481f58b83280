import { createAwsEngine, createBucketInspector } from '@baler/aws/s3';
import { examineRegistry, examineStack, type HealthFinding } from '@baler/service';
import { formatCount } from '@baler/store';
import { asWrongCall, type Invocation, UsageError, type Verdict } from '../command.ts';
import { openStack } from './open-stack.ts';
import type { StackFlags } from './stack-flags.ts';

export async function runDoctor(
  bucket: string | undefined,
  flags: StackFlags,
  { output }: Invocation,
): Promise<Verdict> {
  if (bucket !== undefined && flags.stack !== undefined)
    throw new UsageError('Give a bucket or --stack, not both.');
  const diagnosis = await (bucket === undefined
    ? examineStack(await openStack(flags, output))
    : examineRegistry({ engine: createAwsEngine(), buckets: createBucketInspector({}) }, bucket).catch(
        asWrongCall,
      ));
  const { findings } = diagnosis;
  const sections = [...new Set(findings.map(({ subject }) => subject))].flatMap((subject) => [
    subject,
    ...findings.filter((finding) => finding.subject === subject).flatMap(describeFinding),
    '',
  ]);
  const count = (severity: HealthFinding['severity'], noun: string): string =>
    formatCount(findings.filter((finding) => finding.severity === severity).length, noun);
  const summary = `${count('error', 'error')}, ${count('warning', 'warning')}, ${count('unknown', 'check')} not made.`;
  await output.result(diagnosis, [...sections, summary]);
  return diagnosis.ok ? 'ok' : 'failed';
}

function describeFinding(finding: HealthFinding): string[] {
  const line = `  ${finding.severity.padEnd(9)}${`${finding.check} `.padEnd(15)}${finding.message}`;
  return finding.severity === 'ok' ? [line] : [line, `${'Fix: '.padStart(31)}${finding.fix}`];
}
