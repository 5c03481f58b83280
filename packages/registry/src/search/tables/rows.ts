import {
  type JsonObject,
  type JsonValue,
  type ManifestEntry,
  manifestJson,
  parseStoredJson,
} from '@baler/manifest';
import { messageIn } from '../../manifests/header.ts';
import type { OpenPackage } from '../../read/open-package.ts';

/** Other programs read these columns, as docs/search.md describes them. One may be added, and none may change. */
export interface Table<Row> {
  readonly folder: string;
  readonly columns: Readonly<Record<keyof Row & string, 'STRING' | 'INT64' | 'TIMESTAMP'>>;
}

export interface PointerRow {
  readonly pkg_name: string;
  /** The pointer's own name: `latest`, or Unix seconds. */
  readonly tag: string;
  /** When the revision was made. */
  readonly timestamp: Date;
  readonly top_hash: string;
  readonly etag: string;
}

export interface ManifestRow {
  readonly top_hash: string;
  readonly message: string | null;
  readonly metadata: string | null;
  readonly entries: bigint;
  readonly bytes: bigint;
  readonly etag: string;
}

export interface EntryRow {
  readonly top_hash: string;
  readonly logical_key: string;
  readonly metadata: string | null;
  readonly hash_value: string;
  readonly hash_type: string;
  readonly size: bigint;
  readonly physical_key: string;
}

/** Some rows of a table, by column. From a file, a column is fetched only once someone asks for it. */
export type Batch<Row> = <Name extends keyof Row & string>(column: Name) => Promise<readonly Row[Name][]>;

export const BATCH_ROWS = 100;

export function batchOf<Row>(rows: readonly Row[]): Batch<Row> {
  return async (column) => rows.map((row) => row[column]);
}

/** One manifest, read from the index or from S3. Its entries come in batches, and only until the next is asked for. */
export interface Contents {
  readonly manifest: ManifestRow;
  readonly entries: AsyncIterable<Batch<EntryRow>> | Iterable<Batch<EntryRow>>;
}

export const POINTERS: Table<PointerRow> = {
  folder: 'pointers',
  columns: { pkg_name: 'STRING', tag: 'STRING', timestamp: 'TIMESTAMP', top_hash: 'STRING', etag: 'STRING' },
};

export const MANIFESTS: Table<ManifestRow> = {
  folder: 'manifests',
  columns: {
    top_hash: 'STRING',
    message: 'STRING',
    metadata: 'STRING',
    entries: 'INT64',
    bytes: 'INT64',
    etag: 'STRING',
  },
};

export const ENTRIES: Table<EntryRow> = {
  folder: 'entries',
  columns: {
    top_hash: 'STRING',
    logical_key: 'STRING',
    physical_key: 'STRING',
    size: 'INT64',
    hash_type: 'STRING',
    hash_value: 'STRING',
    metadata: 'STRING',
  },
};

export function manifestRow({ topHash, header, entryCount, bytes, etag }: OpenPackage): ManifestRow {
  return {
    top_hash: topHash,
    message: messageIn(header) ?? null,
    metadata: userMetadata(header),
    entries: BigInt(entryCount),
    bytes: BigInt(bytes),
    etag,
  };
}

export function entryRow(
  topHash: string,
  { logicalKey, physicalKey, size, hash, meta }: ManifestEntry,
): EntryRow {
  return {
    top_hash: topHash,
    logical_key: logicalKey,
    metadata: userMetadata(meta),
    hash_value: hash.value,
    hash_type: hash.type,
    size: BigInt(size),
    physical_key: physicalKey,
  };
}

export function parseMetadata(column: string | null): JsonValue {
  return column === null ? null : parseStoredJson(column);
}

function userMetadata(holder: JsonObject): string | null {
  const metadata = holder.get('user_meta') ?? null;
  return metadata === null ? null : manifestJson(metadata);
}
