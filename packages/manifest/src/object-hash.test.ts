import { describe, expect, it } from 'vitest';
import vectors from '../../../test/vectors/checksums.json' with { type: 'json' };
import { combineCrc64 } from './combine-crc64.ts';
import { chunkCount, chunkSizeBytes, combineChunks, createChunkHasher, createObjectHasher } from './index.ts';

const period = Uint8Array.from({ length: 251 }, (_, index) => (index * 31 + 7) % 251);
const contentOf = ({ text, size }) => (text === undefined ? Buffer.alloc(size, period) : Buffer.from(text));

/** An odd step, so that updates straddle both chunk edges and eight-byte words. */
function digestOf(hasher, bytes, step = 1_000_003) {
  for (let at = 0; at < bytes.length; at += step) hasher.update(bytes.subarray(at, at + step));
  return hasher.digest();
}

describe.each([...vectors.cases, ...vectors.text_cases])('checksum vector %#', (vector) => {
  it.each(['sha2-256-chunked', 'CRC64NVME', 'SHA256'])(
    'matches quilt3 when read in sequence: %s',
    async (type) => {
      const bytes = contentOf(vector);
      expect(await digestOf(createObjectHasher(type, bytes.length), bytes)).toBe(vector[type]);
    },
  );

  it.each([
    ['sha2-256-chunked', 'sha256'],
    ['CRC64NVME', 'crc64nvme'],
  ])('matches quilt3 when chunks are hashed apart: %s', async (type, field) => {
    const bytes = contentOf(vector);
    const step = chunkSizeBytes(bytes.length);
    const digests = await Promise.all(
      Array.from({ length: chunkCount(bytes.length) }, (_, index) =>
        digestOf(createChunkHasher(type), bytes.subarray(index * step, (index + 1) * step)),
      ),
    );
    expect(digests).toEqual(vector.chunks.map((chunk) => chunk[field]));
    expect(combineChunks(type, bytes.length, digests)).toBe(vector[type]);
  });
});

it.each(vectors.chunk_sizes)('splits $size bytes as quilt3 does', ({ size, chunk_size, chunks }) => {
  expect([chunkSizeBytes(size), chunkCount(size)]).toEqual([chunk_size, chunks]);
});

it('combines 10,000 CRCs into that of the whole', async () => {
  const bytes = contentOf({ size: 9999 * 5 + 3 });
  const crc = (part) => digestOf(createChunkHasher('CRC64NVME'), part);
  const digests = await Promise.all(
    Array.from({ length: 10_000 }, async (_, index) =>
      Buffer.from(await crc(bytes.subarray(index * 5, index * 5 + 5)), 'base64'),
    ),
  );
  expect(combineCrc64(digests, 5, 3)).toBe(await crc(bytes));
});

it('shifts a CRC past more than 4 GiB in one step as it does in many', () => {
  const first = Buffer.from('rosUhgp5mIg=', 'base64');
  const zeros = Array.from({ length: 1024 }, () => Buffer.alloc(8));
  expect(combineCrc64([first, zeros[0]], 2 ** 33, 2 ** 33)).toBe(
    combineCrc64([first, ...zeros], 2 ** 23, 2 ** 23),
  );
});

it('gives no hash for the wrong number of bytes or chunks, or a malformed digest', async () => {
  const { sha256 } = vectors.cases[1].chunks[0];
  await expect(digestOf(createObjectHasher('SHA256', 3), Buffer.from('ab'))).rejects.toThrow(
    /Expected 3 bytes but got 2/,
  );
  expect(() => combineChunks('sha2-256-chunked', 2 ** 23 + 1, [sha256])).toThrow(/2 chunks, not 1/);
  expect(() => combineChunks('sha2-256-chunked', 1, [`${sha256}-1`])).toThrow(/not a sha2-256-chunked/);
  expect(() => combineChunks('CRC64NVME', 1, [sha256])).toThrow(/not a CRC64NVME/);
  expect(() => chunkSizeBytes(Number.POSITIVE_INFINITY)).toThrow(/not a size/);
});
