import { setMaxListeners } from 'node:events';
import type { ManifestEntry } from '@baler/manifest';
import { type ByteRange, checkedBytes, type Intact, pinnedAgain, pinnedBytes } from '@baler/registry';
import { collect, type StoreContext } from '@baler/store';

const PIECE_BYTES = 4 * 1024 * 1024;
export const MAX_PIECES_AHEAD = 64;
const MAX_BYTES_AHEAD = 24 * 1024 * 1024;

export interface PinnedFile<Entry> {
  readonly entry: Entry;
  /** Throws BrokenFile, at its end if not sooner. Read all of it before asking for the next file. */
  readonly bytes: AsyncGenerator<Uint8Array, Intact>;
}

interface Piece<Entry> {
  readonly entry: Entry;
  readonly range: ByteRange;
  readonly blocks: Promise<Uint8Array[]>;
}

/**
 * Files in order, read ahead in a bounded window of pieces. Small files share round trips, a large one has
 * several connections, and none stays open while a slow consumer catches up.
 */
export async function* pinnedFiles<Entry extends ManifestEntry>(
  context: StoreContext,
  entries: AsyncIterable<Entry>,
): AsyncGenerator<PinnedFile<Entry>> {
  const pieces = piecesAhead(context, entries);
  try {
    for (let first = await pieces.next(); !first.done; first = await pieces.next()) {
      const { entry } = first.value;
      yield { entry, bytes: checkedBytes(entry, joined(first.value, pieces), pinnedAgain(context, entry)) };
    }
  } finally {
    await pieces.return(undefined);
  }
}

async function* joined<Entry extends ManifestEntry>(
  first: Piece<Entry>,
  later: AsyncIterator<Piece<Entry>>,
): AsyncGenerator<Uint8Array> {
  for (let piece = first; ; piece = (await later.next()).value) {
    yield* await piece.blocks;
    if (piece.range.end === piece.entry.size) return;
  }
}

async function* piecesAhead<Entry extends ManifestEntry>(
  context: StoreContext,
  entries: AsyncIterable<Entry>,
): AsyncGenerator<Piece<Entry>> {
  const stop = new AbortController();
  const signal = context.signal ? AbortSignal.any([context.signal, stop.signal]) : stop.signal;
  setMaxListeners(0, signal);
  const window: Piece<Entry>[] = [];
  let bytesAhead = 0;
  try {
    for await (const entry of entries) {
      for (const range of rangesOf(entry.size)) {
        signal.throwIfAborted();
        const blocks = collect(pinnedBytes({ ...context, signal }, entry, range));
        // A failure is thrown when its turn comes, and must not count as unhandled until then.
        blocks.catch(() => undefined);
        window.push({ entry, range, blocks });
        bytesAhead += range.end - range.start;
        while (window.length >= MAX_PIECES_AHEAD || bytesAhead >= MAX_BYTES_AHEAD) {
          for (const oldest of window.splice(0, 1)) {
            bytesAhead -= oldest.range.end - oldest.range.start;
            yield oldest;
          }
        }
      }
    }
    yield* window;
  } finally {
    stop.abort();
    await Promise.allSettled(window.map(({ blocks }) => blocks));
  }
}

/** An empty file has one too, so that its object is still looked for. */
function* rangesOf(size: number): Generator<ByteRange> {
  for (let start = 0; start === 0 || start < size; start += PIECE_BYTES)
    yield { start, end: Math.min(size, start + PIECE_BYTES) };
}
