import { createHash } from 'node:crypto';
import { chunkCount, type ManifestEntry } from '@baler/manifest';

const MIB = 1024 * 1024;
/** S3's parts hold 5 MiB or more, so a file of one chunk has two at most, and the first one's size fixes both. */
const USUAL_FIRST_PART_BYTES = [5 * MIB, 6_000_000, 6 * MIB, 7_000_000, 7 * MIB, 8_000_000];

/** A second look at a file whose hash did not match. */
export interface Rereadable {
  bytes(): AsyncIterable<Uint8Array>;
  /** Of the upload that made the file, if the store remembers. */
  firstPartBytes?(): Promise<number | undefined>;
}

/** Quilt's packaging engine gets only files of one chunk wrong. */
export function mayBeMisrecorded({ hash, size }: ManifestEntry): boolean {
  return hash.type === 'sha2-256-chunked' && chunkCount(size) === 1;
}

/**
 * Whether the recorded hash is one of the two wrong ones that Quilt's packaging engine gives these very bytes:
 * their plain SHA-256, or the checksum of their multipart upload hashed once too often. Either still proves
 * that the file is intact. `plainDigest` is the SHA-256 of the file, in base64.
 */
export async function isMisrecorded(
  entry: ManifestEntry,
  plainDigest: string,
  file: Rereadable,
): Promise<boolean> {
  const isRehashed = (partDigests: Buffer[]): boolean =>
    sha256(sha256(Buffer.concat(partDigests))).toString('base64') === entry.hash.value;
  if (plainDigest === entry.hash.value || isRehashed([Buffer.from(plainDigest, 'base64')])) return true;
  if (entry.size <= 5 * MIB) return false;

  const known = await file.firstPartBytes?.();
  const splits = (known === undefined ? USUAL_FIRST_PART_BYTES : [known])
    .filter((atByte) => atByte < entry.size)
    .map((atByte) => ({ atByte, first: createHash('sha256'), second: createHash('sha256') }));
  const again = createHash('sha256');
  let offset = 0;
  for await (const block of file.bytes()) {
    for (const { atByte, first, second } of splits) {
      const cut = Math.max(0, atByte - offset);
      first.update(block.subarray(0, cut));
      second.update(block.subarray(cut));
    }
    again.update(block);
    offset += block.length;
  }
  // The verdict is on the bytes of the first reading, and an unversioned object can change between the two.
  return (
    again.digest('base64') === plainDigest &&
    splits.some(({ first, second }) => isRehashed([first.digest(), second.digest()]))
  );
}

function sha256(bytes: Uint8Array): Buffer {
  return createHash('sha256').update(bytes).digest();
}
