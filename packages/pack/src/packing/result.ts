import type { ErrorCode, Warning } from '@baler/store';
import type { BytesByStorageClass } from './storage-classes.ts';

export interface PackagedResult {
  readonly status: 'created' | 'unchanged';
  readonly registry: string;
  readonly name: string;
  readonly top_hash: string;
  readonly uri: string;
  readonly entries: number;
  readonly bytes: number;
  /** Object bytes downloaded for hashing. */
  readonly bytes_read: number;
  readonly warnings: readonly Warning[];
}

export interface FailedResult {
  readonly status: 'failed';
  /** Present once the request got far enough for them to be known. */
  readonly registry?: string | undefined;
  readonly name?: string | undefined;
  readonly bytes_read: number;
  readonly warnings: readonly Warning[];
  readonly error: { readonly code: ErrorCode; readonly message: string };
}

export type JobResult = PackagedResult | FailedResult;

/** What `--dry-run` reports: everything that can be known without hashing or writing. */
export interface PreviewResult {
  readonly status: 'dry-run';
  readonly source_prefix: string;
  readonly registry: string;
  readonly name: string;
  readonly entries: number;
  readonly bytes: number;
  /** Bytes whose hashes are not known yet. */
  readonly bytes_to_read: number;
  /** Of the files that were listed. An edit and a push list no folder to package, and lack it. */
  readonly bytes_by_storage_class?: BytesByStorageClass;
  /** A push lacks it. */
  readonly bytes_to_read_by_storage_class?: BytesByStorageClass;
  readonly bytes_read: 0;
  readonly warnings: readonly Warning[];
}

/** Totals grow until `listed` is true, since listing overlaps with hashing. */
export interface Progress {
  readonly phase: 'uploading' | 'copying' | 'hashing' | 'writing';
  readonly listed: boolean;
  readonly files_total: number;
  readonly files_done: number;
  readonly bytes_total: number;
  readonly bytes_done: number;
}
