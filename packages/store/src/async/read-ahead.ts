/** Asks for the first item at once, and for each later one while the one before it is in use. Iterate once. */
export class ReadAhead<Item> implements AsyncIterable<Item> {
  readonly #items: AsyncIterator<Item>;
  #next: Promise<IteratorResult<Item>>;

  constructor(items: AsyncIterable<Item>) {
    this.#items = items[Symbol.asyncIterator]();
    this.#next = this.#ask();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    for (let next = await this.#next; !next.done; next = await this.#next) {
      this.#next = this.#ask();
      yield next.value;
    }
  }

  /** Waits for the item that is on its way, and drops it or its error. */
  async close(): Promise<void> {
    await this.#next.catch(() => undefined);
    await this.#items.return?.();
  }

  #ask(): Promise<IteratorResult<Item>> {
    const next = this.#items.next();
    // A failure is thrown when its turn comes, and must not count as unhandled until then.
    next.catch(() => undefined);
    return next;
  }
}
