import { createHash } from 'node:crypto';
import { Crc32, Crc32c, Crc64Nvme } from '@aws-sdk/checksums/crc';
import { combineCrc64 } from '@baler/manifest';
import { CHECKSUM_ALGORITHMS, type ChecksumAlgorithm, type Content, type Extent } from '../disk/rows.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import type { Headers, XmlFields } from '../http/reply.ts';
import type { S3Request } from './request.ts';

export type Checksum = NonNullable<Content['checksum']>;

interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array | Promise<Uint8Array>;
}

const HASHERS: Readonly<Record<ChecksumAlgorithm, () => Hasher>> = {
  CRC32: () => new Crc32(),
  CRC32C: () => new Crc32c(),
  CRC64NVME: () => new Crc64Nvme(),
  SHA1: () => createHash('sha1'),
  SHA256: () => createHash('sha256'),
};

export function checksumHeader(algorithm: string): string {
  return `x-amz-checksum-${algorithm.toLowerCase()}`;
}

/** The algorithm that a request names, or for which it brings a value in a header or a trailer. */
export function algorithmOf({ headers }: S3Request): ChecksumAlgorithm | undefined {
  const named = headers.get('x-amz-checksum-algorithm') ?? headers.get('x-amz-sdk-checksum-algorithm');
  const trailer = headers.get('x-amz-trailer')?.toLowerCase();
  const found = CHECKSUM_ALGORITHMS.find((algorithm) => {
    const header = checksumHeader(algorithm);
    return named ? algorithm === named.toUpperCase() : headers.has(header) || header === trailer;
  });
  if (!found && (named ?? trailer)) throw notImplemented(`the checksum ${named ?? trailer}`);
  return found;
}

export function badDigest(name: string): Refusal {
  return new Refusal(400, 'BadDigest', `The ${name} that was sent does not match the bytes that arrived.`);
}

/** Hashes bytes on their way to the disk. */
export class BodyHasher {
  size = 0;
  readonly #md5 = createHash('md5');
  readonly #checksum: { readonly algorithm: ChecksumAlgorithm; readonly hasher: Hasher } | undefined;

  constructor(algorithm: ChecksumAlgorithm | undefined) {
    this.#checksum = algorithm && { algorithm, hasher: HASHERS[algorithm]() };
  }

  async *pass(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const piece of bytes) {
      this.size += piece.length;
      this.#md5.update(piece);
      this.#checksum?.hasher.update(piece);
      yield piece;
    }
  }

  /** Throws if `stated` has other digests. */
  async digests(stated: ReadonlyMap<string, string>): Promise<Pick<Content, 'etag' | 'checksum'>> {
    const md5 = this.#md5.digest();
    if ((stated.get('content-md5') ?? base64(md5)) !== base64(md5)) throw badDigest('Content-MD5');
    if (!this.#checksum) return { etag: md5.toString('hex') };
    const { algorithm, hasher } = this.#checksum;
    const value = base64(await hasher.digest());
    if ((stated.get(checksumHeader(algorithm)) ?? value) !== value) throw badDigest(algorithm);
    return { etag: md5.toString('hex'), checksum: { algorithm, value } };
  }
}

function base64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64');
}

/** The one type that an upload in parts can have here. */
export function multipartType(algorithm: ChecksumAlgorithm): string {
  return algorithm === 'CRC64NVME' ? 'FULL_OBJECT' : 'COMPOSITE';
}

export async function checksumOfParts(
  algorithm: ChecksumAlgorithm,
  parts: readonly Extent[],
): Promise<Checksum> {
  const bytesOf = (checksum = ''): Buffer => Buffer.from(checksum, 'base64');
  if (algorithm === 'CRC64NVME') {
    const extend = (soFar: string, { checksum, size }: Extent): string =>
      combineCrc64([bytesOf(soFar), bytesOf(checksum)], 0, size);
    return { algorithm, value: parts.reduce(extend, base64(Buffer.alloc(8))) };
  }
  const hasher = HASHERS[algorithm]();
  for (const { checksum } of parts) hasher.update(bytesOf(checksum));
  return { algorithm, value: `${base64(await hasher.digest())}-${parts.length}` };
}

export function checksumType({ value }: Checksum): string {
  return value.includes('-') ? 'COMPOSITE' : 'FULL_OBJECT';
}

export function checksumHeaders(checksum: Checksum | undefined): Headers {
  if (!checksum) return {};
  return {
    [checksumHeader(checksum.algorithm)]: checksum.value,
    'x-amz-checksum-type': checksumType(checksum),
  };
}

export function checksumField(
  algorithm: ChecksumAlgorithm | undefined,
  value: string | undefined,
): XmlFields {
  return algorithm ? { [`Checksum${algorithm}`]: value } : {};
}

export function checksumFields(checksum: Checksum | undefined): XmlFields {
  return {
    ...checksumField(checksum?.algorithm, checksum?.value),
    ChecksumType: checksum && checksumType(checksum),
  };
}
