import { withDataStore } from '@baler/aws/s3';
import { type SelftestReport, selftestStack, type TrialOptions } from '@baler/service';
import type { AwsStack } from './connect-stack.ts';

/** Its cleanup erases versions, which no part of a stack can do, so it gets a store of its own for that. */
export function selftest(stack: AwsStack, uri: string, options: TrialOptions): Promise<SelftestReport> {
  return selftestStack(stack, withDataStore(stack.engine).data, uri, options);
}
