export interface PageQuery {
  /** From the previous page. */
  readonly cursor?: string | undefined;
  readonly limit: number;
}

export interface Page<Item> {
  readonly items: readonly Item[];
  /** Undefined on the last page. */
  readonly cursor: string | undefined;
}

export async function pageOf<Item>(
  source: AsyncIterable<Item> | Iterable<Item>,
  limit: number,
  cursorOf: (item: Item) => string,
): Promise<Page<Item>> {
  const items: Item[] = [];
  for await (const item of source) {
    const last = items.at(-1);
    if (items.length >= limit && last !== undefined) return { items, cursor: cursorOf(last) };
    items.push(item);
  }
  return { items, cursor: undefined };
}
