import { readUpTo } from '../async/streams.ts';
import { quote } from '../messages/wording.ts';
import { backOff, type Clock } from '../ports/clock.ts';
import type { DataStore } from '../ports/data-store.ts';
import type { StoreContext } from '../ports/engine.ts';
import {
  type CallOptions,
  displayObject,
  isTransient,
  type ObjectContent,
  type ObjectRef,
  type ObjectStore,
  type ReadOptions,
  StoreError,
  type StoreErrorKind,
  type WriteOutcome,
} from '../ports/object-store.ts';

export const MAX_REQUEST_ATTEMPTS = 6;
/** One more try makes the SDK fetch credentials afresh. Any further one only keeps a person waiting. */
const MAX_SIGN_IN_ATTEMPTS = 2;
/** A stream can be read only once, so up to this much of one is held in memory, where it can be sent again. */
export const MAX_HELD_WRITE_BYTES = 8 * 1024 ** 2;

/**
 * The one place where a call on a store is tried again. Every call is safe to repeat, since a conditional write
 * that meets its own first attempt only conflicts. A long streamed write is the exception: it goes to the store
 * once, and the store retries each part, which it alone still holds.
 */
export function retryingStore(store: ObjectStore, clock: Clock): ObjectStore {
  const retried = retrier(clock);
  return {
    nowMs: (bucket, options) => retried(options, () => store.nowMs(bucket, options)),
    versioning: (bucket, options) => retried(options, () => store.versioning(bucket, options)),
    list: (query) => retried(query, () => store.list(query)),
    head: (object, options) => retried(options, () => store.head(object, options)),
    storedChecksums: (object, options) => retried(options, () => store.storedChecksums(object, options)),
    delete: (bucket, keys) => retried(undefined, () => store.delete(bucket, keys)),
    async read(object, options = {}) {
      const content = await retried(options, () => store.read(object, options));
      return content && { ...content, body: resumingBody({ store, clock }, object, options, content) };
    },
    async write(object, body, options) {
      const send = (bytes: Uint8Array): Promise<WriteOutcome> =>
        retried(options, () => store.write(object, bytes, options));
      if (body instanceof Uint8Array) return send(body);
      const pieces = body[Symbol.asyncIterator]();
      // With no `return`, so that the first reader can stop without ending the stream for the second.
      const next = (): Promise<IteratorResult<Uint8Array>> => {
        options?.signal?.throwIfAborted();
        return pieces.next();
      };
      const unread = { [Symbol.asyncIterator]: () => ({ next }) };
      try {
        const start = await readUpTo(unread, MAX_HELD_WRITE_BYTES);
        if (start.length <= MAX_HELD_WRITE_BYTES) return await send(start);
        return await store.write(object, startingWith(start, unread), options);
      } finally {
        await pieces.return?.();
      }
    },
  };
}

/** The same for the other port, each of whose calls takes its options last. */
export function retryingDataStore(data: DataStore, clock: Clock): DataStore {
  const retried = retrier(clock);
  const calls = Object.entries(data).map(([name, call]) => [
    name,
    (...args: [...unknown[], CallOptions]) => retried(args.at(-1) as CallOptions, () => call(...args)),
  ]);
  return Object.fromEntries(calls);
}

function retrier(
  clock: Clock,
): <Result>(options: CallOptions | undefined, call: () => Promise<Result>) => Promise<Result> {
  return async (options, call) => {
    for (let attempt = 1; ; attempt += 1) {
      options?.signal?.throwIfAborted();
      try {
        return await call();
      } catch (error) {
        await pauseOrThrow(clock, error, attempt, options);
      }
    }
  };
}

/** `attempt` counts from 1, and is the one that failed. */
async function pauseOrThrow(
  clock: Clock,
  error: unknown,
  attempt: number,
  options?: CallOptions,
): Promise<void> {
  if (!isTransient(error)) throw error;
  if (error.kind === 'throttled') options?.onThrottled?.();
  if (attempt >= (error.kind === 'signed-out' ? MAX_SIGN_IN_ATTEMPTS : MAX_REQUEST_ATTEMPTS)) throw error;
  await backOff(clock, attempt, options?.signal);
}

async function* startingWith(start: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield start;
  yield* rest;
}

/** S3 drops a connection whose reader is slow. After a cut, this asks for the rest of the same ETag. */
async function* resumingBody(
  { store, clock }: StoreContext,
  object: ObjectRef,
  options: ReadOptions,
  first: ObjectContent,
): AsyncGenerator<Uint8Array> {
  const fault = (kind: StoreErrorKind, what: string): StoreError =>
    new StoreError(kind, object.bucket, `${quote(displayObject(object))} ${what}.`);
  const end = Math.min(options.range?.end ?? first.size, first.size);
  let offset = options.range?.start ?? 0;
  let failures = 0;
  for (let opened: ObjectContent | undefined = first; ; opened = undefined) {
    try {
      const content =
        opened ??
        (await store.read(object, { ...options, range: { start: offset, end }, ifMatch: first.etag }));
      if (!content) throw fault('changed', 'was deleted while it was read');
      for await (const block of content.body) {
        // Some S3-compatible stores ignore If-Match. Throwing inside the loop is what releases the connection.
        if (content.etag !== first.etag) throw fault('changed', 'was overwritten while it was read');
        offset += block.length;
        failures = 0;
        yield block;
      }
      if (offset === end) return;
      throw fault('unavailable', `gave ${offset} of ${end} bytes`);
    } catch (error) {
      if (offset > end) throw error;
      if (offset === end && isTransient(error)) return;
      failures += 1;
      await pauseOrThrow(clock, error, failures, options);
    }
  }
}
