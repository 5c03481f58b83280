import { compareLogicalKeys } from '@baler/manifest';

export interface Keyed {
  readonly logicalKey: string;
}

export function byLogicalKey(a: Keyed, b: Keyed): number {
  return compareLogicalKeys(a.logicalKey, b.logicalKey);
}

/** A full outer join of two streams in manifest order. */
export async function* joinByKey<Left extends Keyed, Right extends Keyed>(
  left: AsyncIterable<Left> | Iterable<Left>,
  right: AsyncIterable<Right> | Iterable<Right>,
): AsyncGenerator<[Left, Right] | [Left, undefined] | [undefined, Right]> {
  const rights = Symbol.asyncIterator in right ? right[Symbol.asyncIterator]() : right[Symbol.iterator]();
  try {
    let next = await rights.next();
    for await (const item of left) {
      for (; !next.done && byLogicalKey(next.value, item) < 0; next = await rights.next())
        yield [undefined, next.value];
      if (next.done || next.value.logicalKey !== item.logicalKey) yield [item, undefined];
      else {
        yield [item, next.value];
        next = await rights.next();
      }
    }
    for (; !next.done; next = await rights.next()) yield [undefined, next.value];
  } finally {
    await rights.return?.();
  }
}
