import type { StoreContext } from '../ports/engine.ts';
import type { Folder, ListedObject, ListPage, ListQuery } from '../ports/object-store.ts';

export const REGISTRY_PREFIX = '.quilt/';
const PAST_REGISTRY = `${REGISTRY_PREFIX}\u{10FFFF}`;

/** Where a listing goes on. Plain data, so that another process can take it up. */
export interface ListPosition extends Pick<ListQuery, 'cursor' | 'startAfter'> {
  readonly withVersions: boolean;
}

export interface FolderPage {
  readonly objects: readonly ListedObject[];
  /** Undefined on the last page. */
  readonly next: ListPosition | undefined;
}

export async function startOfFolder(context: StoreContext, folder: Folder): Promise<ListPosition> {
  const versioning = await context.store.versioning(folder.bucket, { signal: context.signal });
  return { withVersions: versioning !== 'never' };
}

/** The current objects under a folder. The bucket's own `.quilt/` is left out, or a root would package its output. */
export async function* listFolder(
  context: StoreContext,
  folder: Folder,
  from?: ListPosition,
): AsyncGenerator<FolderPage> {
  const { store, signal } = context;
  let position: ListPosition | undefined = from ?? (await startOfFolder(context, folder));
  while (position) {
    const query: ListQuery = { ...folder, ...position, signal };
    const page = await store.list(query);
    position = nextPosition(position, page.cursor, page.objects.at(-1)?.key);
    yield { objects: page.objects.filter(({ key }) => !key.startsWith(REGISTRY_PREFIX)), next: position };
  }
}

export async function* listObjects(context: StoreContext, folder: Folder): AsyncGenerator<ListedObject> {
  for await (const page of listFolder(context, folder)) yield* page.objects;
}

function nextPosition(
  position: ListPosition,
  cursor: string | undefined,
  lastKey = '',
): ListPosition | undefined {
  if (cursor === undefined) return undefined;
  // A registry can dwarf the data beside it, so jump over it and do not page through.
  if (lastKey.startsWith(REGISTRY_PREFIX) && position.startAfter === undefined) {
    return { withVersions: position.withVersions, startAfter: PAST_REGISTRY };
  }
  return { ...position, cursor };
}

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
