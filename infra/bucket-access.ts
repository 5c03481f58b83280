import { SEARCH_INDEX_PREFIX } from '@baler/registry';
import { READ_ACTIONS } from '@baler/store';
import { Aws } from 'aws-cdk-lib';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { Settings } from './settings.ts';

type Buckets = Settings['buckets'];

export function registriesOf({ buckets }: Settings): Buckets {
  return buckets.filter(({ readOnly }) => !readOnly);
}

function arns(buckets: Buckets, suffix = ''): string[] {
  return buckets.map(({ name }) => `arn:${Aws.PARTITION}:s3:::${name}${suffix}`);
}

function useKeys({ kmsKeyArns }: Settings, action: string): PolicyStatement[] {
  if (kmsKeyArns.length === 0) return [];
  const conditions = { StringLike: { 'kms:ViaService': 's3.*' } };
  return [new PolicyStatement({ actions: [action], resources: kmsKeyArns, conditions })];
}

/** `bucketActions` are further actions on the buckets themselves, which then need not be listed twice. */
export function readBuckets(settings: Settings, bucketActions: readonly string[] = []): PolicyStatement[] {
  return [
    new PolicyStatement({
      actions: [...READ_ACTIONS.bucket, ...bucketActions],
      resources: arns(settings.buckets),
    }),
    new PolicyStatement({
      actions: READ_ACTIONS.objects,
      resources: arns(settings.buckets, '/*'),
    }),
    ...useKeys(settings, 'kms:Decrypt'),
  ];
}

/** For a function that adds to the hash index and publishes nothing. */
export function writeCheckpoints(settings: Settings): PolicyStatement[] {
  const registries = registriesOf(settings);
  return [
    new PolicyStatement({
      actions: ['s3:PutObject', 's3:AbortMultipartUpload'],
      resources: arns(registries, '/.quilt/baler/hashes/*'),
    }),
    ...useKeys(settings, 'kms:GenerateDataKey'),
  ];
}

/**
 * No manifest and no old version can be deleted. Losing the hash index costs only time, and a job deletes a pointer
 * only to finish a person's removal, or to take back its own late write.
 */
export function writeRegistries(settings: Settings): PolicyStatement[] {
  const registries = registriesOf(settings);
  return [
    new PolicyStatement({
      actions: ['s3:PutObject', 's3:AbortMultipartUpload'],
      resources: arns(registries, '/.quilt/*'),
    }),
    new PolicyStatement({
      actions: ['s3:DeleteObject'],
      resources: ['/.quilt/baler/hashes/*', '/.quilt/named_packages/*'].flatMap((keys) =>
        arns(registries, keys),
      ),
    }),
    // To find the parts that a killed job left behind.
    new PolicyStatement({ actions: ['s3:ListBucketMultipartUploads'], resources: arns(registries) }),
    ...useKeys(settings, 'kms:GenerateDataKey'),
  ];
}

/** It reads no data file, and writes and deletes nothing but the index. */
export function keepSearchIndex(settings: Settings): PolicyStatement[] {
  const registries = registriesOf(settings);
  return [
    new PolicyStatement({ actions: ['s3:ListBucket'], resources: arns(registries) }),
    new PolicyStatement({ actions: ['s3:GetObject'], resources: arns(registries, '/.quilt/*') }),
    new PolicyStatement({
      actions: ['s3:PutObject', 's3:AbortMultipartUpload', 's3:DeleteObject'],
      resources: arns(registries, `/${SEARCH_INDEX_PREFIX}*`),
    }),
    ...useKeys(settings, 'kms:Decrypt'),
    ...useKeys(settings, 'kms:GenerateDataKey'),
  ];
}
