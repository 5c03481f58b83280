import { partnerPolicy } from '@baler/wiring/partner-policy';
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';
import type { StackFlags } from './stack-flags.ts';

export interface PartnerFlags extends StackFlags {
  readonly account?: string;
  readonly reader?: readonly string[];
}

export async function runPartnerPolicy(
  bucket: string,
  { stack, account, reader: readers }: PartnerFlags,
  { output }: Invocation,
): Promise<Verdict> {
  const report = await partnerPolicy(stack ?? process.env.BALER_STACK, bucket, { account, readers }).catch(
    asWrongCall,
  );
  const step = (words: string, document: object): string[] => [
    words,
    ...JSON.stringify(document, null, 2).split('\n'),
    '',
  ];
  output.warnings(report.warnings);
  if (!readers) output.note('This admits only the stack. People who are to install the files need --reader.');
  await output.result(report, [
    ...step("1. The partner adds these statements to the bucket's policy:", report.bucket_policy),
    ...step("2. If a KMS key encrypts the bucket, they add this one to the key's policy:", report.key_policy),
    ...step(
      "3. For watches and crates, they turn on the bucket's EventBridge notifications, and deploy this template in its region:",
      report.event_rule,
    ),
    '4. You then admit their events. That lets their account start jobs, as a sender can:',
    report.admit_events,
  ]);
  return 'ok';
}
