import { collect } from '@baler/store';
import * as z from 'zod';
import { type IndexContext, indexFile, readRows, UnusableFile, writeRows } from './parquet-file.ts';
import { type Contents, ENTRIES, type EntryRow, MANIFESTS, type ManifestRow } from './rows.ts';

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
  async function* batches(first: IteratorResult<Contents>): AsyncGenerator<readonly EntryRow[]> {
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
  return { manifests: await writeRows(context, MANIFESTS, [rows]), entries, weight };
}

function weightOf({ entries, message, metadata }: ManifestRow): number {
  const chars = (message?.length ?? 0) + (metadata?.length ?? 0);
  return Number(entries) + MANIFEST_WEIGHT + Math.floor(chars / CHARS_PER_WEIGHT);
}

/** Entries have only the `columns` that are named, and are not fetched until someone asks for one. */
export async function* readSegment(
  context: IndexContext,
  { manifests, entries }: Segment,
  columns?: readonly (keyof EntryRow)[],
): AsyncGenerator<Contents> {
  const groups = readRows<EntryRow>(context, entries, columns);
  let group: EntryRow[] = [];
  let groupStart = 0;
  async function* between(start: number, end: number): AsyncGenerator<EntryRow[]> {
    for (let at = start; at < end; ) {
      if (at < groupStart + group.length) {
        const batch = group.slice(at - groupStart, end - groupStart);
        at += batch.length;
        yield batch;
        continue;
      }
      [groupStart, group] = [groupStart + group.length, []];
      const next = await groups.next();
      if (next.done) throw new UnusableFile(entries, 'It has too few rows.');
      group = next.value;
    }
  }
  let start = 0;
  for (const manifest of (await collect(readRows<ManifestRow>(context, manifests))).flat()) {
    const end = start + Number(manifest.entries);
    yield { manifest, entries: between(start, end) };
    start = end;
  }
}
