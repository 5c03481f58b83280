import { citePackage, packageLocation, reportCrate } from '@baler/exchange';
import { CITATION_FORMATS } from '@baler/exchange/citation-formats';
import { type Difference, packageRef, resolveOwnRevision, withDifference } from '@baler/registry';
import { Hono } from 'hono';
import * as z from 'zod';
import type { ChangeKind, Changes, KeyRow } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { indentedJson } from '../indented-json.ts';
import { packageQuery, queryOf } from '../inputs.ts';
import { offsetCursor, offsetPage } from '../offset-page.ts';

export const CHANGES_PER_PAGE = 100;
const CHANGE_KINDS: readonly ChangeKind[] = ['added', 'removed', 'changed', 'incomparable', 'meta_changed'];

const changesQuery = z.object({ from: z.string(), to: z.string(), cursor: offsetCursor });
const citationQuery = packageQuery.extend({ format: z.enum(CITATION_FORMATS).default('text') });

/** Each reads a whole manifest. */
export function packageReportRoutes(context: ConsoleContext): Hono {
  const { tasks } = context;
  return new Hono()
    .get('/package/changes', async (c) => {
      const { from, to, cursor } = queryOf(c, changesQuery);
      const engine = readerFor(context, c);
      const pair = await Promise.all([resolveOwnRevision(engine, from), resolveOwnRevision(engine, to)]);
      const page = (difference: Difference): Promise<Changes> => pageOfChanges(difference, cursor);
      return c.json(await tasks.run(() => withDifference(engine, pair, indentedJson, page)));
    })
    .get('/package/crate', async (c) => {
      const engine = readerFor(context, c);
      const location = packageLocation(
        engine,
        await resolveOwnRevision(engine, queryOf(c, packageQuery).uri),
      );
      return c.json((await tasks.run(() => reportCrate(location))) ?? null);
    })
    .get('/package/citation', async (c) => {
      const { uri, format } = queryOf(c, citationQuery);
      return c.json(await tasks.run(() => citePackage(readerFor(context, c), packageRef(uri), { format })));
    });
}

async function pageOfChanges(difference: Difference, offset: number): Promise<Changes> {
  const counts = { added: 0, removed: 0, changed: 0, incomparable: 0, meta_changed: 0 };
  async function* rows(): AsyncGenerator<KeyRow<ChangeKind>> {
    for (const kind of CHANGE_KINDS) {
      for await (const logical_key of difference[kind]) {
        counts[kind] += 1;
        yield { kind, logical_key };
      }
    }
  }
  const page = await offsetPage(rows(), offset, CHANGES_PER_PAGE, (row) => row);
  const text = (value: unknown): string | undefined => (value === undefined ? undefined : String(value));
  const metadata = difference.metadata.map(({ path, before, after }) => ({
    field: path.join('.'),
    before: text(before),
    after: text(after),
  }));
  return { ...page, counts, metadata };
}
