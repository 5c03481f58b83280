import { PackagingError } from '../messages/errors.ts';
import { quote } from '../messages/wording.ts';
import { displayObject, type ObjectInfo, type ObjectRef, type ObjectStore } from '../ports/object-store.ts';

export interface SmallObject {
  readonly bytes: Uint8Array;
  readonly info: ObjectInfo;
}

/** Reads an object whole, in one request. `what` names it in the refusal, as in "metadata file". */
export async function readSmall(
  store: ObjectStore,
  ref: ObjectRef,
  maxBytes: number,
  what: string,
): Promise<SmallObject | undefined> {
  const content = await store.read(ref);
  if (content === undefined) return undefined;
  const { body, ...info } = content;
  const pieces: Uint8Array[] = [];
  let received = 0;
  // The refusal comes from inside the loop, because leaving the loop is what releases the connection.
  for await (const piece of body) {
    received += piece.length;
    const size = Math.max(info.size, received);
    if (size > maxBytes) {
      throw new PackagingError(
        'LimitExceeded',
        `The ${what} ${quote(displayObject(ref))} holds ${size} bytes, ` +
          `and the limit is ${maxBytes}. Make it smaller.`,
      );
    }
    pieces.push(piece);
  }
  return { bytes: Buffer.concat(pieces), info };
}
