import { compareCodePoints } from '@baler/manifest';
import {
  type Folder,
  type ListedObject,
  type ListQuery,
  type ObjectLocation,
  REGISTRY_PREFIX,
  type StoreContext,
  startOfFolder,
} from '@baler/store';
import { covers } from './members.ts';

/** An object that a list names. */
export interface Found {
  readonly logicalKey: string;
  readonly at: ObjectLocation;
  readonly object: ListedObject;
}

interface Wanted {
  readonly base: Folder;
  readonly paths: readonly string[];
  /** Only logical keys after this one. */
  readonly after: string;
  readonly maxKeys: number;
}

/**
 * The objects that these paths cover, in listing order. It jumps over what lies between them, so that a few files
 * of a huge folder cost a few requests.
 */
export async function* listBase(context: StoreContext, wanted: Wanted): AsyncGenerator<Found> {
  const { base, after, maxKeys } = wanted;
  const { store, signal } = context;
  const lastFirst = wanted.paths
    .filter((path) => covers(path, after) || compareCodePoints(path, after) > 0)
    .sort((a, b) => compareCodePoints(b, a));
  const shared = sharedStart(lastFirst[0] ?? '', lastFirst.at(-1) ?? '');
  const { withVersions } = await startOfFolder(context, base);
  const query = { bucket: base.bucket, prefix: base.prefix + shared, withVersions, maxKeys, signal };
  let position: Pick<ListQuery, 'cursor' | 'startAfter'> =
    after !== '' && after.startsWith(shared) ? { startAfter: base.prefix + after } : {};
  while (lastFirst.length > 0) {
    const { objects, cursor } = await store.list({ ...query, ...position });
    for (const object of objects) {
      const logicalKey = object.key.slice(base.prefix.length);
      if (reaches(lastFirst, logicalKey) && !object.key.startsWith(REGISTRY_PREFIX))
        yield { logicalKey, at: { bucket: base.bucket, key: object.key }, object };
    }
    if (cursor === undefined) return;
    const justBefore = base.prefix + [...(lastFirst.at(-1) ?? '')].slice(0, -1).join('');
    const lastKey = objects.at(-1)?.key;
    position =
      lastKey !== undefined && compareCodePoints(justBefore, lastKey) > 0
        ? { startAfter: justBefore }
        : { cursor };
  }
}

/** Whether a path covers the key. Keys come in order, so the paths that no later one can meet are removed. */
function reaches(lastFirst: string[], logicalKey: string): boolean {
  for (let path = lastFirst.at(-1); path !== undefined; path = lastFirst.at(-1)) {
    if (path.endsWith('/') && covers(path, logicalKey)) return true;
    if (compareCodePoints(path, logicalKey) > 0) return false;
    lastFirst.pop();
    if (path === logicalKey) return true;
  }
  return false;
}

function sharedStart(a: string, b: string): string {
  const [first, second] = [[...a], [...b]];
  const end = first.findIndex((character, index) => character !== second[index]);
  return end === -1 ? a : first.slice(0, end).join('');
}
