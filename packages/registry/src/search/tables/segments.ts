import * as z from 'zod';
import {
  type IndexContext,
  indexFile,
  type RowGroup,
  readGroups,
  readRows,
  UnusableFile,
  writeRows,
} from './parquet-file.ts';
import {
  BATCH_ROWS,
  type Batch,
  batchOf,
  type Contents,
  ENTRIES,
  type EntryRow,
  MANIFESTS,
  type ManifestRow,
} from './rows.ts';

/** A segment takes no more manifests once it weighs this much. It bounds what one removal rewrites. */
export const FULL_WEIGHT = 500_000;
/** An entry weighs 1. These two bound the rows of manifests, which are held in memory: 50,000, or 32 MB of text. */
const MANIFEST_WEIGHT = 10;
const CHARS_PER_WEIGHT = 64;

/**
 * Some manifests, and all their entries in the same order. Each segment stands alone, so losing one costs a search
 * only the time to read those manifests.
 */
export const segment = z.object({ manifests: indexFile, entries: indexFile, weight: z.int().nonnegative() });

export type Segment = z.infer<typeof segment>;

/** Takes from `source` until it ends or the segment weighs `maxWeight`. Undefined if it had already ended. */
export async function writeSegment(
  context: IndexContext,
  source: AsyncIterator<Contents>,
  maxWeight = Number.POSITIVE_INFINITY,
): Promise<Segment | undefined> {
  const rows: ManifestRow[] = [];
  let weight = 0;
  async function* batches(first: IteratorResult<Contents>): AsyncGenerator<Batch<EntryRow>> {
    for (let next = first; !next.done; next = await source.next()) {
      const { manifest, entries } = next.value;
      rows.push(manifest);
      weight += weightOf(manifest);
      yield* entries;
      if (weight >= maxWeight) return;
    }
  }
  const first = await source.next();
  if (first.done) return undefined;
  const entries = await writeRows(context, ENTRIES, batches(first));
  return { manifests: await writeRows(context, MANIFESTS, [batchOf(rows)]), entries, weight };
}

function weightOf({ entries, message, metadata }: ManifestRow): number {
  const chars = (message?.length ?? 0) + (metadata?.length ?? 0);
  return Number(entries) + MANIFEST_WEIGHT + Math.floor(chars / CHARS_PER_WEIGHT);
}

/** Entries are not fetched until someone asks for one. */
export async function* readSegment(
  context: IndexContext,
  { manifests, entries }: Segment,
): AsyncGenerator<Contents> {
  const groups = readGroups<EntryRow>(context, entries);
  let group: RowGroup<EntryRow> | undefined;
  async function* between(start: number, end: number): AsyncGenerator<Batch<EntryRow>> {
    for (let at = start; at < end; ) {
      while (!group || group.rowEnd <= at) {
        const next = await groups.next();
        if (next.done) throw new UnusableFile(entries, 'It has too few rows.');
        group = next.value;
      }
      const stop = Math.min(end, group.rowEnd, at + BATCH_ROWS);
      yield group.between(at, stop);
      at = stop;
    }
  }
  let start = 0;
  for (const manifest of await readRows<ManifestRow>(context, manifests)) {
    const end = start + Number(manifest.entries);
    yield { manifest, entries: between(start, end) };
    start = end;
  }
}
