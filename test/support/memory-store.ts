import { createHash } from 'node:crypto';
import { Crc64Nvme } from '@aws-sdk/checksums/crc';
import {
  type ListedObject,
  type ListPage,
  type ListQuery,
  type ObjectContent,
  type ObjectInfo,
  type ObjectLocation,
  type ObjectRef,
  type ObjectStore,
  type ReadOptions,
  type StoredChecksums,
  StoreError,
  type Versioning,
  type WriteOptions,
  type WriteOutcome,
} from '@baler/store';
import { MemoryBucket, type StoredObject } from './memory-bucket.ts';
import { checkWrite, etagOf, partsOf } from './memory-upload.ts';

export interface PutOptions {
  readonly archived?: boolean;
  readonly storageClass?: string;
  readonly checksum?: 'SHA256' | 'CRC64NVME';
  /** Stores the object as a multipart upload would, which makes a SHA-256 composite. */
  readonly partSize?: number;
  readonly metadata?: Readonly<Record<string, string>> | undefined;
}

const MAX_PAGE_SIZE = 1000;
const BODY_PIECE_BYTES = 64 * 1024;
const CURSOR_TAG = 'after:';

/** S3 in memory, with no timers and no randomness. A call that breaks the port's rules throws a plain Error. */
export class MemoryStore implements ObjectStore {
  readonly #buckets = new Map<string, MemoryBucket>();
  readonly #pageSize: number;
  readonly #nowMs: () => number;

  constructor(options: { pageSize?: number; nowMs?: () => number } = {}) {
    this.#pageSize = options.pageSize ?? MAX_PAGE_SIZE;
    this.#nowMs = options.nowMs ?? (() => Date.UTC(2026, 0, 1));
  }

  /** Unversioned unless asked, as on S3. */
  createBucket(name: string, options: { versioned?: boolean } = {}): void {
    if (this.#buckets.has(name)) throw new Error(`The bucket ${name} already exists.`);
    this.#buckets.set(name, new MemoryBucket(options.versioned ? 'enabled' : 'never'));
  }

  setVersioning(bucket: string, versioning: 'enabled' | 'suspended'): void {
    this.#bucket(bucket).versioning = versioning;
  }

  put(
    bucket: string,
    key: string,
    content: string | Uint8Array,
    options: PutOptions = {},
  ): { versionId: string; etag: string } {
    const bytes = Buffer.from(content);
    const etag = etagOf(bytes, options.partSize);
    const versionId = this.#bucket(bucket).add(key, {
      bytes,
      etag,
      // S3 keeps whole seconds.
      modifiedMs: Math.floor(this.#nowMs() / 1000) * 1000,
      metadata: { ...options.metadata },
      checksum: options.checksum,
      partSize: options.partSize,
      storageClass: options.storageClass,
      archived: options.archived ?? false,
    });
    return { versionId, etag };
  }

  /** Without a version id, a versioned bucket gets a delete marker. */
  remove(bucket: string, key: string, versionId?: string): void {
    this.#bucket(bucket).remove(key, versionId);
  }

  archive(bucket: string, key: string): void {
    const found = this.#bucket(bucket).find(key);
    if (!found) throw new Error(`There is no s3://${bucket}/${key} to archive.`);
    found.object.archived = true;
  }

  text(bucket: string, key: string): string | undefined {
    const found = this.#bucket(bucket).find(key);
    return found && Buffer.from(found.object.bytes).toString();
  }

  keys(bucket: string, prefix = ''): string[] {
    return [...this.#bucket(bucket).keys(prefix)];
  }

  /** Refuses every call of the port on this bucket. The test-side methods still work. */
  deny(bucket: string, denied = true): void {
    this.#bucket(bucket).denied = denied;
  }

  async nowMs(bucket: string): Promise<number> {
    this.#bucket(bucket);
    return Math.floor(this.#nowMs() / 1000) * 1000;
  }

  async versioning(bucket: string): Promise<Versioning> {
    return this.#open(bucket).versioning;
  }

  async list(query: ListQuery): Promise<ListPage> {
    const bucket = this.#open(query.bucket, query.signal);
    if (query.withVersions && bucket.versioning === 'never') {
      throw new Error(`Versions were asked of ${query.bucket}, which was never versioned.`);
    }
    if (query.cursor?.startsWith(CURSOR_TAG) === false) throw new Error(`Bad cursor: ${query.cursor}`);
    const [after = query.startAfter, versionsLeft] = query.cursor?.slice(CURSOR_TAG.length).split('\0') ?? [];
    const limit = Math.min(query.maxKeys ?? MAX_PAGE_SIZE, this.#pageSize);
    const objects: ListedObject[] = [];
    const folders: string[] = [];
    let last = after;
    // As on S3, every version and delete marker takes a place, so a page can end inside a key's history.
    let count = Number(versionsLeft ?? 0);
    const endOfPage = (): ListPage => ({
      objects,
      folders,
      cursor: `${CURSOR_TAG}${last}\0${count - limit}`,
    });
    for (const key of bucket.keys(query.prefix, after, query.withVersions)) {
      const slash = query.shallow ? key.indexOf('/', query.prefix.length) : -1;
      const entry = slash < 0 ? key : key.slice(0, slash + 1);
      if (entry === last) continue;
      if (count >= limit) return endOfPage();
      count += query.withVersions && slash < 0 ? bucket.countVersions(key) : 1;
      last = entry;
      const found = bucket.find(key);
      if (slash >= 0) folders.push(entry);
      else if (found) objects.push(listed(key, query.withVersions ? found.id : 'null', found.object));
    }
    if (count > limit) return endOfPage();
    return { objects, folders, cursor: undefined };
  }

  async head(ref: ObjectRef): Promise<ObjectInfo | undefined> {
    const found = this.#find(ref);
    return found && { ...found.info, storageClass: found.object.storageClass };
  }

  async read(ref: ObjectRef, options: ReadOptions = {}): Promise<ObjectContent | undefined> {
    const { range, ifMatch, signal } = options;
    if (range && !(range.start >= 0 && range.end > range.start)) throw new RangeError('The range is empty.');
    const found = this.#find(ref, signal);
    if (!found) return undefined;
    const { bytes, etag, archived } = found.object;
    const failure = (kind: 'archived' | 'changed', answer: string): StoreError =>
      new StoreError(kind, ref.bucket, `Could not read s3://${ref.bucket}/${ref.key}: ${answer}.`);
    if (ifMatch !== undefined && ifMatch !== etag) throw failure('changed', 'PreconditionFailed');
    if (archived) throw failure('archived', 'InvalidObjectState');
    if (range && range.start >= bytes.length) throw failure('changed', 'InvalidRange');
    return { ...found.info, body: inPieces(bytes.subarray(range?.start, range?.end), signal) };
  }

  async storedChecksums(ref: ObjectRef): Promise<StoredChecksums | undefined> {
    const found = this.#find(ref);
    return found && { etag: found.object.etag, ...(await checksumsOf(found.object)) };
  }

  async write(
    { bucket, key }: ObjectLocation,
    body: Uint8Array | AsyncIterable<Uint8Array>,
    { condition, metadata, signal }: WriteOptions = {},
  ): Promise<WriteOutcome> {
    checkWrite(key, { condition, metadata });
    const pieces: Uint8Array[] = [];
    if (body instanceof Uint8Array) pieces.push(body);
    else for await (const piece of body) pieces.push(Buffer.from(piece));
    const target = this.#open(bucket, signal);
    const current = target.find(key)?.object;
    if (condition && ('ifMatch' in condition ? condition.ifMatch !== current?.etag : current)) {
      return { kind: 'conflict' };
    }
    const { etag, versionId } = this.put(bucket, key, Buffer.concat(pieces), { metadata });
    return { kind: 'written', etag, versionId: target.versioning === 'enabled' ? versionId : undefined };
  }

  async delete(bucket: string, keys: readonly string[]): Promise<void> {
    for (const key of keys) this.#open(bucket).remove(key);
  }

  #bucket(name: string): MemoryBucket {
    const bucket = this.#buckets.get(name);
    if (!bucket) throw new StoreError('no-such-bucket', name, `The bucket ${name} does not exist.`);
    return bucket;
  }

  #open(name: string, signal?: AbortSignal): MemoryBucket {
    signal?.throwIfAborted();
    const bucket = this.#bucket(name);
    if (bucket.denied) throw new StoreError('access-denied', name, `Access to s3://${name} was denied.`);
    return bucket;
  }

  #find(ref: ObjectRef, signal?: AbortSignal): { object: StoredObject; info: ObjectInfo } | undefined {
    const bucket = this.#open(ref.bucket, signal);
    const found = bucket.find(ref.key, ref.versionId);
    if (!found) return undefined;
    const { etag, bytes, modifiedMs, metadata, archived } = found.object;
    const versionId = bucket.versioning === 'never' ? undefined : found.id;
    const info = { versionId, etag, size: bytes.length, modifiedMs, metadata: { ...metadata }, archived };
    return { object: found.object, info };
  }
}

function listed(key: string, versionId: string, object: StoredObject): ListedObject {
  const { etag, bytes, modifiedMs, checksum, storageClass, archived } = object;
  const checksumAlgorithms = checksum ? [checksum] : [];
  return { key, versionId, etag, size: bytes.length, modifiedMs, checksumAlgorithms, storageClass, archived };
}

async function* inPieces(bytes: Uint8Array, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  for (const piece of partsOf(bytes, BODY_PIECE_BYTES)) {
    signal?.throwIfAborted();
    yield Buffer.from(piece);
  }
}

async function checksumsOf(object: StoredObject): Promise<Omit<StoredChecksums, 'etag'>> {
  const { bytes, checksum, partSize } = object;
  if (checksum === undefined) return {};
  if (checksum === 'CRC64NVME') {
    const crc = new Crc64Nvme();
    crc.update(bytes);
    return { crc64nvme: Buffer.from(await crc.digest()).toString('base64') };
  }
  const sha256 = (data: Uint8Array): Buffer => createHash('sha256').update(data).digest();
  if (partSize === undefined) return { sha256: { kind: 'whole', value: sha256(bytes).toString('base64') } };
  const parts = partsOf(bytes, partSize);
  const value = sha256(Buffer.concat(parts.map(sha256))).toString('base64');
  return { sha256: { kind: 'composite', value, partSizes: parts.map((part) => part.length) } };
}
