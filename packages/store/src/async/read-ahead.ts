/** Asks for the first items at once, and keeps `depth` of them on their way while one is in use. Iterate once. */
export class ReadAhead<Item> implements AsyncIterable<Item> {
  readonly #items: AsyncIterator<Item>;
  readonly #asked: Promise<IteratorResult<Item>>[] = [];

  /** A depth over 1 needs a generator, which answers its calls in turn. */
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

  /** Waits for the items that are on their way, and drops them or their error. */
  async close(): Promise<void> {
    await Promise.allSettled(this.#asked);
    await this.#items.return?.();
  }

  #ask(): void {
    const next = this.#items.next();
    // A failure is thrown when its turn comes, and must not count as unhandled until then.
    next.catch(() => undefined);
    this.#asked.push(next);
  }
}
