import type { Scratch } from '@baler/store';

const BLOCK_KEYS = 1000;

/** Small and plain enough to go through a sort. */
export interface KeyList {
  readonly count: number;
  /** The numbers of the full blocks, which are in scratch space. */
  readonly blocks: readonly number[];
  readonly rest: readonly string[];
}

export const NO_KEYS: KeyList = { count: 0, blocks: [], rest: [] };

/** Lists of logical keys, each of which can be as long as a package. */
export class KeyLists {
  readonly #scratch: Scratch;
  readonly #blocks: (() => AsyncIterable<string>)[] = [];

  constructor(scratch: Scratch) {
    this.#scratch = scratch;
  }

  async add(batches: AsyncIterable<readonly string[]>): Promise<KeyList> {
    const blocks: number[] = [];
    let rest: string[] = [];
    for await (const batch of batches) {
      for (const key of batch) {
        if (rest.push(key) < BLOCK_KEYS) continue;
        const block = await this.#scratch.spill([JSON.stringify(rest)]);
        blocks.push(this.#blocks.push(block) - 1);
        rest = [];
      }
    }
    return { count: blocks.length * BLOCK_KEYS + rest.length, blocks, rest };
  }

  async *open({ blocks, rest }: KeyList, signal: AbortSignal | undefined): AsyncGenerator<string> {
    for (const block of blocks) {
      signal?.throwIfAborted();
      for await (const text of this.#blocks[block]?.() ?? []) yield* JSON.parse(text) as string[];
    }
    yield* rest;
  }
}
