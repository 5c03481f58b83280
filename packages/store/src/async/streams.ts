import { StringDecoder } from 'node:string_decoder';

/** Only for a source that is known to be short. */
export async function collect<Item>(source: AsyncIterable<Item>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of source) items.push(item);
  return items;
}

/** Reads to the end, for the checks that reading makes and the value that it returns. */
export async function drain<Result>(blocks: AsyncIterator<Uint8Array, Result>): Promise<Result> {
  let next = await blocks.next();
  while (!next.done) next = await blocks.next();
  return next.value;
}

export async function* inBatches<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  size: number,
): AsyncGenerator<Item[]> {
  let batch: Item[] = [];
  for await (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Runs of neighbours with the same key. Only for runs that are known to be short. */
export async function* inRuns<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  keyOf: (item: Item) => string,
): AsyncGenerator<[Item, ...Item[]]> {
  let run: [Item, ...Item[]] | undefined;
  for await (const item of items) {
    if (run && keyOf(run[0]) === keyOf(item)) run.push(item);
    else {
      if (run) yield run;
      run = [item];
    }
  }
  if (run) yield run;
}

/** A stream's bytes. It stops once it has more than `maxBytes`, which is how the caller can tell. */
export async function readUpTo(blocks: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer> {
  const kept: Uint8Array[] = [];
  let size = 0;
  for await (const block of blocks) {
    kept.push(block);
    size += block.length;
    if (size > maxBytes) break;
  }
  return Buffer.concat(kept);
}

/** The same bytes in blocks of `blockBytes`. Only the last may be shorter, and none is empty. */
export async function* evenBlocks(
  pieces: AsyncIterable<Uint8Array>,
  blockBytes: number,
): AsyncGenerator<Uint8Array> {
  let block = Buffer.allocUnsafe(blockBytes);
  let filled = 0;
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; ) {
      const part = piece.subarray(at, at + blockBytes - filled);
      block.set(part, filled);
      at += part.length;
      filled += part.length;
      if (filled < blockBytes) continue;
      yield block;
      block = Buffer.allocUnsafe(blockBytes);
      filled = 0;
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}

export class LineTooLong extends Error {
  override readonly name = 'LineTooLong';
}

/** Splits UTF-8 on line feeds only. A last line with no line feed is yielded too. */
export async function* splitLines(
  bytes: AsyncIterable<Uint8Array>,
  maxLineChars: number,
): AsyncGenerator<string> {
  const decoder = new StringDecoder('utf8');
  let unfinished = '';
  for await (const block of bytes) {
    const lines = decoder.write(block).split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    if (unfinished.length > maxLineChars) throw new LineTooLong(`A line is over ${maxLineChars} characters.`);
    yield* lines;
  }
  unfinished += decoder.end();
  if (unfinished !== '') yield unfinished;
}
