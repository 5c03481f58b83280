import { isJsonObject, type JsonValue } from '@baler/manifest';
import {
  ManifestBrowser,
  nameWarnings,
  packageRef,
  packagesPage,
  parseRegistry,
  pointedHash,
  readHeader,
  resolvePackage,
  revisionsPage,
  revisionUri,
  type TreeItem,
} from '@baler/registry';
import type { Engine } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import type { PackageDetail, Paged, TreeRow } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { indentedJson } from '../indented-json.ts';
import { queryOf } from '../inputs.ts';
import { positionInHistory } from '../position-in-history.ts';
import { installCommand } from '../shell-lines.ts';

const PACKAGES_PER_PAGE = 50;
const REVISIONS_PER_PAGE = 20;
/** Stepping over a subfolder costs several requests. */
export const TREE_ROWS_PER_PAGE = 30;

const paging = { cursor: z.string().optional(), prefix: z.string().optional() };
const packagesQuery = z.object({ bucket: z.string(), ...paging });
const withinPackage = z.object({ uri: z.string(), ...paging });

export function packageRoutes(context: ConsoleContext): Hono {
  const browser = new ManifestBrowser();
  return new Hono()
    .get('/packages', async (c) => {
      const { bucket, ...query } = queryOf(c, packagesQuery);
      const registry = parseRegistry(bucket);
      return c.json(
        await packagesPage(readerFor(context, c), registry, { ...query, limit: PACKAGES_PER_PAGE }),
      );
    })
    .get('/package', async (c) => {
      return c.json(await describePackage(context, readerFor(context, c), queryOf(c, withinPackage).uri));
    })
    .get('/package/revisions', async (c) => {
      const { uri, cursor } = queryOf(c, withinPackage);
      const page = { cursor, limit: REVISIONS_PER_PAGE };
      return c.json(await revisionsPage(readerFor(context, c), packageRef(uri), page));
    })
    .get('/package/files', async (c) => {
      const { uri, ...query } = queryOf(c, withinPackage);
      const engine = readerFor(context, c);
      const level = { ...query, shallow: true, limit: TREE_ROWS_PER_PAGE };
      const { items, cursor } = await browser.page(engine, await resolvePackage(engine, uri), level);
      return c.json({ items: items.map(rowOf), cursor } satisfies Paged<TreeRow>);
    });
}

/** Reads the manifest's first line only, so a package of any size opens at once. */
async function describePackage(
  { shell }: ConsoleContext,
  engine: Engine,
  uri: string,
): Promise<PackageDetail> {
  const { tag } = packageRef(uri);
  const revision = await resolvePackage(engine, uri);
  const [header, latest, place] = await Promise.all([
    readHeader(engine, revision),
    pointedHash(engine, revision, 'latest'),
    positionInHistory(engine, revision, tag === 'latest' ? undefined : tag),
  ]);
  const message = header.get('message');
  return {
    ...place,
    name: revision.name,
    warnings: nameWarnings(revision),
    top_hash: revision.topHash,
    uri: revisionUri(revision),
    is_latest: latest === revision.topHash,
    message: typeof message === 'string' ? message : null,
    metadata: shownMetadata(header.get('user_meta')),
    install_command: installCommand(shell, revision),
  };
}

function shownMetadata(value: JsonValue | undefined): string | null {
  const isEmpty = value === undefined || value === null || (isJsonObject(value) && value.size === 0);
  return isEmpty ? null : indentedJson(value);
}

function rowOf(item: TreeItem): TreeRow {
  if (item.kind === 'folder') return { logical_key: item.logicalKey };
  const { logicalKey, physicalKey, size, hash, meta } = item.entry;
  return {
    logical_key: logicalKey,
    file: { size, hash, physical_key: physicalKey, meta: shownMetadata(meta) },
  };
}
