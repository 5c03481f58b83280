import {
  type Folder,
  folderPrefixOf,
  type ListPage,
  listObjects,
  listPages,
  REGISTRY_PREFIX,
  type StoreContext,
} from '@baler/store';
import { pMapIterable } from 'p-map';
import { depthOf } from '../settings/prefix.ts';
import { isCrateFile } from '../sources/ro-crate.ts';

/** Folders that are asked about at once. Each takes a small request or two. */
export const FOLDER_CONCURRENCY = 64;
/** The same for a question that may read a folder's crate, which is held in memory whole. */
export const CRATE_CONCURRENCY = 8;

/** In key order. It walks level by level, so the files inside the folders are never listed. */
export async function* foldersAtDepth(
  context: StoreContext,
  root: Folder,
  depth: number,
): AsyncGenerator<Folder> {
  if (root.prefix.startsWith(REGISTRY_PREFIX)) return;
  if (depthOf(root.prefix) >= depth) {
    yield root;
    return;
  }
  const { store, signal } = context;
  const firstPageOf = async (parent: Folder): Promise<[Folder, ListPage]> => [
    parent,
    await store.list({ ...parent, shallow: true, signal }),
  ];
  const within = ({ folders }: ListPage): Folder[] =>
    folders.flatMap((prefix) => (prefix.startsWith(REGISTRY_PREFIX) ? [] : { bucket: root.bucket, prefix }));
  const parents = foldersAtDepth(context, root, depth - 1);
  for await (const [parent, first] of pMapIterable(parents, firstPageOf, {
    concurrency: FOLDER_CONCURRENCY,
  })) {
    yield* within(first);
    if (first.cursor === undefined) continue;
    for await (const page of listPages(context, { ...parent, shallow: true, cursor: first.cursor }))
      yield* within(page);
  }
}

export async function* foldersWithCrate(context: StoreContext, root: Folder): AsyncGenerator<Folder> {
  // A folder can hold several crate files, with whole subfolders listed between them.
  let given: string[] = [];
  for await (const { key } of listObjects(context, root)) {
    const prefix = folderPrefixOf(key);
    if (!isCrateFile(key) || given.includes(prefix)) continue;
    given = [...given.filter((above) => prefix.startsWith(above)), prefix];
    yield { bucket: root.bucket, prefix };
  }
}
