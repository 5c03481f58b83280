import { type ChunkedHashType, chunkCount, chunkSizeBytes, combineChunks } from '@baler/manifest';
import type { StoredChecksums } from '@baler/store';

/** An object's hash from what S3 computed at upload, where that is provably the same thing. */
export function hashFromStored(
  type: ChunkedHashType,
  size: number,
  stored: StoredChecksums,
): string | undefined {
  if (type === 'CRC64NVME') return stored.crc64nvme;
  const { sha256 } = stored;
  if (sha256?.kind === 'whole')
    return chunkCount(size) === 1 ? combineChunks(type, size, [sha256.value]) : undefined;
  return sha256?.partSizes && partsAreChunks(sha256.partSizes, size) ? sha256.value : undefined;
}

function partsAreChunks(partSizes: readonly number[], size: number): boolean {
  const chunkBytes = chunkSizeBytes(size);
  return (
    partSizes.length === chunkCount(size) &&
    partSizes.every((partSize, index) => partSize === Math.min(chunkBytes, size - index * chunkBytes))
  );
}
