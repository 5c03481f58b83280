import { compareLogicalKeys, type HashType } from '@baler/manifest';
import type { Folder, ObjectLocation, ObjectRef } from '@baler/store';

/** One object as the listing showed it. `key` is the logical key. */
export interface FileVersion {
  readonly key: string;
  readonly version: string;
  readonly etag: string;
  readonly size: number;
  /** Set if the object does not lie in the folder under its logical key, as a crate's member need not. */
  readonly at?: ObjectLocation | undefined;
}

/** The manifest's hash value of a file or, with `chunk`, the digest of that one chunk of it. */
export interface HashRow extends FileVersion {
  readonly hash: string;
  readonly chunk?: number;
}

/** A file of a folder's package. One that an edit added lies elsewhere, and has no version or ETag here. */
export interface PackagedFile extends HashRow {
  readonly added?: { readonly physicalKey: string; readonly hashType: HashType };
  /** As JSON. */
  readonly meta?: string;
  /** The URI of the table that gave `meta`. */
  readonly table?: string;
}

export function hashRow(file: FileVersion, hash: string, chunk?: number): HashRow {
  const { key, version, etag, size, at } = file;
  const row =
    chunk === undefined ? { key, version, etag, size, hash } : { key, version, etag, size, hash, chunk };
  return at ? { ...row, at } : row;
}

export function inManifestOrder(a: HashRow, b: HashRow): number {
  return compareLogicalKeys(a.key, b.key) || (a.chunk ?? -1) - (b.chunk ?? -1);
}

/** Version "null" pins nothing, so such a file is asked for as the current one and checked by its ETag. */
export function objectOf(folder: Folder, file: FileVersion): ObjectRef {
  const versionId = file.version === 'null' ? undefined : file.version;
  return {
    bucket: file.at?.bucket ?? folder.bucket,
    key: file.at?.key ?? folder.prefix + file.key,
    versionId,
  };
}

export function isHashRow(value: unknown): value is HashRow {
  if (typeof value !== 'object' || value === null) return false;
  const row: Partial<Record<keyof HashRow, unknown>> = value;
  return (
    typeof row.key === 'string' &&
    typeof row.version === 'string' &&
    typeof row.etag === 'string' &&
    typeof row.size === 'number' &&
    typeof row.hash === 'string' &&
    (row.chunk === undefined || typeof row.chunk === 'number')
  );
}
