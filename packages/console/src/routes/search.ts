import { packagesPage, parseRegistry } from '@baler/registry';
import { findRevisions, type Match } from '@baler/registry/search';
import { listBuckets } from '@baler/service';
import { type Engine, MAX_ITEMS_NAMED } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import type { Found, FoundRow, Problem } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { queryOf } from '../inputs.ts';
import { offsetCursor, offsetPage } from '../offset-page.ts';
import { queryOfBox } from '../search-box.ts';

const PACKAGES_PER_PAGE = 50;
const FILES_PER_MATCH = 3;
const MAX_MESSAGE_CHARS = 300;
/** An index is a little behind after every change, which is nothing to tell people about. */
const NOTICEABLE_READS = 100;

const packagesQuery = z.object({
  bucket: z.string(),
  cursor: z.string().optional(),
  prefix: z.string().optional(),
});
const searchQuery = z.object({
  bucket: z.string(),
  q: z.string().default(''),
  order: z.enum(['newest', 'oldest']).default('newest'),
  revisions: z.enum(['latest', 'all']).default('latest'),
  cursor: offsetCursor,
});

export function searchRoutes(context: ConsoleContext): Hono {
  return new Hono()
    .get('/buckets', async (c) => c.json(await listBuckets(context.stack)))
    .get('/packages', async (c) => {
      const { bucket, ...query } = queryOf(c, packagesQuery);
      return c.json(
        await packagesPage(readerFor(context, c), parseRegistry(bucket), {
          ...query,
          limit: PACKAGES_PER_PAGE,
        }),
      );
    })
    .get('/search', async (c) => {
      const query = queryOf(c, searchQuery);
      return c.json(await context.tasks.run(() => search(readerFor(context, c), query)));
    });
}

async function search(
  engine: Engine,
  { bucket, q, order, revisions, cursor }: z.infer<typeof searchQuery>,
): Promise<Found> {
  const warnings: Problem[] = [];
  let reads = 0;
  const query = { ...queryOfBox(q), allRevisions: revisions === 'all', oldestFirst: order === 'oldest' };
  const matches = findRevisions(engine, parseRegistry(bucket), query, {
    onProgress({ manifests_read }) {
      reads = manifests_read;
    },
    onWarning(warning) {
      if (warning.code === 'StaleIndex' ? reads >= NOTICEABLE_READS : warnings.length < MAX_ITEMS_NAMED)
        warnings.push(warning);
    },
  });
  return { ...(await offsetPage(matches, cursor, PACKAGES_PER_PAGE, rowOf)), warnings };
}

async function rowOf({ uri: _uri, files, message, ...match }: Match): Promise<FoundRow> {
  const first: string[] = [];
  for await (const key of files) if (first.push(key) === FILES_PER_MATCH) break;
  return { ...match, message: message?.slice(0, MAX_MESSAGE_CHARS) ?? null, files: first };
}
