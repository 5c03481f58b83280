import { packageLocation, reportCrate } from '@baler/exchange';
import {
  type Difference,
  type VerifyOptions,
  verifyPackage,
  withDifference,
  withPackage,
} from '@baler/registry';
import type { Engine } from '@baler/store';
import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import * as z from 'zod';
import type { ChangeKind, Changes, KeyRow, VerifyLine, VerifyOutcome } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { indentedJson } from '../indented-json.ts';
import { bodyOf, queryOf } from '../inputs.ts';
import { describeFailure } from '../refusal.ts';

export const CHANGES_PER_PAGE = 100;
const MAX_LISTED_FINDINGS = 200;
const PROGRESS_INTERVAL_MS = 200;
const CHANGE_KINDS: readonly ChangeKind[] = ['added', 'removed', 'changed', 'incomparable', 'meta_changed'];

const changesQuery = z.object({
  from: z.string(),
  to: z.string(),
  cursor: z.coerce.number().int().min(0).default(0),
});
const crateQuery = z.object({ uri: z.string() });
const verifyBody = z.object({ uri: z.string(), quick: z.boolean() });

/** What has to read a whole manifest. */
export function packageCheckRoutes(context: ConsoleContext): Hono {
  const { tasks, stack } = context;
  return new Hono()
    .get('/package/changes', async (c) => {
      const { from, to, cursor } = queryOf(c, changesQuery);
      const page = (difference: Difference): Promise<Changes> => pageOfChanges(difference, cursor);
      return c.json(
        await tasks.run(() => withDifference(readerFor(context, c), [from, to], indentedJson, page)),
      );
    })
    .get('/package/crate', async (c) => {
      const location = packageLocation(readerFor(context, c), queryOf(c, crateQuery).uri);
      return c.json((await tasks.run(() => reportCrate(location))) ?? null);
    })
    .post('/package/verify', async (c) => {
      const { uri, quick } = await bodyOf(c, verifyBody);
      c.header('Content-Type', 'application/x-ndjson');
      return stream(c, async (lines) => {
        const say = (line: VerifyLine): Promise<unknown> => lines.writeln(JSON.stringify(line));
        let dueMs = 0;
        const onProgress: VerifyOptions['onProgress'] = (progress) => {
          if (stack.clock.nowMs() < dueMs) return;
          dueMs = stack.clock.nowMs() + PROGRESS_INTERVAL_MS;
          void say({ progress });
        };
        try {
          await say({
            outcome: await tasks.run(() => verify(readerFor(context, c), uri, { quick, onProgress })),
          });
        } catch (cause) {
          await say({ error: describeFailure(cause).error });
        }
      });
    });
}

async function pageOfChanges(difference: Difference, offset: number): Promise<Changes> {
  const counts = { added: 0, removed: 0, changed: 0, incomparable: 0, meta_changed: 0 };
  const items: KeyRow<ChangeKind>[] = [];
  let total = 0;
  for (const kind of CHANGE_KINDS) {
    for await (const logical_key of difference[kind]) {
      if (total >= offset && items.length < CHANGES_PER_PAGE) items.push({ kind, logical_key });
      counts[kind] += 1;
      total += 1;
    }
  }
  const text = (value: unknown): string | undefined => (value === undefined ? undefined : String(value));
  const metadata = difference.metadata.map(({ path, before, after }) => ({
    field: path.join('.'),
    before: text(before),
    after: text(after),
  }));
  const next = offset + CHANGES_PER_PAGE;
  return { counts, items, metadata, cursor: next < total ? String(next) : undefined };
}

function verify(engine: Engine, uri: string, options: VerifyOptions): Promise<VerifyOutcome> {
  return withPackage(engine, uri, async (pkg) => {
    const { ok, entries, bytes, warnings, problems, extra } = await verifyPackage(engine, pkg, options);
    const findings: KeyRow[] = [];
    const counts = { problem_count: 0, extra_count: 0 };
    for await (const problem of problems) {
      counts.problem_count += 1;
      if (findings.length < MAX_LISTED_FINDINGS) findings.push(problem);
    }
    for await (const logical_key of extra) {
      counts.extra_count += 1;
      if (findings.length < MAX_LISTED_FINDINGS) findings.push({ kind: 'extra', logical_key });
    }
    return { ok, entries, bytes, warnings, findings, ...counts };
  });
}
