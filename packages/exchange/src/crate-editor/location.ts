import { BrokenFile } from '@baler/registry';
import type { Crate, CrateFolder } from '@baler/ro-crate';
import type { Warning } from '@baler/store';

export interface CheckoutFile {
  readonly path: string;
  readonly size: number;
}

export interface Saved {
  /** `created` is a new file or a package's new revision, and `updated` a file that was replaced. */
  readonly status: 'created' | 'updated' | 'unchanged';
  /** The file's path or URI, or the revision's URI. */
  readonly location: string;
  /** Of a package. */
  readonly top_hash?: string;
  readonly warnings: readonly Warning[];
}

/**
 * The files of a location, for one read or one edit. It remembers what it has read, so that a save can tell whether
 * someone else has written since. Paths are relative to the location, with "/" between segments.
 */
export interface Checkout extends Omit<CrateFolder, 'paths'> {
  /** Every file whose path starts with `prefix`. An empty folder may be listed with a final "/". */
  files(prefix: string): AsyncIterable<CheckoutFile>;
  /**
   * Stores a file whole or not at all, and only if it is still as this checkout read it, or found it absent.
   * `crate` is given when the file is that crate's metadata.
   */
  save(path: string, bytes: Uint8Array, crate?: Crate): Promise<Saved | 'conflict'>;
  /** What to report when nothing needs saving. */
  unchanged(path: string): Saved;
}

/** Where a crate is kept: a directory, an S3 folder or a package. */
export interface CrateLocation {
  /** As users name it. */
  readonly name: string;
  /** Set when the location is one metadata file, which says nothing about the files beside it. */
  readonly loneFile?: string | undefined;
  /** Set for a package or a zip of one, whose metadata file already holds what its workbooks say. */
  readonly isPackage?: boolean;
  checkOut<Result>(use: (checkout: Checkout) => Promise<Result>): Promise<Result>;
}

/** As `checkout.read`, for a file that the crate can do without: a package's damaged file is an answer. */
export async function readOrBroken(
  checkout: Checkout,
  path: string,
  maxBytes: number,
): Promise<Uint8Array | BrokenFile | undefined> {
  try {
    return await checkout.read(path, maxBytes);
  } catch (error) {
    if (error instanceof BrokenFile) return error;
    throw error;
  }
}

export function asCrateFolder(checkout: Checkout): CrateFolder {
  return {
    ...checkout,
    async *paths(): AsyncGenerator<string> {
      for await (const { path } of checkout.files('')) yield path;
    },
  };
}
