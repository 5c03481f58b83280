import { compareLogicalKeys, type ManifestEntry } from '@baler/manifest';
import { type Page, type PageQuery, pageOf, type StoreContext } from '@baler/store';
import { manifestInfo, recordedPins, storedEntries } from '../manifests/stored-manifest.ts';
import { asDamage } from './open-package.ts';
import { missingManifest, type Revision } from './resolve.ts';
import { type PlacedEntry, SortedManifest } from './sorted-manifest.ts';

const MAX_REMEMBERED_MANIFESTS = 1000;

export interface BrowseQuery extends PageQuery {
  /** Only keys that start with this: a folder with its final "/", or the start of a name. */
  readonly prefix?: string | undefined;
  /** One level of the tree: keys are grouped at the next "/" after the prefix. */
  readonly shallow?: boolean | undefined;
}

/** A folder's logical key ends in "/". */
export type TreeItem =
  | { readonly kind: 'file'; readonly logicalKey: string; readonly entry: ManifestEntry }
  | { readonly kind: 'folder'; readonly logicalKey: string };

/**
 * Pages of a revision's entries in manifest order, for display: the top hash is not checked, and `path` is
 * ignored. A manifest that Baler wrote is in order, so a page takes a few ranged reads. Any other is scanned
 * whole, and if it proves to be in order this object remembers, so keep one for the life of a server.
 */
export class ManifestBrowser {
  readonly #sorted = new Set<string>();

  async page(context: StoreContext, revision: Revision, query: BrowseQuery): Promise<Page<TreeItem>> {
    const info = await manifestInfo(context, revision.registry, revision.topHash);
    if (!info) throw missingManifest(revision);
    const identity = `${revision.registry} ${revision.topHash} ${info.etag}`;
    const paged = (items: AsyncIterable<TreeItem> | TreeItem[]): Promise<Page<TreeItem>> =>
      pageOf(items, query.limit, ({ logicalKey }) => logicalKey);
    try {
      if (recordedPins(info) || this.#sorted.has(identity)) {
        return await paged(seekItems(new SortedManifest(context, revision, info), query));
      }
      const { items, isSorted } = await scanItems(
        storedEntries(context, revision.registry, revision.topHash),
        query,
      );
      if (this.#sorted.size >= MAX_REMEMBERED_MANIFESTS) this.#sorted.clear();
      if (isSorted) this.#sorted.add(identity);
      return await paged(items);
    } catch (error) {
      throw asDamage(revision, error);
    }
  }

  async entry(
    context: StoreContext,
    revision: Revision,
    logicalKey: string,
  ): Promise<ManifestEntry | undefined> {
    const [first] = (await this.page(context, revision, { prefix: logicalKey, limit: 1 })).items;
    return first?.kind === 'file' && first.logicalKey === logicalKey ? first.entry : undefined;
  }
}

function itemOf(entry: ManifestEntry, { prefix = '', shallow }: BrowseQuery): TreeItem {
  const { logicalKey } = entry;
  const slash = shallow ? logicalKey.indexOf('/', prefix.length) : -1;
  return slash < 0
    ? { kind: 'file', logicalKey, entry }
    : { kind: 'folder', logicalKey: logicalKey.slice(0, slash + 1) };
}

/** A folder as the cursor stands for all that it holds. */
function isPast(cursor: string | undefined, key: string): boolean {
  if (cursor === undefined) return true;
  return compareLogicalKeys(key, cursor) > 0 && !(cursor.endsWith('/') && key.startsWith(cursor));
}

async function* seekItems(manifest: SortedManifest, query: BrowseQuery): AsyncGenerator<TreeItem> {
  const { prefix = '' } = query;
  let { cursor } = query;
  const isWanted = (key: string): boolean => compareLogicalKeys(key, prefix) >= 0 && isPast(cursor, key);
  let block = 0;
  let entries: AsyncIterator<PlacedEntry> = manifest.entriesFrom(block);
  for (let next = await entries.next(); !next.done; next = await entries.next()) {
    const { entry } = next.value;
    if (isWanted(entry.logicalKey)) {
      if (!entry.logicalKey.startsWith(prefix)) return;
      const item = itemOf(entry, query);
      yield item;
      cursor = item.logicalKey;
      block = next.value.block;
    } else if (next.value.block > block) {
      block = await manifest.seek(next.value.block, isWanted);
      entries = manifest.entriesFrom(block);
    }
  }
}

/** Keeps one item more than a page, which tells that there is another page. */
async function scanItems(
  entries: AsyncIterable<ManifestEntry>,
  query: BrowseQuery,
): Promise<{ items: TreeItem[]; isSorted: boolean }> {
  const items: TreeItem[] = [];
  let isSorted = true;
  let previous = '';
  for await (const entry of entries) {
    isSorted &&= compareLogicalKeys(previous, entry.logicalKey) < 0;
    previous = entry.logicalKey;
    if (!previous.startsWith(query.prefix ?? '') || !isPast(query.cursor, previous)) continue;
    const item = itemOf(entry, query);
    const before = items.findLastIndex(
      ({ logicalKey }) => compareLogicalKeys(logicalKey, item.logicalKey) <= 0,
    );
    if (items[before]?.logicalKey !== item.logicalKey) items.splice(before + 1, 0, item);
    if (items.length > query.limit + 1) items.pop();
  }
  return { items, isSorted };
}
