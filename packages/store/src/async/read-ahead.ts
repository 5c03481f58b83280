const END = { done: true, value: undefined } as const;

/** Asks for the first item at once, and goes on until it is `depth` items ahead of the one in use. Iterate once. */
export class ReadAhead<Item> implements AsyncIterable<Item> {
  readonly #items: AsyncIterator<Item>;
  readonly #asked: Promise<IteratorResult<Item>>[] = [];
  #isClosed = false;

  constructor(items: AsyncIterable<Item>, depth = 1) {
    this.#items = items[Symbol.asyncIterator]();
    while (this.#asked.length < depth) this.#ask();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    for (let next = await this.#asked[0]; next && !next.done; next = await this.#asked[0]) {
      this.#asked.shift();
      this.#ask();
      yield next.value;
    }
  }

  /** Waits for the item that is on its way, and drops it or its error. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled(this.#asked);
    await this.#items.return?.();
  }

  #ask(): void {
    const next =
      this.#asked.at(-1)?.then(({ done }) => (done || this.#isClosed ? END : this.#items.next())) ??
      this.#items.next();
    // A failure is thrown when its turn comes, and must not count as unhandled until then.
    next.catch(() => undefined);
    this.#asked.push(next);
  }
}
