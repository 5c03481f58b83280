import type { ChunkedHashType } from '@baler/manifest';
import type { Engine } from './engine.ts';
import type { CallOptions, ObjectLocation, ObjectRef, WriteOptions, WriteOutcome } from './object-store.ts';

/** Bytes with their digest in base64. S3 checks it, and keeps it with the object. */
export interface Chunk {
  readonly bytes: Uint8Array;
  readonly digest: string;
}

/** The copy throws `changed`, or conflicts, unless the object has this ETag. */
export interface CopySource extends ObjectRef {
  readonly etag: string;
}

export interface Upload extends ObjectLocation {
  readonly id: string;
  /** What S3 computes for each part. */
  readonly hashType: ChunkedHashType | undefined;
}

export interface Part {
  /** From 0. */
  readonly chunk: number;
  readonly etag: string;
  readonly digest: string | undefined;
}

export interface ObjectVersion extends ObjectRef {
  readonly isDeleteMarker: boolean;
  readonly isCurrent: boolean;
}

/**
 * What people's commands do to data, and no job does: upload it, copy it, hold it and erase it. A call on an upload
 * that has ended throws `changed`. As with `ObjectStore`, an adapter makes one attempt.
 */
export interface DataStore {
  put(to: ObjectLocation, type: ChunkedHashType, chunk: Chunk, options: WriteOptions): Promise<WriteOutcome>;
  /** `digest` is of the whole object, if the store computed one. */
  copy(
    from: CopySource,
    to: ObjectLocation,
    type: ChunkedHashType,
    options: WriteOptions,
  ): Promise<WriteOutcome & { readonly digest?: string | undefined }>;
  /** With `like`, the new object gets that one's content headers and metadata, beneath those of `options`. */
  beginUpload(
    to: Omit<Upload, 'id'>,
    options: WriteOptions & { readonly like?: ObjectRef | undefined },
  ): Promise<string>;
  /** The ids of the unfinished uploads of exactly this key, oldest first. */
  openUploads(to: ObjectLocation, options: CallOptions): Promise<string[]>;
  parts(upload: Upload, options: CallOptions): Promise<Part[]>;
  putPart(upload: Upload, chunk: number, content: Chunk, options: CallOptions): Promise<Part>;
  /** `no-checksums`: this store copies parts only into an upload that has no `hashType`. */
  copyPart(
    upload: Upload,
    chunk: number,
    from: CopySource & { readonly start: number; readonly end: number },
    options: CallOptions,
  ): Promise<Part | 'no-checksums'>;
  completeUpload(upload: Upload, parts: readonly Part[], options: WriteOptions): Promise<WriteOutcome>;
  abortUpload(upload: Upload, options: CallOptions): Promise<void>;

  hasObjectLock(bucket: string, options: CallOptions): Promise<boolean>;
  /** There is no call to lift a legal hold, since others may rely on it. */
  hold(version: ObjectRef, options: CallOptions): Promise<void>;
  isHeld(version: ObjectRef, options: CallOptions): Promise<boolean>;

  /** Every version and delete marker whose key starts so. Only for a prefix that is known to hold few. */
  versions(bucket: string, prefix: string, options: CallOptions): Promise<ObjectVersion[]>;
  erase(version: ObjectRef, options: CallOptions): Promise<void>;
}

export interface DataEngine extends Engine {
  readonly data: DataStore;
}
