import type { Readable } from 'node:stream';
import type { ReadOptions } from '@baler/store';
import { type Attempt, failureOf, storeError } from './failure.ts';

/** The headers of a successful GET that say which bytes follow. */
export interface ReadAnswer {
  readonly etag: string;
  readonly contentLength: number;
  readonly contentRange: string | undefined;
}

export function rangeHeader(range: ReadOptions['range']): string | undefined {
  if (range === undefined) return undefined;
  if (!(range.start >= 0 && range.end > range.start)) throw new RangeError('The range is empty.');
  return `bytes=${range.start}-${range.end - 1}`;
}

/**
 * The size of the whole object, once the answer is known to hold the bytes that were asked for.
 * A proxy or a store that ignores Range or If-Match would otherwise cause a wrong hash.
 */
export function checkedSize(answer: ReadAnswer, { range, ifMatch }: ReadOptions, attempt: Attempt): number {
  const { etag, contentLength, contentRange } = answer;
  if (ifMatch !== undefined && etag !== ifMatch) {
    throw storeError('changed', attempt, `its ETag is now ${etag}, not ${ifMatch}.`);
  }
  const size = contentRange === undefined ? contentLength : Number(contentRange.split('/')[1]);
  const start = range?.start ?? 0;
  const end = Math.min(range?.end ?? size, size);
  if (range && start >= size) throw storeError('changed', attempt, `it now has only ${size} bytes.`);
  const rightPlace = contentRange === undefined || contentRange === `bytes ${start}-${end - 1}/${size}`;
  if (rightPlace && contentLength === end - start) return size;
  const asked = rangeHeader(range) ?? 'the whole object';
  throw storeError(
    'unavailable',
    attempt,
    `asked for ${asked} and got ${contentRange ?? 'the whole object'}.`,
  );
}

/** Passes on a body that came through the SDK, and throws unless all of it arrives. */
export async function* countedBody(
  body: Readable,
  expectedBytes: number,
  attempt: Attempt,
): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  try {
    for await (const piece of body) {
      bytes += piece.length;
      yield piece;
    }
  } catch (error) {
    throw cutShort(attempt, bytes, expectedBytes, error);
  }
  if (bytes !== expectedBytes) throw cutShort(attempt, bytes, expectedBytes, undefined);
}

/** What to throw for a body that did not arrive whole: the caller's own reason, if it gave up. */
export function cutShort(attempt: Attempt, bytes: number, expectedBytes: number, cause: unknown): unknown {
  if (attempt.signal?.aborted) return attempt.signal.reason;
  const ending = failureOf(cause).code === 'TimeoutError' ? 'the body stalled' : 'the connection broke';
  return storeError('unavailable', attempt, `${bytes} of ${expectedBytes} bytes arrived (${ending}).`, cause);
}
