import type { StoreContext } from '../ports/engine.ts';
import type { ListedObject, ListPage, ListQuery } from '../ports/object-store.ts';
import { withRetries } from './retry.ts';

/** Every page of a listing, each retried alone. */
export async function* listPages(context: StoreContext, query: ListQuery): AsyncGenerator<ListPage> {
  const { store, clock, signal } = context;
  let { cursor } = query;
  do {
    const next = { ...query, cursor, signal };
    const page = await withRetries(clock, signal, () => store.list(next));
    yield page;
    cursor = page.cursor;
  } while (cursor !== undefined);
}

export async function* listKeys(context: StoreContext, query: ListQuery): AsyncGenerator<ListedObject> {
  for await (const page of listPages(context, query)) yield* page.objects;
}
