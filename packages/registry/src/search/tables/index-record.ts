import {
  NewerRecord,
  PackagingError,
  type RecordFormat,
  readRecord,
  type Stored,
  swapRecord,
} from '@baler/store';
import * as z from 'zod';
import { type IndexContext, type IndexFile, inIndex } from './parquet-file.ts';
import { pointerPart } from './pointer-parts.ts';
import { segment } from './segments.ts';

/** In a folder of its own, since an Athena table is a whole folder. */
export const RECORD_KEY = 'record/index.json';

const schema = z.object({
  pointers: z.array(pointerPart),
  segments: z.array(segment),
  /** Files that neither list names, and when that was first seen. */
  unused: z.array(z.object({ key: z.string(), since_ms: z.int() })),
});

/** Which files make up the index. */
export type IndexRecord = z.infer<typeof schema>;

export const indexRecord: RecordFormat<IndexRecord> = {
  what: 'record of the search index',
  version: 1,
  maxBytes: 8 * 1024 ** 2,
  schema,
  remedy: 'Run "baler index".',
};

export const EMPTY_INDEX: IndexRecord = { pointers: [], segments: [], unused: [] };

/** A damaged record is taken for an empty one, since all that it listed can be made again. A newer one throws. */
export async function readIndex(context: IndexContext): Promise<Stored<IndexRecord> | undefined> {
  const { store, signal } = context;
  const location = inIndex(context, RECORD_KEY);
  // A rival may mend it between the two requests. Its record is then replaced, which costs time and nothing else.
  return readRecord(store, location, indexRecord, signal).catch(async (error: unknown) => {
    if (!(error instanceof PackagingError) || error instanceof NewerRecord) throw error;
    const damaged = await store.head(location, { signal });
    return damaged && { value: EMPTY_INDEX, etag: damaged.etag };
  });
}

/** Undefined means that someone else has changed it since `previous`. */
export function swapIndex(
  context: IndexContext,
  previous: Stored<IndexRecord> | undefined,
  next: IndexRecord,
): Promise<Stored<IndexRecord> | undefined> {
  return swapRecord(context.store, inIndex(context, RECORD_KEY), indexRecord, previous, next);
}

export function filesOf({ pointers, segments }: IndexRecord): IndexFile[] {
  return [...pointers, ...segments.flatMap(({ manifests, entries }) => [manifests, entries])];
}
