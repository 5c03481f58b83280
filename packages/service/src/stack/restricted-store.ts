import { AbridgedList, type ObjectStore, PackagingError, quote } from '@baler/store';
import type { StackConfig } from '../settings/stack-config.ts';

/** Why a stack's jobs may not use the bucket. */
export function bucketProblem(
  bucket: string,
  allowed: StackConfig['buckets'],
  stateBucket: string,
): string | undefined {
  if (bucket === stateBucket) return `The bucket ${quote(bucket)} holds Baler's own state. Use another.`;
  if (allowed === 'all' || allowed.includes(bucket)) return undefined;
  const names = new AbridgedList();
  for (const name of allowed) names.add(name);
  return `The bucket ${quote(bucket)} is not one of this stack's (${names}). Ask an administrator to add it and redeploy.`;
}

export function checkBucketAllowed(
  bucket: string,
  allowed: StackConfig['buckets'],
  stateBucket: string,
): void {
  const problem = bucketProblem(bucket, allowed, stateBucket);
  if (problem !== undefined) throw new PackagingError('BucketNotAllowed', problem);
}

/**
 * IAM alone would not do: another account's bucket policy can let the stack's role in, and a sender could
 * then have metadata written there. Checking at the store covers every field that can name a bucket.
 */
export function restrictBuckets(
  store: ObjectStore,
  allowed: StackConfig['buckets'],
  stateBucket: string,
): ObjectStore {
  const storeFor = (bucket: string): ObjectStore => {
    checkBucketAllowed(bucket, allowed, stateBucket);
    return store;
  };
  return {
    versioning: async (bucket) => storeFor(bucket).versioning(bucket),
    list: async (query) => storeFor(query.bucket).list(query),
    head: async (object) => storeFor(object.bucket).head(object),
    read: async (object, options) => storeFor(object.bucket).read(object, options),
    storedChecksums: async (object) => storeFor(object.bucket).storedChecksums(object),
    write: async (object, body, options) => storeFor(object.bucket).write(object, body, options),
    delete: async (bucket, keys) => storeFor(bucket).delete(bucket, keys),
  };
}
