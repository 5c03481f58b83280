import {
  type Folder,
  keyFilter,
  type ObjectLocation,
  type ObjectStore,
  REGISTRY_PREFIX,
  StoreError,
} from '@baler/store';
import { folderAt } from '../settings/prefix.ts';
import type { WatchSettings } from '../settings/watch.ts';

/** Gives the folder that an object keeps busy, or undefined if the watch takes no notice of it. */
export function folderFinder(watch: WatchSettings): (object: ObjectLocation) => Folder | undefined {
  const root = folderAt(watch.prefix);
  const isNoticed = noticeTest(watch);
  return ({ bucket, key }) => {
    if (bucket !== root.bucket || !key.startsWith(root.prefix) || key.startsWith(REGISTRY_PREFIX))
      return undefined;
    const segments = key.split('/');
    if (segments.length <= watch.depth) return undefined;
    const prefix = `${segments.slice(0, watch.depth).join('/')}/`;
    return isNoticed(key.slice(prefix.length)) ? { bucket, prefix } : undefined;
  };
}

/** A sentinel counts even if it is ignored, which is how to keep it out of the package. */
export function noticeTest({ ignore, sentinel }: WatchSettings): (logicalKey: string) => boolean {
  const isKept = keyFilter([], ignore);
  return (key) => key !== '' && !key.endsWith('/') && (key === sentinel || isKept(key));
}

/** Asks by listing, so that nothing which watches needs the right to read a file. */
export async function exists(store: ObjectStore, { bucket, key }: ObjectLocation): Promise<boolean> {
  const page = await store.list({ bucket, prefix: key, maxKeys: 1 }).catch(ignoreMissingBucket);
  return page?.objects[0]?.key === key;
}

/** A deleted bucket holds no files, and its windows must not fail every sweep from then on. */
export function ignoreMissingBucket(error: unknown): undefined {
  if (error instanceof StoreError && error.kind === 'no-such-bucket') return undefined;
  throw error;
}

export async function lacksSentinel(
  store: ObjectStore,
  { sentinel }: WatchSettings,
  folder: Folder,
): Promise<boolean> {
  return (
    sentinel !== undefined && !(await exists(store, { bucket: folder.bucket, key: folder.prefix + sentinel }))
  );
}
