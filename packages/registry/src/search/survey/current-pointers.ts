import { setImmediate } from 'node:timers/promises';
import { NAMED_PACKAGES_PREFIX } from '@baler/manifest';
import { inRuns, listPages, ReadAhead, SortedCursor } from '@baler/store';
import pLimit from 'p-limit';
import { pMapIterable } from 'p-map';
import {
  type ListedPointer,
  POINTER_READ_CONCURRENCY,
  pointersAmong,
  soundPointer,
  usualEtag,
} from '../../read/pointer-search.ts';
import { badPointer } from '../../read/resolve.ts';
import { listingKey, readPointers } from '../tables/pointer-parts.ts';
import type { PointerRow } from '../tables/rows.ts';
import { leaveOut, type Survey } from './survey.ts';

/** Enough to keep the reads busy, and to list on while they are under way. */
const PACKAGES_IN_HAND = 4 * POINTER_READ_CONCURRENCY;

/** The listing is a search's longest wait, so it goes on while a part of the index is fetched and decoded. */
const PAGES_AHEAD = 10;

interface Pointer extends ListedPointer {
  /** From the index, if the pointer has not changed since. */
  readonly knownHash: string | undefined;
}

type Content = { readonly topHash: string; readonly etag: string };
type Read = (pointer: Pointer) => Promise<Content | undefined>;

/**
 * Each package's pointers as they are now, in the order of S3's listing. Only those that the index lacks are read.
 * `latest` alone gives just that pointer. A package's history is held whole, at some 300 bytes a revision.
 */
export function currentPointers(survey: Survey, wanted: 'latest' | 'all'): AsyncIterable<PointerRow[]> {
  const limit = pLimit(POINTER_READ_CONCURRENCY);
  const read: Read = async (pointer) => {
    survey.signal?.throwIfAborted();
    const content = await soundPointer(survey, pointer, pointer.tag).catch((error: unknown) =>
      leaveOut(survey, pointer.name, error),
    );
    if (content === null) survey.onDamage(badPointer(pointer, String(pointer.tag)));
    if (content) survey.onRead('pointers');
    return content ?? undefined;
  };
  return pMapIterable(
    inRuns(listedPointers(survey), ({ name }) => name),
    (pointers) => rowsOf(pointers, wanted, (pointer) => limit(read, pointer)),
    { concurrency: PACKAGES_IN_HAND },
  );
}

async function* listedPointers(survey: Survey): AsyncGenerator<Pointer> {
  const pages = new ReadAhead(
    listPages(survey, { bucket: survey.registry, prefix: NAMED_PACKAGES_PREFIX }),
    PAGES_AHEAD,
  );
  const indexed = new ReadAhead(readPointers(survey, survey.index.pointers, survey.onIndexFault));
  const cursor = new SortedCursor(indexed);
  try {
    for await (const { objects } of pages) {
      // The work on a page never leaves the microtask queue, and would hold back the request for the next.
      await setImmediate();
      for (const pointer of pointersAmong(survey.registry, objects)) {
        const [row] = await cursor.take(listingKey(pointer.name, pointer.tag));
        yield { knownHash: row?.etag === pointer.etag ? row.top_hash : undefined, ...pointer };
      }
    }
  } finally {
    await Promise.all([pages.close(), indexed.close()]);
  }
}

async function rowsOf(
  pointers: readonly Pointer[],
  wanted: 'latest' | 'all',
  read: Read,
): Promise<PointerRow[]> {
  const contentOf = async (pointer: Pointer, guess?: string): Promise<Content | undefined> => {
    const { knownHash, etag } = pointer;
    const topHash = knownHash ?? (guess !== undefined && usualEtag(guess) === etag ? guess : undefined);
    return topHash === undefined ? read(pointer) : { topHash, etag };
  };
  const latestPointer = pointers.find(({ tag }) => tag === 'latest');
  const latest = latestPointer && (await contentOf(latestPointer));
  const dated = pointers.filter((pointer) => pointer !== latestPointer);
  const reading = new Map(
    wanted === 'all' ? dated.map((pointer) => [pointer, contentOf(pointer, latest?.topHash)]) : [],
  );
  const contents = await Promise.all(reading.values());
  const rows = dated.flatMap((pointer, at) => (contents[at] ? rowOf(pointer, contents[at], pointer) : []));
  if (!latest) return rows;
  for (const pointer of dated.toSorted((a, b) => Number(b.tag) - Number(a.tag))) {
    const content = await (reading.get(pointer) ?? contentOf(pointer, latest.topHash));
    if (content?.topHash === latest.topHash) return [...rows, rowOf(latestPointer, latest, pointer)];
  }
  return [...rows, rowOf(latestPointer, latest, latestPointer)];
}

/** `latest` is dated by the newest revision that has its hash or, if none has, by when it was written. */
function rowOf({ name, tag }: Pointer, { topHash, etag }: Content, datedBy: Pointer): PointerRow {
  const second = datedBy.tag === 'latest' ? Math.floor(datedBy.modifiedMs / 1000) : datedBy.tag;
  return { pkg_name: name, tag: String(tag), timestamp: new Date(second * 1000), top_hash: topHash, etag };
}
