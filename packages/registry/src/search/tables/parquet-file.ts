import { getHeapStatistics } from 'node:v8';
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
import { type AsyncBuffer, type DecodedArray, parquetReadObjects, parquetScan } from 'hyparquet';
import { ByteWriter, ParquetWriter, schemaFromColumnData } from 'hyparquet-writer';
import * as z from 'zod';
import { SEARCH_INDEX_PREFIX } from '../../manifests/search-index-keys.ts';
import type { Batch, Table } from './rows.ts';

/** A row group is held in memory whole, and costs a search one request for each column that it needs. */
const GROUP_ROWS = 100_000;
/** Writing a group takes about 15 times its text in memory, so a small Lambda writes smaller ones. */
const GROUP_CHARS = Math.min(32 * 1024 ** 2, getHeapStatistics().heap_size_limit / 48);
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

export async function writeRows<Row>(
  context: IndexContext,
  table: Table<Row>,
  batches: AsyncIterable<Batch<Row>> | Iterable<Batch<Row>>,
): Promise<IndexFile> {
  const group = (Object.keys(table.columns) as (keyof Row & string)[]).map((name) => ({
    name,
    type: table.columns[name],
    data: [] as unknown[],
  }));
  const bytes = new ByteWriter();
  const parquet = new ParquetWriter({ writer: bytes, schema: schemaFromColumnData({ columnData: group }) });
  let [rows, chars] = [0, 0];
  const takeBytes = async (): Promise<Uint8Array> => {
    if (rows > 0) await parquet.write({ columnData: group, rowGroupSize: rows });
    for (const column of group) column.data = [];
    [rows, chars] = [0, 0];
    const written = bytes.getBytes().slice();
    bytes.index = 0;
    return written;
  };
  async function* body(): AsyncGenerator<Uint8Array> {
    for await (const batch of batches) {
      for (const { name, data } of group) {
        for (const cell of await batch(name)) {
          rows = data.push(cell);
          if (typeof cell === 'string') chars += cell.length;
        }
      }
      if (rows >= GROUP_ROWS || chars >= GROUP_CHARS) yield takeBytes();
    }
    yield takeBytes();
    await parquet.finish();
    yield takeBytes();
  }
  const key = `${table.folder}/${randomToken(context.clock)}.parquet`;
  const location = inIndex(context, key);
  const outcome = await context.store.write(location, body(), { signal: context.signal });
  if (outcome.kind === 'conflict') throw new Error(`The write of ${displayObject(location)} conflicted.`);
  return { key, etag: outcome.etag, size: bytes.offset, rows: Number(parquet.num_rows) };
}

/** A whole small file. Its ETag shows that these are the bytes that were written, so the rows need no further check. */
export function readRows<Row>(
  context: IndexContext,
  file: IndexFile,
  columns?: (keyof Row & string)[],
): Promise<Row[]> {
  return reading(context, file, async () => {
    const buffer = await openBuffer(context, file);
    return (await parquetReadObjects({
      file: buffer,
      parsers: PARSERS,
      ...(columns && { columns }),
    })) as Row[];
  });
}

export interface RowGroup<Row> {
  readonly rowEnd: number;
  /** Takes row numbers of the file, which must lie in this group. */
  between(start: number, end: number): Batch<Row>;
}

export async function* readGroups<Row>(
  context: IndexContext,
  file: IndexFile,
): AsyncGenerator<RowGroup<Row>> {
  const scan = await reading(context, file, async () =>
    parquetScan({ file: await openBuffer(context, file), parsers: PARSERS }),
  );
  for (const { rowStart, rowEnd } of scan.ranges) {
    const columns = new Map<string, Promise<DecodedArray>>();
    const cellsOf = (column: string): Promise<DecodedArray> => {
      const cells =
        columns.get(column) ?? reading(context, file, () => scan.readColumn({ column, rowStart, rowEnd }));
      columns.set(column, cells);
      return cells;
    };
    yield {
      rowEnd,
      between: (start, end) => async (column) =>
        (await cellsOf(column)).slice(start - rowStart, end - rowStart) as Row[typeof column][],
    };
  }
}

async function reading<Result>(
  context: IndexContext,
  file: IndexFile,
  read: () => Promise<Result>,
): Promise<Result> {
  try {
    return await read();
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
