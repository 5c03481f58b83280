import type { Versioning } from './object-store.ts';

/** The parts of an S3 lifecycle rule that can harm a package, by S3's own names. */
export interface LifecycleRule {
  readonly ID?: string | undefined;
  readonly Status: string | undefined;
  readonly Prefix?: string | undefined;
  readonly Filter?: { readonly Prefix?: string; readonly And?: { readonly Prefix?: string } } | undefined;
  readonly Expiration?: { readonly Days?: number; readonly Date?: Date } | undefined;
  readonly NoncurrentVersionExpiration?: object | undefined;
  readonly Transitions?: readonly { readonly StorageClass?: string }[] | undefined;
  readonly NoncurrentVersionTransitions?: readonly { readonly StorageClass?: string }[] | undefined;
}

/** Reads how buckets are set up. No job needs this, and a refusal is thrown, never guessed around. */
export interface BucketInspector {
  /** All that the caller can list, asked of the endpoint that holds the bucket `beside`. */
  names(beside: string): Promise<string[]>;
  versioning(bucket: string): Promise<Versioning>;
  lifecycleRules(bucket: string): Promise<readonly LifecycleRule[]>;
  /** Whether the bucket sends its events to EventBridge. */
  sendsEvents(bucket: string): Promise<boolean>;
  region(bucket: string): Promise<string>;
}
