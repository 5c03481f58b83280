import {
  type Folder,
  folderPrefixOf,
  listObjects,
  listPages,
  REGISTRY_PREFIX,
  type StoreContext,
} from '@baler/store';
import { depthOf } from '../settings/prefix.ts';
import { isCrateFile } from '../sources/ro-crate.ts';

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
  for await (const { folders } of listPages(context, { ...root, shallow: true })) {
    for (const prefix of folders) yield* foldersAtDepth(context, { bucket: root.bucket, prefix }, depth);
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
