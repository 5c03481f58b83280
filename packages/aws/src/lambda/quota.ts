import { GetAccountSettingsCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { clientConfig } from '../network/transport.ts';

const CALL_TIMEOUT_MS = 10_000;

/** How many Lambdas the account may run at once in a region, beside those that are reserved for other functions. */
export async function lambdaQuota(settings: Parameters<typeof clientConfig>[0]): Promise<number> {
  const client = new LambdaClient(clientConfig(settings));
  const { AccountLimit } = await client.send(new GetAccountSettingsCommand(), {
    abortSignal: AbortSignal.timeout(CALL_TIMEOUT_MS),
  });
  const quota = AccountLimit?.UnreservedConcurrentExecutions ?? AccountLimit?.ConcurrentExecutions;
  if (quota === undefined) throw new Error("Lambda did not tell the account's quota.");
  return quota;
}
