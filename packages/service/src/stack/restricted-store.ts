import { AbridgedList, type ObjectStore, PackagingError, quote } from '@baler/store';
import type { StackConfig } from '../settings/stack-config.ts';

/**
 * A store that reaches a stack's own buckets only. IAM alone would not do: another account's bucket policy can let
 * the stack's role in, and a sender could then have metadata written there. Checking at the store covers every
 * field that can name a bucket.
 */
export interface RestrictedStore extends ObjectStore {
  /** Why the stack's jobs may not use the bucket. */
  bucketProblem(bucket: string): string | undefined;
  /** Throws `BucketNotAllowed`, as any call on that bucket would. */
  checkBucket(bucket: string): void;
}

export function restrictBuckets(
  store: ObjectStore,
  allowed: StackConfig['buckets'],
  stateBucket: string,
): RestrictedStore {
  function bucketProblem(bucket: string): string | undefined {
    if (bucket === stateBucket) return `The bucket ${quote(bucket)} holds Baler's own state. Use another.`;
    if (allowed === 'all' || allowed.includes(bucket)) return undefined;
    return `The bucket ${quote(bucket)} is not one of this stack's (${AbridgedList.of(allowed)}). Ask an administrator to add it and redeploy.`;
  }
  function storeFor(bucket: string): ObjectStore {
    const problem = bucketProblem(bucket);
    if (problem !== undefined) throw new PackagingError('BucketNotAllowed', problem);
    return store;
  }
  return {
    bucketProblem,
    checkBucket: (bucket) => void storeFor(bucket),
    nowMs: async (bucket, options) => storeFor(bucket).nowMs(bucket, options),
    versioning: async (bucket, options) => storeFor(bucket).versioning(bucket, options),
    list: async (query) => storeFor(query.bucket).list(query),
    head: async (object, options) => storeFor(object.bucket).head(object, options),
    read: async (object, options) => storeFor(object.bucket).read(object, options),
    storedChecksums: async (object, options) => storeFor(object.bucket).storedChecksums(object, options),
    write: async (object, body, options) => storeFor(object.bucket).write(object, body, options),
    delete: async (bucket, keys) => storeFor(bucket).delete(bucket, keys),
  };
}
