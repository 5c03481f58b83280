import type { PartnerChoices, PartnerPolicy } from '@baler/wiring/partner-policy';

/** The policies and the event rule that another account needs for its bucket to be packaged. */
export async function partnerPolicy(
  bucket: string,
  {
    stack = process.env.BALER_STACK,
    ...choices
  }: PartnerChoices & { readonly stack?: string | undefined } = {},
): Promise<PartnerPolicy> {
  return (await import('@baler/wiring/partner-policy')).partnerPolicy(stack, bucket, choices);
}
