import { hashFromStored } from '@baler/registry';
import { type ListedObject, StoreError } from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import type { ChecksumType } from '../request/request.ts';
import { type FileVersion, objectOf } from './hash-row.ts';

export function mayHaveStoredHash(type: ChecksumType, object: ListedObject): boolean {
  return object.checksumAlgorithms.includes(type === 'CRC64NVME' ? 'CRC64NVME' : 'SHA256');
}

/** The file's hash from what S3 computed at upload, where that is provably the same thing. */
export async function storedHash(
  packing: Packing,
  file: FileVersion,
  onThrottled?: () => void,
): Promise<string | undefined> {
  const object = objectOf(packing.target.folder, file);
  try {
    const stored = await packing.store.storedChecksums(object, { signal: packing.signal, onThrottled });
    return stored?.etag === file.etag
      ? hashFromStored(packing.request.checksum, file.size, stored)
      : undefined;
  } catch (error) {
    // Stored checksums take permissions that reading does not, and reading reports a real denial.
    if (error instanceof StoreError && error.kind === 'access-denied') return undefined;
    throw error;
  }
}
