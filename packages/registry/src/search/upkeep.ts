import { type ListedObject, listKeys } from '@baler/store';
import { SEARCH_INDEX_PREFIX } from '../manifests/search-index-keys.ts';
import { filesOf, type IndexRecord, RECORD_KEY } from './tables/index-record.ts';
import type { IndexContext, IndexFile } from './tables/parquet-file.ts';
import { FULL_WEIGHT, type Segment } from './tables/segments.ts';

/** Longer than a search, an Athena query, or a rival's work on one segment. */
export const UNUSED_GRACE_MS = 60 * 60_000;
/** Keeps the record small however often the index is updated. Further files wait until there is room. */
const MAX_UNUSED_NOTED = 10_000;
/** Segments up to this weight are always merged. Above it, each is kept this many times heavier than all lighter ones. */
const LIGHT_WEIGHT = 5000;
const WEIGHT_RATIO = 8;

/** What lies under the index's prefix, by its key there. */
export type IndexListing = ReadonlyMap<string, ListedObject>;

export async function listIndex(context: IndexContext): Promise<IndexListing> {
  const listing = new Map<string, ListedObject>();
  for await (const object of listKeys(context, { bucket: context.registry, prefix: SEARCH_INDEX_PREFIX }))
    listing.set(object.key.slice(SEARCH_INDEX_PREFIX.length), object);
  return listing;
}

/** The record without the files that are not as they were written, or that `unusable` names. */
export function soundPart(
  record: IndexRecord,
  listing: IndexListing,
  unusable: ReadonlySet<string>,
): IndexRecord {
  const isSound = ({ key, etag, size }: IndexFile): boolean => {
    const listed = listing.get(key);
    return listed?.etag === etag && listed.size === size && !listed.archived && !unusable.has(key);
  };
  return {
    ...record,
    pointers: record.pointers.filter(isSound),
    segments: record.segments.filter(({ manifests, entries }) => isSound(manifests) && isSound(entries)),
  };
}

/** The lightest segments, if they should become one. A search then opens few, and a row is rewritten seldom. */
export function segmentsToMerge(segments: readonly Segment[]): Segment[] {
  let chosen = 0;
  let total = 0;
  const lightestFirst = segments.toSorted((a, b) => a.weight - b.weight);
  for (const [at, { weight }] of lightestFirst.entries()) {
    if (total + weight > FULL_WEIGHT) break;
    if (at > 0 && weight <= Math.max(LIGHT_WEIGHT, WEIGHT_RATIO * total)) chosen = at + 1;
    total += weight;
  }
  return lightestFirst.slice(0, chosen);
}

/**
 * Deletes the files that have been unused for long enough, and gives the record's new list of the others. A file that
 * was replaced, one that a crash left and one that a rival is about to commit all look alike, and all wait their time.
 */
export async function deleteUnused(
  context: IndexContext,
  record: IndexRecord,
): Promise<IndexRecord['unused']> {
  const used = new Set([RECORD_KEY, ...filesOf(record).map(({ key }) => key)]);
  const keys = [...(await listIndex(context)).keys()].filter((key) => !used.has(key));
  if (keys.length === 0) return [];
  const nowMs = await context.store.nowMs(context.registry, { signal: context.signal });
  const noted = new Map(record.unused.map(({ key, since_ms }) => [key, since_ms]));
  const unused = keys.map((key) => ({ key, since_ms: noted.get(key) ?? nowMs }));
  const isDue = ({ since_ms }: { since_ms: number }): boolean => nowMs - since_ms >= UNUSED_GRACE_MS;
  const due = unused.filter(isDue).map(({ key }) => SEARCH_INDEX_PREFIX + key);
  if (due.length > 0) await context.store.delete(context.registry, due);
  return unused
    .filter((file) => !isDue(file))
    .sort((a, b) => a.since_ms - b.since_ms)
    .slice(0, MAX_UNUSED_NOTED);
}
