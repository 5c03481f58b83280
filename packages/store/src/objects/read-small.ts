import { readUpTo } from '../async/streams.ts';
import { PackagingError } from '../messages/errors.ts';
import { quote } from '../messages/wording.ts';
import {
  displayObject,
  hasChanged,
  type ObjectInfo,
  type ObjectRef,
  type ObjectStore,
} from '../ports/object-store.ts';
import { MAX_REQUEST_ATTEMPTS } from './retrying-store.ts';

export interface SmallObject {
  readonly bytes: Uint8Array;
  readonly info: ObjectInfo;
}

/** Reads an object whole. `what` names it in the refusal, as in "metadata file". */
export async function readSmall(
  store: ObjectStore,
  ref: ObjectRef,
  maxBytes: number,
  what: string,
  signal?: AbortSignal,
): Promise<SmallObject | undefined> {
  for (let attempt = 1; ; attempt += 1) {
    const content = await store.read(ref, { signal });
    if (content === undefined) return undefined;
    const { body, ...info } = content;
    try {
      // Even an object that is too large is begun, because stopping a read is what releases its connection.
      const bytes = await readUpTo(body, info.size > maxBytes ? 0 : maxBytes);
      const size = Math.max(info.size, bytes.length);
      if (size <= maxBytes) return { bytes, info };
      throw new PackagingError(
        'LimitExceeded',
        `The ${what} ${quote(displayObject(ref))} holds ${size} bytes, and the limit is ${maxBytes}. Make it smaller.`,
      );
    } catch (error) {
      // Records are replaced all the time. If that happens between a cut and its resumption, the new one serves.
      if (!hasChanged(error) || attempt === MAX_REQUEST_ATTEMPTS) throw error;
    }
  }
}
