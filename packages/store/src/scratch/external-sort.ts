import type { Scratch } from '../ports/engine.ts';

/** Ends a run early when rows are heavy, as they are with large metadata on each entry of a manifest. */
const MAX_RUN_CHARS = 16 * 1024 ** 2;
/** Each open run holds a file descriptor and a block, and Lambda allows 1,024 descriptors. */
const MAX_OPEN_RUNS = 64;
const BLOCK_ROWS = 250;
const BLOCK_CHARS = 256 * 1024;

type Run<Row> = () => AsyncIterator<readonly Row[]>;

interface RunCursor<Row> {
  readonly blocks: AsyncIterator<readonly Row[]>;
  block: readonly Row[];
  index: number;
}

/** Sorts any number of JSON-safe rows in bounded memory. Add them all, then iterate as often as needed. */
export class ExternalSort<Row> implements AsyncIterable<Row> {
  readonly #compare: (a: Row, b: Row) => number;
  readonly #scratch: Scratch;
  readonly #runRows: number;
  readonly #runs: Run<Row>[] = [];
  #buffer: Row[] = [];
  #bufferChars = 0;
  #spilling: Promise<void> | undefined;
  #sealed: Promise<void> | undefined;

  constructor(compare: (a: Row, b: Row) => number, scratch: Scratch, runRows = scratch.runRows) {
    this.#compare = compare;
    this.#scratch = scratch;
    this.#runRows = runRows;
  }

  /** Safe to call concurrently. One run is written at a time, or each caller could hold a run in memory. */
  async add(rows: Iterable<Row>): Promise<void> {
    for (const row of rows) {
      while (this.#spilling) await this.#spilling;
      this.#bufferChars += charsOf(row);
      if (this.#buffer.push(row) < this.#runRows && this.#bufferChars < MAX_RUN_CHARS) continue;
      this.#spilling = this.#spillBuffer().then(() => {
        this.#spilling = undefined;
      });
      await this.#spilling;
    }
  }

  async addAll(rows: AsyncIterable<Row>): Promise<void> {
    for await (const block of inBlocks(rows)) await this.add(block);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row> {
    this.#sealed ??= this.#seal();
    await this.#sealed;
    yield* this.#runs.length === 0 ? this.#buffer : this.#merge(this.#runs);
  }

  async #seal(): Promise<void> {
    if (this.#runs.length === 0) this.#buffer.sort(this.#compare);
    else if (this.#buffer.length > 0) await this.#spillBuffer();
    while (this.#runs.length > MAX_OPEN_RUNS) {
      const surplus = Math.min(MAX_OPEN_RUNS, this.#runs.length - MAX_OPEN_RUNS + 1);
      await this.#spill(this.#merge(this.#runs.splice(0, surplus)));
    }
  }

  #spillBuffer(): Promise<void> {
    const rows = this.#buffer.sort(this.#compare);
    this.#buffer = [];
    this.#bufferChars = 0;
    return this.#spill(rows);
  }

  async #spill(sorted: Iterable<Row> | AsyncIterable<Row>): Promise<void> {
    const reopen = await this.#scratch.spill(serialise(sorted));
    this.#runs.push(() => deserialise<Row>(reopen()));
  }

  async *#merge(runs: readonly Run<Row>[]): AsyncGenerator<Row> {
    const all = runs.map((open): RunCursor<Row> => ({ blocks: open(), block: [], index: 0 }));
    const largestFirst: RunCursor<Row>[] = [];
    try {
      for (const cursor of all) if (await nextBlock(cursor)) this.#insert(largestFirst, cursor);
      for (let cursor = largestFirst.pop(); cursor; cursor = largestFirst.pop()) {
        yield current(cursor);
        cursor.index += 1;
        if (cursor.index < cursor.block.length || (await nextBlock(cursor)))
          this.#insert(largestFirst, cursor);
      }
    } finally {
      for (const cursor of all) await cursor.blocks.return?.();
    }
  }

  #insert(largestFirst: RunCursor<Row>[], cursor: RunCursor<Row>): void {
    const row = current(cursor);
    let low = 0;
    let high = largestFirst.length;
    // Runs cut from a listing barely overlap, so the same run usually stays the smallest: probe there first.
    for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
      if (this.#compare(row, current(largestFirst[probe] as RunCursor<Row>)) <= 0) low = probe + 1;
      else high = probe;
    }
    if (low === largestFirst.length) largestFirst.push(cursor);
    else largestFirst.splice(low, 0, cursor);
  }
}

function current<Row>(cursor: RunCursor<Row>): Row {
  return cursor.block[cursor.index] as Row;
}

async function nextBlock<Row>(cursor: RunCursor<Row>): Promise<boolean> {
  const next = await cursor.blocks.next();
  cursor.block = next.done ? [] : next.value;
  cursor.index = 0;
  return !next.done;
}

async function* serialise<Row>(rows: Iterable<Row> | AsyncIterable<Row>): AsyncGenerator<string> {
  for await (const block of inBlocks(rows)) yield JSON.stringify(block);
}

async function* deserialise<Row>(blocks: AsyncIterable<string>): AsyncGenerator<Row[]> {
  for await (const block of blocks) yield JSON.parse(block) as Row[];
}

/** The length of all the text in a row, which is what can make one row far heavier than another. */
function charsOf(row: unknown): number {
  if (typeof row === 'string') return row.length;
  if (typeof row !== 'object' || row === null) return 0;
  let chars = 0;
  for (const field of Array.isArray(row) ? row : Object.values(row)) chars += charsOf(field);
  return chars;
}

/** Groups rows into blocks that are small both in number and in text. */
async function* inBlocks<Row>(rows: Iterable<Row> | AsyncIterable<Row>): AsyncGenerator<Row[]> {
  let block: Row[] = [];
  let chars = 0;
  for await (const row of rows) {
    chars += charsOf(row);
    if (block.push(row) < BLOCK_ROWS && chars < BLOCK_CHARS) continue;
    yield block;
    block = [];
    chars = 0;
  }
  if (block.length > 0) yield block;
}
