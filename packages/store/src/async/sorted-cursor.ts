import { compareCodePoints } from '@baler/manifest';

/** One side of a merge join over rows in listing order. Asking for keys out of order only finds nothing. */
export class SortedCursor<Row extends { readonly key: string }> {
  readonly #rows: AsyncIterator<Row>;
  #next: IteratorResult<Row> | undefined;

  constructor(rows: AsyncIterable<Row>) {
    this.#rows = rows[Symbol.asyncIterator]();
  }

  /** Passes every row before `key`, and takes those that have it. */
  async take(key: string): Promise<Row[]> {
    const found: Row[] = [];
    this.#next ??= await this.#rows.next();
    while (!this.#next.done) {
      const order = compareCodePoints(this.#next.value.key, key);
      if (order > 0) break;
      if (order === 0) found.push(this.#next.value);
      this.#next = await this.#rows.next();
    }
    return found;
  }

  async close(): Promise<void> {
    await this.#rows.return?.();
  }
}
