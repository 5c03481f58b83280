import { HeadBucketCommand, type S3Client } from '@aws-sdk/client-s3';
import { HttpResponse } from '@smithy/core/protocols';
import { failureOf, required } from './failure.ts';

/** A laptop's clock can be wrong, and can jump, but it measures this long well enough. */
const MAX_GREETING_AGE_MS = 10_000;

/** What a bucket says of itself, also to a caller whom it refuses. */
export interface Greeting {
  readonly region: string | undefined;
  /** The server's `Date` header, and this machine's time when it came. */
  readonly date: string | undefined;
  readonly heardMs: number;
}

/** Also proves that the bucket exists, which a later HEAD's bare 404 cannot tell from a missing key. */
export async function greet(client: S3Client, bucket: string): Promise<Greeting> {
  let date: string | undefined;
  const command = new HeadBucketCommand({ Bucket: bucket });
  command.middlewareStack.add(
    (next) => async (call) => {
      const result = await next(call);
      if (HttpResponse.isInstance(result.response)) ({ date } = result.response.headers);
      return result;
    },
    { step: 'deserialize', priority: 'low' },
  );
  const region = await client.send(command).then(({ BucketRegion }) => BucketRegion, regionInRefusal);
  return { region, date, heardMs: Date.now() };
}

function regionInRefusal(error: unknown): string | undefined {
  const { status, region } = failureOf(error);
  if (status === 404) {
    throw Object.assign(new Error('The bucket does not exist', { cause: error }), { code: 'NoSuchBucket' });
  }
  // A refusal still names the region, and the request that follows is refused with a reason.
  if (region !== undefined || status === 400 || status === 403) return region;
  throw error;
}

/** The server's time. A recent greeting saves asking for it. */
export async function serverTimeMs(client: S3Client, bucket: string, first: Greeting): Promise<number> {
  const isRecent = Math.abs(Date.now() - first.heardMs) < MAX_GREETING_AGE_MS;
  const { date, heardMs } = isRecent ? first : await greet(client, bucket);
  return required(Date.parse(date ?? '') || undefined, 'Date') + Date.now() - heardMs;
}
