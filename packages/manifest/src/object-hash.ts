import { createHash, hash as hashOnce } from 'node:crypto';
import { Crc64Nvme } from '@aws-sdk/checksums/crc';
import { combineCrc64 } from './combine-crc64.ts';
import { FormatError, quoted } from './format-error.ts';

export const HASH_TYPES = ['sha2-256-chunked', 'CRC64NVME', 'SHA256'] as const;
export type HashType = (typeof HASH_TYPES)[number];

/** The types whose chunks can be hashed apart and then combined. */
export type ChunkedHashType = Exclude<HashType, 'SHA256'>;

export interface ObjectHash {
  readonly type: HashType;
  readonly value: string;
}

export interface Hasher {
  update(bytes: Uint8Array): void;
  /** Call once, after the last update. */
  digest(): Promise<string>;
}

const MIN_CHUNK_BYTES = 8 * 1024 * 1024;
const MAX_CHUNKS = 10_000;
const DIGEST_BYTES = { 'sha2-256-chunked': 32, CRC64NVME: 8 } as const;

export function checkedSize(size: number): number {
  if (Number.isSafeInteger(size) && size >= 0) return size;
  throw new FormatError('invalid', `${size} is not a size. Give a whole number of bytes.`);
}

export function chunkSizeBytes(size: number): number {
  checkedSize(size);
  let chunkBytes = MIN_CHUNK_BYTES;
  while (size > chunkBytes * MAX_CHUNKS) chunkBytes *= 2;
  return chunkBytes;
}

export function chunkCount(size: number): number {
  return Math.ceil(size / chunkSizeBytes(size));
}

/** Gives one chunk's digest in base64, for `combineChunks`. */
export function createChunkHasher(type: ChunkedHashType): Hasher {
  return type === 'CRC64NVME' ? crc64Hasher() : sha256Hasher('base64');
}

/** An object's manifest value from the digests of its chunks, in order. */
export function combineChunks(type: ChunkedHashType, size: number, chunkDigests: readonly string[]): string {
  const count = chunkCount(size);
  if (chunkDigests.length !== count) {
    throw new FormatError(
      'invalid',
      `An object of ${size} bytes has ${count} chunks, not ${chunkDigests.length}. Give one digest for each.`,
    );
  }
  const digests = chunkDigests.map((digest) => decodeDigest(type, digest));
  if (type === 'CRC64NVME') {
    const chunkBytes = chunkSizeBytes(size);
    return combineCrc64(digests, chunkBytes, size - (count - 1) * chunkBytes);
  }
  return hashOnce('sha256', Buffer.concat(digests), 'base64');
}

/** Gives the manifest value of `size` bytes fed in order, and refuses any other number of bytes. */
export function createObjectHasher(type: HashType, size: number): Hasher {
  checkedSize(size);
  const hasher = wholeObjectHasher(type, size);
  let seenBytes = 0;
  return {
    update(bytes: Uint8Array): void {
      seenBytes += bytes.length;
      hasher.update(bytes);
    },
    async digest(): Promise<string> {
      if (seenBytes === size) return hasher.digest();
      throw new FormatError('invalid', `Expected ${size} bytes but got ${seenBytes}. Read the object again.`);
    },
  };
}

type Blocks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function digestOfChunk(type: ChunkedHashType, bytes: Blocks): Promise<string> {
  return digestOf(createChunkHasher(type), bytes);
}

export async function digestOf(hasher: Hasher, bytes: Blocks): Promise<string> {
  for await (const block of bytes) hasher.update(block);
  return hasher.digest();
}

function wholeObjectHasher(type: HashType, size: number): Hasher {
  if (type === 'sha2-256-chunked') return chunkedSha256Hasher(chunkSizeBytes(size));
  return type === 'CRC64NVME' ? crc64Hasher() : sha256Hasher('hex');
}

function sha256Hasher(encoding: 'base64' | 'hex'): Hasher {
  const hash = createHash('sha256');
  return { update: (bytes) => void hash.update(bytes), digest: async () => hash.digest(encoding) };
}

function crc64Hasher(): Hasher {
  const crc = new Crc64Nvme();
  const digest = async (): Promise<string> => Buffer.from(await crc.digest()).toString('base64');
  return { update: (bytes) => crc.update(bytes), digest };
}

function chunkedSha256Hasher(chunkBytes: number): Hasher {
  const whole = createHash('sha256');
  let chunk = createHash('sha256');
  let filledBytes = 0;
  return {
    update(bytes: Uint8Array): void {
      for (let at = 0; at < bytes.length; ) {
        const piece = bytes.subarray(at, at + chunkBytes - filledBytes);
        chunk.update(piece);
        at += piece.length;
        filledBytes = (filledBytes + piece.length) % chunkBytes;
        if (filledBytes === 0) {
          whole.update(chunk.digest());
          chunk = createHash('sha256');
        }
      }
    },
    async digest(): Promise<string> {
      if (filledBytes > 0) whole.update(chunk.digest());
      return whole.digest('base64');
    },
  };
}

/** Node's base64 decoder skips what it does not understand, which would give a plausible wrong hash. */
function decodeDigest(type: ChunkedHashType, digest: string): Buffer {
  const bytes = Buffer.from(digest, 'base64');
  if (bytes.length === DIGEST_BYTES[type] && bytes.toString('base64') === digest) return bytes;
  throw new FormatError(
    'invalid',
    `${quoted(digest)} is not a ${type} chunk digest. Give ${DIGEST_BYTES[type]} bytes in base64.`,
  );
}

export function chunkRange(size: number, chunk: number): { start: number; end: number } {
  const chunkBytes = chunkSizeBytes(size);
  return { start: chunk * chunkBytes, end: Math.min(size, (chunk + 1) * chunkBytes) };
}
