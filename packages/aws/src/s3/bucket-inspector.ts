import {
  GetBucketLifecycleConfigurationCommand,
  GetBucketNotificationConfigurationCommand,
  GetBucketVersioningCommand,
  ListBucketsCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import type { BucketInspector } from '@baler/store';
import { Connections, type S3StoreOptions } from './connections.ts';
import { failureOf } from './failure.ts';

export function createBucketInspector(options: S3StoreOptions): BucketInspector {
  const connections = new Connections(options);
  const ask = <Result>(
    verb: string,
    bucket: string,
    request: (client: S3Client) => Promise<Result>,
  ): Promise<Result> => connections.use({ verb, bucket }, ({ client }) => request(client));
  return {
    names: (beside) =>
      ask('list the buckets beside', beside, async (client) => {
        const { Buckets = [] } = await client.send(new ListBucketsCommand());
        return Buckets.flatMap(({ Name }) => Name ?? []);
      }),
    versioning: (Bucket) =>
      ask('check the versioning of', Bucket, async (client) => {
        const { Status } = await client.send(new GetBucketVersioningCommand({ Bucket }));
        if (!Status) return 'never';
        return Status === 'Enabled' ? 'enabled' : 'suspended';
      }),
    lifecycleRules: (Bucket) =>
      ask('read the lifecycle rules of', Bucket, async (client) => {
        try {
          return (await client.send(new GetBucketLifecycleConfigurationCommand({ Bucket }))).Rules ?? [];
        } catch (error) {
          if (failureOf(error).code === 'NoSuchLifecycleConfiguration') return [];
          throw error;
        }
      }),
    sendsEvents: (Bucket) =>
      ask('read the notifications of', Bucket, async (client) => {
        const answer = await client.send(new GetBucketNotificationConfigurationCommand({ Bucket }));
        return answer.EventBridgeConfiguration !== undefined;
      }),
    region: (bucket) => ask('find the region of', bucket, (client) => client.config.region()),
  };
}
