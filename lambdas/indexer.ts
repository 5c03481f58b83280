import { refreshIndexes, registriesIn } from '@baler/service';
import { lambdaStack, windDown } from '@baler/wiring/lambda';
import type { Context, SQSBatchResponse, SQSEvent } from 'aws-lambda';

const stack = lambdaStack(process.env);

export async function handler(
  { Records }: SQSEvent,
  context: Pick<Context, 'getRemainingTimeInMillis'>,
): Promise<SQSBatchResponse> {
  const messages = Records.map(({ messageId, body }) => ({ messageId, registries: registriesIn(body) }));
  const unfinished = await refreshIndexes(
    stack,
    messages.flatMap(({ registries }) => registries),
    windDown(context.getRemainingTimeInMillis()),
  );
  const again = messages.filter(({ registries }) => registries.some((registry) => unfinished.has(registry)));
  return { batchItemFailures: again.map(({ messageId }) => ({ itemIdentifier: messageId })) };
}
