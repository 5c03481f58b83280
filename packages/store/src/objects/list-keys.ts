import type { StoreContext } from '../ports/engine.ts';
import type { ListedObject, ListPage, ListQuery } from '../ports/object-store.ts';

type Lister = Pick<StoreContext, 'store' | 'signal'>;

export async function* listPages({ store, signal }: Lister, query: ListQuery): AsyncGenerator<ListPage> {
  let { cursor } = query;
  do {
    const page = await store.list({ ...query, cursor, signal });
    yield page;
    cursor = page.cursor;
  } while (cursor !== undefined);
}

export async function* listKeys(context: Lister, query: ListQuery): AsyncGenerator<ListedObject> {
  for await (const page of listPages(context, query)) yield* page.objects;
}
