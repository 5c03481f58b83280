import { createAwsEngine } from '@baler/aws/s3';
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';
import { runOrder } from '../pack/run-pack.ts';
import { editOfFlags } from './edit-of-flags.ts';
import type { EditFlags } from './flags.ts';

export function runEdit(pkg: string, flags: EditFlags, invocation: Invocation): Promise<Verdict> {
  const context = { ...createAwsEngine(), signal: invocation.signal };
  const order = editOfFlags(context, pkg, flags).then(
    (edit) => ({ kind: 'edit' as const, edit }),
    asWrongCall,
  );
  return runOrder(order, flags, invocation);
}
