import { quote } from '../messages/wording.ts';
import type { StoreContext } from '../ports/engine.ts';
import {
  displayObject,
  type ObjectContent,
  type ObjectRef,
  type ReadOptions,
  StoreError,
} from '../ports/object-store.ts';
import { backOff, deservesRetry, withRetries } from './retry.ts';

/**
 * Reads an object, or a range of it, as one stream that survives cut connections, by asking for the rest of the same
 * ETag. S3 drops a connection whose reader is slow, so any long read needs this.
 */
export async function readResumably(
  context: StoreContext,
  object: ObjectRef,
  options: Omit<ReadOptions, 'signal'> = {},
): Promise<ObjectContent | undefined> {
  const { store, clock, signal } = context;
  const content = await withRetries(clock, signal, () => store.read(object, { ...options, signal }));
  return content && { ...content, body: resumingBody(context, object, content, options.range) };
}

async function* resumingBody(
  context: StoreContext,
  object: ObjectRef,
  first: ObjectContent,
  wanted: ReadOptions['range'],
): AsyncGenerator<Uint8Array> {
  const { store, clock, signal } = context;
  const where = quote(displayObject(object));
  const end = Math.min(wanted?.end ?? first.size, first.size);
  let offset = wanted?.start ?? 0;
  let failures = 0;
  for (let opened: ObjectContent | undefined = first; ; opened = undefined) {
    try {
      const range = { start: offset, end };
      const content = opened ?? (await store.read(object, { range, ifMatch: first.etag, signal }));
      if (!content) throw new StoreError('changed', object.bucket, `${where} was deleted while it was read.`);
      for await (const block of content.body) {
        offset += block.length;
        failures = 0;
        yield block;
      }
      if (offset === end) return;
      throw new StoreError('unavailable', object.bucket, `${where} gave ${offset} of ${end} bytes.`);
    } catch (error) {
      failures += 1;
      if (!deservesRetry(error, failures) || offset > end) throw error;
      if (offset === end) return;
    }
    await backOff(clock, failures, signal);
  }
}
