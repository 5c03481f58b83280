import { compareCodePoints } from '@baler/manifest';
import sortedBtree from 'sorted-btree';
import type * as z from 'zod';

/** A row to store. Without one, the key's row is to be removed. */
export type Change = readonly [table: string, key: string, row?: unknown];

/** Rows in S3's order of keys. `put` and `remove` only describe a change, which `Database.commit` makes. */
export class Table<Row> {
  readonly name: string;
  readonly #schema: z.ZodType<Row>;
  readonly #filesOf: (row: Row) => readonly string[];
  readonly #rows = new sortedBtree.default<string, Row>(undefined, compareCodePoints);

  /** `filesOf` names the body files that a row keeps alive. */
  constructor(name: string, schema: z.ZodType<Row>, filesOf: (row: Row) => readonly string[] = () => []) {
    this.name = name;
    this.#schema = schema;
    this.#filesOf = filesOf;
  }

  get size(): number {
    return this.#rows.size;
  }

  get(key: string): Row | undefined {
    return this.#rows.get(key);
  }

  /** The rows whose keys have this prefix, from the key `from` on. Commit nothing while reading them. */
  *under(prefix: string, from: string = prefix): Generator<[key: string, row: Row], undefined> {
    for (const [key, row] of this.#rows.entries(compareCodePoints(from, prefix) > 0 ? from : prefix)) {
      if (!key.startsWith(prefix)) return;
      yield [key, row];
    }
  }

  first(prefix: string, from: string = prefix): [key: string, row: Row] | undefined {
    return this.under(prefix, from).next().value;
  }

  put(key: string, row: Row): Change {
    // A row that the next start could not read must never reach the journal.
    return [this.name, key, this.#schema.parse(row)];
  }

  remove(key: string): Change {
    return [this.name, key];
  }

  removeUnder(prefix: string): Change[] {
    return Array.from(this.under(prefix), ([key]) => this.remove(key));
  }

  filesAt(key: string): readonly string[] {
    const row = this.get(key);
    return row === undefined ? [] : this.#filesOf(row);
  }

  /** For `Database` alone, once the change is in the journal. */
  apply(key: string, row: unknown): void {
    if (row === undefined) this.#rows.delete(key);
    else this.#rows.set(key, this.#schema.parse(row));
  }
}
