export const MAX_ITEMS_NAMED = 20;

/** The stored form of an `AbridgedList`, for work that goes on in another process. */
export interface AbridgedItems {
  readonly named: readonly string[];
  readonly count: number;
}

/** Counts everything that is wrong in one way, and keeps the first few for the message. */
export class AbridgedList {
  readonly named: string[];
  count: number;

  constructor(saved: AbridgedItems = { named: [], count: 0 }) {
    this.named = [...saved.named];
    this.count = saved.count;
  }

  static of(descriptions: Iterable<string>): AbridgedList {
    const list = new AbridgedList();
    for (const description of descriptions) list.add(description);
    return list;
  }

  add(description: string): void {
    this.count += 1;
    if (this.named.length < MAX_ITEMS_NAMED) this.named.push(description);
  }

  toString(): string {
    const unnamed = this.count - this.named.length;
    return this.named.join(', ') + (unnamed > 0 ? `, and ${unnamed} more` : '');
  }
}
