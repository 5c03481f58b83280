import { randomBytes } from 'node:crypto';
import {
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  PutBucketVersioningCommand,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import type { S3StoreOptions } from '../../packages/aws/src/s3/connections.ts';
import { createS3Store } from '../../packages/aws/src/s3/s3-store.ts';
import { partsOf } from '../support/memory-upload.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';
import type { Backend, UploadOptions } from './backend.ts';

/** The S3 adapter on a server. `finish` is given the buckets that the tests made. */
export function s3Backend(
  options: S3StoreOptions & { endpoint: string },
  finish: (client: S3Client, buckets: readonly string[]) => Promise<unknown>,
): Backend {
  const client = s3ClientFor(options.endpoint, options.credentials, options.region);
  const store = createS3Store(options);
  const buckets: string[] = [];
  return {
    store,
    async newBucket(settings) {
      const name = `baler-contract-${randomBytes(8).toString('hex')}`;
      buckets.push(name);
      await createBucket(client, name, settings);
      return name;
    },
    async setVersioning(Bucket, versioning) {
      const Status = versioning === 'enabled' ? 'Enabled' : 'Suspended';
      await client.send(new PutBucketVersioningCommand({ Bucket, VersioningConfiguration: { Status } }));
    },
    upload: (Bucket, Key, content, settings = {}) =>
      upload(client, { Bucket, Key }, Buffer.from(content), settings),
    async stop() {
      store.close();
      await finish(client, buckets).finally(() => client.destroy());
    },
  };
}

async function upload(
  client: S3Client,
  object: { Bucket: string; Key: string },
  bytes: Uint8Array,
  { checksum: ChecksumAlgorithm, partSize, contentEncoding: ContentEncoding }: UploadOptions,
): Promise<void> {
  const settings = { ...object, ChecksumAlgorithm, ContentEncoding };
  if (partSize === undefined) {
    await client.send(new PutObjectCommand({ ...settings, Body: bytes }));
    return;
  }
  const { UploadId } = await client.send(new CreateMultipartUploadCommand(settings));
  const uploads = partsOf(bytes, partSize).map(async (Body, index) => {
    const PartNumber = index + 1;
    const command = new UploadPartCommand({ ...object, UploadId, PartNumber, Body, ChecksumAlgorithm });
    const { ETag, ChecksumSHA256 } = await client.send(command);
    return { PartNumber, ETag, ChecksumSHA256 };
  });
  const MultipartUpload = { Parts: await Promise.all(uploads) };
  await client.send(new CompleteMultipartUploadCommand({ ...object, UploadId, MultipartUpload }));
}
