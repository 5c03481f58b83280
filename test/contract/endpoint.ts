import {
  DeleteBucketCommand,
  DeleteObjectCommand,
  ListObjectsV2Command,
  ListObjectVersionsCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import * as z from 'zod';
import { CAPABILITIES } from './backend.ts';
import { describeContract } from './contract.ts';
import { s3Backend } from './s3-backend.ts';

const endpoint = process.env.BALER_TEST_S3_ENDPOINT;
if (!endpoint) throw new Error('Set BALER_TEST_S3_ENDPOINT to the URL of the store to test.');

const lacks = z.array(z.enum(CAPABILITIES)).parse(process.env.BALER_TEST_S3_LACKS?.match(/[^\s,]+/g) ?? []);

/** One page is enough for what any test stores. */
async function contentsOf(
  client: S3Client,
  Bucket: string,
): Promise<{ encoding: string | undefined; entries: { Key?: string; VersionId?: string }[] }> {
  const query = { Bucket, EncodingType: 'url' } as const;
  if (lacks.includes('versioning')) {
    const { EncodingType, Contents = [] } = await client.send(new ListObjectsV2Command(query));
    return { encoding: EncodingType, entries: Contents };
  }
  const page = await client.send(new ListObjectVersionsCommand(query));
  return { encoding: page.EncodingType, entries: [...(page.Versions ?? []), ...(page.DeleteMarkers ?? [])] };
}

async function removeBuckets(client: S3Client, buckets: readonly string[]): Promise<void> {
  for (const Bucket of buckets) {
    const { encoding, entries } = await contentsOf(client, Bucket);
    for (const { Key = '', VersionId } of entries) {
      const key = encoding === 'url' ? decodeURIComponent(Key.replaceAll('+', ' ')) : Key;
      await client.send(new DeleteObjectCommand({ Bucket, Key: key, VersionId }));
    }
    await client.send(new DeleteBucketCommand({ Bucket }));
  }
}

describeContract(
  endpoint,
  async () => s3Backend({ endpoint, region: process.env.AWS_REGION }, removeBuckets),
  lacks,
);
