import { compareLogicalKeys } from '@baler/manifest';

/** One line of a manifest. */
export interface Claim {
  readonly path: string;
  readonly manifest: string;
  /** As `node:crypto` takes it. */
  readonly algorithm: string;
  readonly digest: string;
  /** The line has the path in another Unicode form. */
  readonly isRespelled?: true;
}

/** A path that the bag holds, or that a manifest lists, or both. */
export interface BagPath<File> {
  readonly path: string;
  readonly file: File | undefined;
  readonly claims: readonly Claim[];
}

/** A bag, wherever it is kept. */
export interface BagFiles<File> {
  /** In manifest order. Can be iterated more than once. */
  readonly files: AsyncIterable<File>;
  /** From the top of the bag. */
  pathOf(file: File): string;
  bytesOf(file: File): AsyncIterable<Uint8Array>;
}

export interface Bag<File> {
  readonly version: string;
  readonly encoding: string;
  readonly payloadManifests: readonly string[];
  /** In manifest order. Can be iterated more than once. */
  readonly paths: AsyncIterable<BagPath<File>>;
  readonly warnings: readonly BagWarning[];
}

/** About a bag that can be valid all the same. */
export interface BagWarning {
  readonly code: 'UncheckedManifest' | 'IrregularBag';
  readonly message: string;
}

export function byPath(a: Claim, b: Claim): number {
  return compareLogicalKeys(a.path, b.path);
}
