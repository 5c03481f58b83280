export interface ObjectLocation {
  readonly bucket: string;
  readonly key: string;
}

/** The object as the AWS CLI spells it. It may hold any character, so quote it in a message. */
export function displayObject({ bucket, key }: ObjectLocation): string {
  return `s3://${bucket}/${key}`;
}

export interface ObjectRef extends ObjectLocation {
  /** Omitted means the current version. The text "null" is S3's id for an unversioned object. */
  readonly versionId?: string | undefined;
}

export interface Folder {
  readonly bucket: string;
  /** Empty for the bucket's root; otherwise it ends in "/". */
  readonly prefix: string;
}

/** The folder as the AWS CLI spells it. It may hold any character, so quote it in a message. */
export function displayFolder(folder: Folder): string {
  return `s3://${folder.bucket}/${folder.prefix}`;
}

/** The prefix of the folder that holds a key: empty at the bucket's root, and otherwise ending in "/". */
export function folderPrefixOf(key: string): string {
  return key.slice(0, key.lastIndexOf('/') + 1);
}

export interface CallOptions {
  readonly signal?: AbortSignal | undefined;
  /** Hears each time that the store asks for fewer requests, also when the call then succeeds. */
  readonly onThrottled?: (() => void) | undefined;
}

export type Versioning = 'enabled' | 'suspended' | 'never';

export interface ListQuery extends CallOptions {
  readonly bucket: string;
  readonly prefix: string;
  /** Ask for version ids. Only for a bucket whose versioning is not `never`. */
  readonly withVersions?: boolean | undefined;
  /** Group keys at the next "/" into `folders`. */
  readonly shallow?: boolean | undefined;
  /** Start behind this key. Ignored when there is a cursor. */
  readonly startAfter?: string | undefined;
  /** From the previous page. Plain text, so that it can be stored and used by another process. */
  readonly cursor?: string | undefined;
  readonly maxKeys?: number | undefined;
}

/** The current version of an object that is not deleted. */
export interface ListedObject {
  readonly key: string;
  /** "null" when the object has no real version or none was asked for. */
  readonly versionId: string;
  /** Without quotes. An opaque change token, never a checksum. */
  readonly etag: string;
  readonly size: number;
  readonly modifiedMs: number;
  /** S3's names, such as "SHA256". Empty when the listing shows none. */
  readonly checksumAlgorithms: readonly string[];
  /** S3's name, such as "INTELLIGENT_TIERING". A store may name none for STANDARD. */
  readonly storageClass?: string | undefined;
  /** In GLACIER or DEEP_ARCHIVE and not restored, as far as a listing can tell. */
  readonly archived: boolean;
}

/** One request's worth, in UTF-8 byte order. A page may be empty and still have a cursor. */
export interface ListPage {
  readonly objects: readonly ListedObject[];
  readonly folders: readonly string[];
  readonly cursor: string | undefined;
}

export interface ObjectInfo {
  /** As S3 answered: undefined when it named none. */
  readonly versionId: string | undefined;
  readonly etag: string;
  /** Of the whole object, also when a range was read. */
  readonly size: number;
  readonly modifiedMs: number;
  /** User metadata, with lower-case names. */
  readonly metadata: Readonly<Record<string, string>>;
  /** As in a listing. Only `head` gives it. */
  readonly storageClass?: string | undefined;
  /** Cannot be read until it is restored. */
  readonly archived: boolean;
}

export interface ReadOptions extends CallOptions {
  /** Bytes from `start` up to, and not including, `end`. Never empty. */
  readonly range?: { readonly start: number; readonly end: number } | undefined;
  /** Throws a `changed` StoreError unless the object has this ETag. */
  readonly ifMatch?: string | undefined;
}

export interface ObjectContent extends ObjectInfo {
  /**
   * Iterate once, at once: an unread body holds a connection, and leaving the loop early releases it.
   * A cut or stalled body throws an `unavailable` StoreError.
   */
  readonly body: AsyncIterable<Uint8Array>;
}

/** What S3 computed at upload. Values are base64, with no part count appended. */
export interface StoredChecksums {
  readonly etag: string;
  readonly crc64nvme?: string | undefined;
  readonly sha256?:
    | { readonly kind: 'whole'; readonly value: string }
    /** `partSizes` is undefined when the store will not say. */
    | {
        readonly kind: 'composite';
        readonly value: string;
        readonly partSizes: readonly number[] | undefined;
      }
    | undefined;
}

export interface WriteOptions extends CallOptions {
  /** Omitted writes unconditionally. */
  readonly condition?: { readonly ifAbsent: true } | { readonly ifMatch: string } | undefined;
  /** Lower-case names and ASCII values. */
  readonly metadata?: Readonly<Record<string, string>> | undefined;
  readonly contentType?: string | undefined;
}

/**
 * `conflict` covers S3's 412, 409, and 404 on If-Match. It does not prove that the write was not made:
 * a retry after a lost answer conflicts with its own first attempt. Read the object and decide again.
 */
export type WriteOutcome =
  | { readonly kind: 'written'; readonly etag: string; readonly versionId: string | undefined }
  | { readonly kind: 'conflict' };

/**
 * The engine's one view of storage. A missing key or version is `undefined`; every other failure of the
 * store is a StoreError. Keys are opaque text and reach the store byte for byte. An adapter makes one attempt
 * at each call, and `retryingStore` is put around it.
 */
export interface ObjectStore {
  /** By the clock of the bucket's server, which all its users share. It can be up to a second behind. */
  nowMs(bucket: string, options?: CallOptions): Promise<number>;
  versioning(bucket: string, options?: CallOptions): Promise<Versioning>;
  list(query: ListQuery): Promise<ListPage>;
  head(object: ObjectRef, options?: CallOptions): Promise<ObjectInfo | undefined>;
  read(object: ObjectRef, options?: ReadOptions): Promise<ObjectContent | undefined>;
  storedChecksums(object: ObjectRef, options?: CallOptions): Promise<StoredChecksums | undefined>;
  /** A streamed body of any size is fine. If it throws, nothing is stored and its error is passed on. */
  write(
    object: ObjectLocation,
    body: Uint8Array | AsyncIterable<Uint8Array>,
    options?: WriteOptions,
  ): Promise<WriteOutcome>;
  /** Any number of keys. Missing ones are no error. */
  delete(bucket: string, keys: readonly string[]): Promise<void>;
}

export type StoreErrorKind =
  | 'no-such-bucket'
  | 'access-denied'
  /** The caller's credentials are missing or have expired. That is no fault of the job, and can pass. */
  | 'signed-out'
  | 'archived'
  | 'changed'
  | 'throttled'
  | 'unavailable';

/** The message names the operation, the object and the store's own answer. */
export class StoreError extends Error {
  override readonly name = 'StoreError';
  readonly kind: StoreErrorKind;
  readonly bucket: string;

  constructor(kind: StoreErrorKind, bucket: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
    this.bucket = bucket;
  }
}

/** Whether the same call may succeed if it is made again. */
export function isTransient(error: unknown): error is StoreError {
  return error instanceof StoreError && ['throttled', 'unavailable', 'signed-out'].includes(error.kind);
}

/** Whether an object was overwritten or deleted between two looks at it. */
export function hasChanged(error: unknown): boolean {
  return error instanceof StoreError && error.kind === 'changed';
}

/** For `catch`, around a call that the work can do without. */
export function ignoreStoreError(error: unknown): void {
  if (!(error instanceof StoreError)) throw error;
}
