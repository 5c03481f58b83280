// Content that is computed and never stored. programs/peer.py computes the same, for quilt3 to hash.

export const PREFIX = 'run/';
export const PACKAGE_NAME = 'bench/run';
export const METADATA = '{"instrument": "bench"}';

export const SMALL_BYTES = 4096;
const FILES_PER_FOLDER = 500;

/** Shaped like a sequencer's, 64 characters long, and in the order of `index`. */
export function smallKey(index: number): string {
  const cycle = `${Math.floor(index / FILES_PER_FOLDER)}`.padStart(5, '0');
  return `Data/Intensities/BaseCalls/L001/C${cycle}.1/s_1_${`${index}`.padStart(8, '0')}_tile.bcl.gz`;
}

export function smallContent(index: number): Buffer {
  return Buffer.alloc(SMALL_BYTES, `${index}\n`);
}

export const HUGE_KEY = 'reads.bam';

/** The huge object repeats this. Its length is prime, so no two chunks are alike. */
export function hugePattern(): Buffer {
  return Buffer.from(Array.from({ length: 200_000 }, (_, index) => index).join()).subarray(0, 1_000_003);
}

/** An ETag or a version id, as long as S3's. */
export function token(index: number): string {
  return `${index}`.padStart(32, 'f');
}
