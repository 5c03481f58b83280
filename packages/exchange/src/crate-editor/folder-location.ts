import { contentTypeOf } from '@baler/registry';
import {
  displayFolder,
  type Folder,
  ifStill,
  listFolder,
  type ObjectInfo,
  type ObjectLocation,
  readUpTo,
  type StoreContext,
} from '@baler/store';
import type { Checkout, CheckoutFile, CrateLocation, Saved } from './location.ts';

/** A folder in S3. Every write is conditional on the ETag that was read. */
export function folderLocation(context: StoreContext, folder: Folder, loneFile?: string): CrateLocation {
  return {
    name: displayFolder(folder) + (loneFile ?? ''),
    loneFile,
    checkOut: (use) => use(checkOutFolder(context, folder)),
  };
}

function checkOutFolder(context: StoreContext, folder: Folder): Checkout {
  const { store, signal } = context;
  const seen = new Map<string, ObjectInfo | undefined>();
  const objectAt = (path: string): ObjectLocation => ({ bucket: folder.bucket, key: folder.prefix + path });
  const saved = (status: Saved['status'], path: string): Saved => ({
    status,
    location: displayFolder(folder) + path,
    warnings: [],
  });
  return {
    async read(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
      const content = await store.read(objectAt(path), { signal });
      seen.set(path, content);
      return content && readUpTo(content.body, maxBytes);
    },
    files: (prefix) => filesUnder(context, folder, prefix),
    async save(path: string, bytes: Uint8Array): Promise<Saved | 'conflict'> {
      const options = { condition: ifStill(seen.get(path)), contentType: contentTypeOf(path), signal };
      const outcome = await store.write(objectAt(path), bytes, options);
      // A write whose answer was lost conflicts with itself, and the edit must not be made twice.
      if (outcome.kind === 'conflict' && !(await holds(context, objectAt(path), bytes))) return 'conflict';
      return saved(seen.get(path) ? 'updated' : 'created', path);
    },
    unchanged: (path) => saved('unchanged', path),
  };
}

async function* filesUnder(
  context: StoreContext,
  { bucket, prefix }: Folder,
  under: string,
): AsyncGenerator<CheckoutFile> {
  for await (const { objects } of listFolder(
    context,
    { bucket, prefix: prefix + under },
    { withVersions: false },
  )) {
    for (const { key, size } of objects) if (key !== prefix) yield { path: key.slice(prefix.length), size };
  }
}

async function holds(context: StoreContext, object: ObjectLocation, bytes: Uint8Array): Promise<boolean> {
  const content = await context.store.read(object, { signal: context.signal });
  return content !== undefined && (await readUpTo(content.body, bytes.length)).equals(bytes);
}
