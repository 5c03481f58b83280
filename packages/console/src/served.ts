import { MANIFEST_PREFIX, NAMED_PACKAGES_PREFIX } from '@baler/manifest';
import { HEAD_PREFIX, SEARCH_INDEX_PREFIX } from '@baler/registry';
import { displayObject, type ObjectLocation, type ObjectStore, PackagingError, quote } from '@baler/store';

/** Whoever can send a request can pin any object, so a pin alone does not make one fit to be shown. */
export type ServedPrefixes = readonly string[] | 'all';

/** What describes packages, and is read whatever is served. */
const REGISTRY_RECORDS = [MANIFEST_PREFIX, NAMED_PACKAGES_PREFIX, HEAD_PREFIX, SEARCH_INDEX_PREFIX];

export function refuseUnserved(served: ServedPrefixes, { bucket, key }: ObjectLocation): void {
  if (served === 'all') return;
  const uri = displayObject({ bucket, key });
  // A browser or a proxy would resolve "..", and so leave the prefix.
  if (served.some((prefix) => uri.startsWith(prefix)) && !key.split('/').includes('..')) return;
  throw new PackagingError(
    'BucketNotAllowed',
    `This console does not serve ${quote(uri)}. Ask an administrator for the file, or to add its folder to "servedPrefixes".`,
  );
}

/** A crate or a citation is made from a file too, so the rule is kept where all reads pass. */
export function servingOnly(store: ObjectStore, served: ServedPrefixes): ObjectStore {
  return {
    ...store,
    async read(object, options) {
      if (!REGISTRY_RECORDS.some((prefix) => object.key.startsWith(prefix))) refuseUnserved(served, object);
      return store.read(object, options);
    },
  };
}
