import {
  displayObject,
  hasChanged,
  messageOf,
  type ObjectLocation,
  randomToken,
  readUpTo,
  type StoreContext,
  StoreError,
} from '@baler/store';
import { type AsyncBuffer, parquetMetadataAsync, parquetReadObjects } from 'hyparquet';
import { ByteWriter, type ColumnSource, ParquetWriter, schemaFromColumnData } from 'hyparquet-writer';
import * as z from 'zod';
import { SEARCH_INDEX_PREFIX } from '../../manifests/search-index-keys.ts';
import type { Table } from './rows.ts';

/** A row group is held in memory whole, and costs a search one request. */
const GROUP_ROWS = 100_000;
const GROUP_CHARS = 32 * 1024 ** 2;
/** The end of a file is fetched first, for its footer. A small file is then there whole. */
const TAIL_BYTES = 1024 ** 2;

/** The library's own decoder drops a byte-order mark, with which a key can begin. */
const PARSERS = {
  stringFromBytes: (bytes?: Uint8Array) =>
    bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(),
};

export const indexFile = z.object({
  /** Under the index's prefix. It is random and is written once, so no write or delete can hit another's file. */
  key: z.string().regex(/^[a-z]+\/[\da-f]+\.parquet$/),
  etag: z.string(),
  size: z.int().positive(),
  rows: z.int().nonnegative(),
});

export type IndexFile = z.infer<typeof indexFile>;

/** The registry whose index is meant. */
export interface IndexContext extends StoreContext {
  readonly registry: string;
}

/** A file of the index is gone, or is not what was written. */
export class UnusableFile extends Error {
  override readonly name = 'UnusableFile';
  readonly key: string;

  constructor({ key }: IndexFile, reason: string, options?: ErrorOptions) {
    super(`${SEARCH_INDEX_PREFIX}${key} cannot be used: ${reason}`, options);
    this.key = key;
  }
}

export function inIndex({ registry }: IndexContext, key: string): ObjectLocation {
  return { bucket: registry, key: SEARCH_INDEX_PREFIX + key };
}

export async function writeRows<Row extends object>(
  context: IndexContext,
  table: Table<Row>,
  batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
): Promise<IndexFile> {
  const columnsOf = (rows: readonly Row[]): ColumnSource[] =>
    (Object.keys(table.columns) as (keyof Row & string)[]).map((name) => ({
      name,
      type: table.columns[name],
      data: rows.map((row) => row[name]),
    }));
  const bytes = new ByteWriter();
  const parquet = new ParquetWriter({
    writer: bytes,
    schema: schemaFromColumnData({ columnData: columnsOf([]) }),
  });
  const takeBytes = (): Uint8Array => {
    const written = bytes.getBytes().slice();
    bytes.index = 0;
    return written;
  };
  async function* body(): AsyncGenerator<Uint8Array> {
    for await (const group of inGroups(batches)) {
      await parquet.write({ columnData: columnsOf(group), rowGroupSize: group.length });
      group.length = 0;
      yield takeBytes();
    }
    await parquet.finish();
    yield takeBytes();
  }
  const key = `${table.folder}/${randomToken(context.clock)}.parquet`;
  const location = inIndex(context, key);
  const outcome = await context.store.write(location, body(), { signal: context.signal });
  if (outcome.kind === 'conflict') throw new Error(`The write of ${displayObject(location)} conflicted.`);
  return { key, etag: outcome.etag, size: bytes.offset, rows: Number(parquet.num_rows) };
}

async function* inGroups<Row extends object>(
  batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
): AsyncGenerator<Row[]> {
  let group: Row[] = [];
  let chars = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      for (const cell of Object.values(row)) if (typeof cell === 'string') chars += cell.length;
      if (group.push(row) < GROUP_ROWS && chars < GROUP_CHARS) continue;
      yield group;
      [group, chars] = [[], 0];
    }
  }
  if (group.length > 0) yield group;
}

/**
 * One row group at a time, with only `columns` filled in if they are given. The ETag shows that these are the bytes
 * that were written, so the rows need no further check.
 */
export async function* readRows<Row>(
  context: IndexContext,
  file: IndexFile,
  columns?: readonly (keyof Row & string)[],
): AsyncGenerator<Row[]> {
  try {
    const buffer = await openBuffer(context, file);
    const metadata = await parquetMetadataAsync(buffer);
    const options = { file: buffer, metadata, parsers: PARSERS, ...(columns && { columns: [...columns] }) };
    let rowEnd = 0;
    for (const { num_rows } of metadata.row_groups) {
      const rowStart = rowEnd;
      rowEnd += Number(num_rows);
      yield (await parquetReadObjects({ ...options, rowStart, rowEnd })) as Row[];
    }
  } catch (cause) {
    context.signal?.throwIfAborted();
    if (cause instanceof StoreError && !hasChanged(cause) && cause.kind !== 'archived') throw cause;
    throw new UnusableFile(file, messageOf(cause), { cause });
  }
}

async function openBuffer(context: IndexContext, { key, etag, size }: IndexFile): Promise<AsyncBuffer> {
  const fetchRange = async (start: number, end: number): Promise<ArrayBuffer> => {
    const options = { range: { start, end }, ifMatch: etag, signal: context.signal };
    const content = await context.store.read(inIndex(context, key), options);
    if (!content) throw new Error('It is gone.');
    return new Uint8Array(await readUpTo(content.body, end - start)).buffer;
  };
  const tailStart = Math.max(0, size - TAIL_BYTES);
  const tail = await fetchRange(tailStart, size);
  return {
    byteLength: size,
    slice: (start, end = size) =>
      start >= tailStart ? tail.slice(start - tailStart, end - tailStart) : fetchRange(start, end),
  };
}
