import type { PartnerPolicy } from '@baler/wiring/partner-policy';

/** The policies and the event rule that another account needs for its bucket to be packaged. `account` is its id. */
export async function partnerPolicy(
  bucket: string,
  {
    stack = process.env.BALER_STACK,
    account,
  }: { readonly stack?: string | undefined; readonly account?: string | undefined } = {},
): Promise<PartnerPolicy> {
  return (await import('@baler/wiring/partner-policy')).partnerPolicy(stack, bucket, account);
}
