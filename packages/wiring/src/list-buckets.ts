import { ListBucketsCommand } from '@aws-sdk/client-s3';
import { Connections } from '@baler/aws/s3';
import type { AwsStack } from './connect-stack.ts';

/** The stack's buckets. One that names none has all that the caller can list, except its state. */
export async function listBuckets({ config, stateBucket, clients }: AwsStack): Promise<readonly string[]> {
  if (config.buckets !== 'all') return config.buckets;
  const connections = new Connections({ ...clients });
  try {
    const { Buckets = [] } = await connections.use(
      { verb: 'list the buckets beside', bucket: stateBucket },
      ({ client }) => client.send(new ListBucketsCommand()),
    );
    return Buckets.flatMap(({ Name }) => (Name === undefined || Name === stateBucket ? [] : Name));
  } finally {
    connections.close();
  }
}
