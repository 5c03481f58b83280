import * as z from 'zod';
import type { Counted } from './api-types.ts';

export const offsetCursor = z.coerce.number().int().min(0).default(0);

/** One page of a list that has to be gone through whole, which also gives its length. */
export async function offsetPage<Item, Row>(
  items: AsyncIterable<Item>,
  offset: number,
  limit: number,
  rowOf: (item: Item) => Row | Promise<Row>,
): Promise<Counted<Row>> {
  const rows: Row[] = [];
  let total = 0;
  for await (const item of items) if (++total > offset && rows.length < limit) rows.push(await rowOf(item));
  return { items: rows, total, cursor: offset + limit < total ? String(offset + limit) : undefined };
}
