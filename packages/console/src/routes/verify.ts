import { type VerifyOptions, verifyPackage, withPackage } from '@baler/registry';
import type { Engine } from '@baler/store';
import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import * as z from 'zod';
import type { KeyRow, VerifyLine, VerifyOutcome } from '../api-types.ts';
import { type ConsoleContext, readerFor } from '../console-context.ts';
import { bodyOf } from '../inputs.ts';
import { describeFailure } from '../refusal.ts';

const MAX_LISTED_FINDINGS = 200;
const PROGRESS_INTERVAL_MS = 200;

const verifyBody = z.object({ uri: z.string(), quick: z.boolean() });

export function verifyRoutes(context: ConsoleContext): Hono {
  const { tasks, stack } = context;
  return new Hono().post('/package/verify', async (c) => {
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
