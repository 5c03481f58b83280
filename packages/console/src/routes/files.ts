import type { ManifestEntry } from '@baler/manifest';
import {
  linkEntry,
  ManifestBrowser,
  manifestInfo,
  type OpenPackage,
  pinnedObject,
  type Revision,
  resolveOwnRevision,
  withPackage,
} from '@baler/registry';
import { type Engine, fold, PackagingError, quote } from '@baler/store';
import { type Context, Hono } from 'hono';
import * as z from 'zod';
import type { Contents, FileLink, Paged, TreeRow } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { presentationOf, viewFile } from '../file-view.ts';
import { shownMetadata } from '../indented-json.ts';
import { packageQuery, queryOf } from '../inputs.ts';
import { offsetCursor, offsetPage } from '../offset-page.ts';
import { refuseUnserved } from '../served.ts';

/** Stepping over a subfolder costs several requests. */
export const TREE_ROWS_PER_PAGE = 30;
/** Time enough to begin a download, which may then take as long as it needs. */
const LINK_SECONDS = 300;
const README = /^readme(\.(md|markdown|txt))?$/i;

const folderQuery = packageQuery.extend({ cursor: z.string().optional(), prefix: z.string().optional() });
const searchQuery = packageQuery.extend({ q: z.string().trim(), cursor: offsetCursor });
const fileQuery = packageQuery.extend({
  key: z.string(),
  to: z.enum(['download', 'open']).default('download'),
});

type File = readonly [Engine, Revision, ManifestEntry];

export function fileRoutes(context: ConsoleContext): Hono {
  const browser = new ManifestBrowser();
  const revisionOf = async (c: Context): Promise<[Engine, Revision]> => {
    const engine = readerFor(context, c);
    return [engine, await resolveOwnRevision(engine, queryOf(c, packageQuery).uri)];
  };
  const fileOf = async (c: Context): Promise<File> => {
    const { key } = queryOf(c, fileQuery);
    const [engine, revision] = await revisionOf(c);
    const entry = await browser.entry(engine, revision, key);
    if (!entry)
      throw new PackagingError('NoSuchPath', `This revision of ${revision.name} has no file ${quote(key)}.`);
    return [engine, revision, entry];
  };
  const servedFileOf = async (c: Context): Promise<File> => {
    const file = await fileOf(c);
    refuseUnserved(context.served, pinnedObject(file[2]));
    return file;
  };
  const scanning = async <Result>(
    c: Context,
    scan: (pkg: OpenPackage) => Promise<Result>,
  ): Promise<Result> => {
    const [engine, revision] = await revisionOf(c);
    return context.tasks.run(() => withPackage(engine, revision, scan));
  };
  return new Hono()
    .get('/package/files', async (c) => {
      const level = { ...queryOf(c, folderQuery), shallow: true, limit: TREE_ROWS_PER_PAGE };
      const { items, cursor } = await browser.page(...(await revisionOf(c)), level);
      const rows = items.map((item) =>
        item.kind === 'file' ? rowOf(item.entry) : { logical_key: item.logicalKey },
      );
      return c.json({ items: rows, cursor } satisfies Paged<TreeRow>);
    })
    .get('/package/files/search', async (c) => {
      const { q, cursor } = queryOf(c, searchQuery);
      return c.json(
        await scanning(c, (pkg) => offsetPage(having(pkg, fold(q)), cursor, TREE_ROWS_PER_PAGE, rowOf)),
      );
    })
    .get('/package/contents', async (c) => c.json(await scanning(c, contentsOf)))
    .get('/package/file', async (c) => c.json(rowOf((await fileOf(c))[2])))
    .get('/package/file/view', async (c) => {
      const file = await servedFileOf(c);
      const view = await viewFile(file[0], file[2]);
      // The start of a file cannot be checked against its hash, so it gets the warnings that a download would.
      const warnings =
        'is_cut' in view && view.is_cut ? (await linkTo(context, file, 'download')).warnings : [];
      return c.json({ ...view, warnings });
    })
    .get('/package/file/link', async (c) =>
      c.json(await linkTo(context, await servedFileOf(c), queryOf(c, fileQuery).to)),
    );
}

async function linkTo(
  { presign }: ConsoleContext,
  [engine, { registry, topHash }, entry]: File,
  to: 'download' | 'open',
): Promise<FileLink> {
  const manifest = (await manifestInfo(engine, registry, topHash)) ?? { modifiedMs: 0 };
  const { url, warnings } = await linkEntry(
    { ...engine, presign },
    manifest,
    entry,
    LINK_SECONDS,
    presentationOf(entry, to),
  );
  return { url, warnings };
}

async function* having({ entries }: OpenPackage, fragment: string): AsyncGenerator<ManifestEntry> {
  for await (const entry of entries) if (fold(entry.logicalKey).includes(fragment)) yield entry;
}

async function contentsOf({ entries, entryCount, bytes }: OpenPackage): Promise<Contents> {
  let readme: string | undefined;
  for await (const { logicalKey } of entries) if (README.test(logicalKey)) readme ??= logicalKey;
  return { entries: entryCount, bytes, readme };
}

function rowOf({ logicalKey, physicalKey, size, hash, meta }: ManifestEntry): TreeRow {
  return {
    logical_key: logicalKey,
    file: { size, hash, physical_key: physicalKey, meta: shownMetadata(meta) },
  };
}
