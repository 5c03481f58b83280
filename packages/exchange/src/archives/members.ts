import { MAX_ENTRIES } from '@baler/registry';
import { PackagingError } from '@baler/store';
import type { BagFiles } from './claims.ts';

/** The largest package, with room for tag files and folders. */
export const MAX_BAG_ENTRIES = 2 * MAX_ENTRIES;

export interface BagLimits {
  /** Unpacked. */
  readonly maxBytes?: number | undefined;
  /** Files and folders. */
  readonly maxEntries?: number | undefined;
}

export interface StoredFile {
  /** From the top of the bag. Has no empty, "." or ".." segment. */
  readonly logicalKey: string;
  readonly size: number;
}

/** A bag in a directory or a zip. `bytesOf` throws BrokenFile if the file cannot be had. */
export interface StoredBag<File extends StoredFile> extends BagFiles<File> {
  readonly hasPayloadFolder: boolean;
  close(): void;
}

/** Counts a bag's entries as they are listed, and refuses the first that is past a limit. */
export function limitCheck({
  maxBytes = Number.POSITIVE_INFINITY,
  maxEntries = MAX_BAG_ENTRIES,
}: BagLimits): (size: number) => void {
  let entries = 0;
  let bytes = 0;
  return (size) => {
    entries += 1;
    bytes += size;
    if (entries > maxEntries)
      throw new PackagingError(
        'LimitExceeded',
        `The bag has over ${maxEntries} files and folders. Split it.`,
      );
    if (bytes <= maxBytes) return;
    throw new PackagingError(
      'LimitExceeded',
      `Unpacked, the bag takes over ${maxBytes} bytes. If you trust it, raise the limit with --max-bytes.`,
    );
  };
}
