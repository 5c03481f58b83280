import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import * as z from 'zod';

/** Where a bucket's objects are asked for. */
export interface Route {
  readonly protocol: 'http:' | 'https:';
  readonly hostname: string;
  readonly port: number | undefined;
  readonly hostHeader: string;
  /** What comes before the escaped key. It ends in "/". */
  readonly pathPrefix: string;
  readonly signingRegion: string;
  readonly userAgent: string;
}

const SAMPLE_KEY = 'key';
const PLAIN_SIGNATURE = /^AWS4-HMAC-SHA256 Credential=.*\/\d{8}\/([^/]+)\/s3\/aws4_request,/;

const sampleSchema = z.object({
  protocol: z.enum(['http:', 'https:']),
  hostname: z.string(),
  port: z.number().optional(),
  path: z.string().endsWith(`/${SAMPLE_KEY}`),
  query: z.strictObject({ 'x-id': z.string().optional() }),
  headers: z.object({ host: z.string(), authorization: z.string(), 'user-agent': z.string() }),
});

/**
 * Has the SDK build and sign a GET, which is never sent, and copies its address. So partitions, FIPS,
 * dual stack and path style all stay the SDK's business. Undefined when the request is not of the plain kind.
 */
export async function routeTo(client: S3Client, bucket: string): Promise<Route | undefined> {
  let sample: unknown;
  const command = new GetObjectCommand({ Bucket: bucket, Key: SAMPLE_KEY });
  command.middlewareStack.add(
    () =>
      async ({ request }) => {
        sample = request;
        return { output: { $metadata: {} }, response: { statusCode: 200, headers: {} } };
      },
    { step: 'deserialize', priority: 'high' },
  );
  await client.send(command);

  const { data } = sampleSchema.safeParse(sample);
  const signingRegion = PLAIN_SIGNATURE.exec(data?.headers.authorization ?? '')?.[1];
  if (!data || signingRegion === undefined) return undefined;
  return {
    protocol: data.protocol,
    hostname: data.hostname.replace(/^\[(.*)\]$/, '$1'),
    port: data.port,
    hostHeader: data.headers.host,
    pathPrefix: data.path.slice(0, -SAMPLE_KEY.length),
    signingRegion,
    userAgent: data.headers['user-agent'],
  };
}
