import { MAX_METADATA_DEPTH } from '@baler/pack';
import {
  bySource,
  changeSource,
  examineStack,
  listBuckets,
  prefixWarnings,
  readSources,
  SOURCE_NAMES,
  toPlainSettings,
} from '@baler/service';
import { parseJsonInput } from '@baler/store';
import { Hono } from 'hono';
import * as z from 'zod';
import type { QueueInfo, Sources, StackInfo } from '../api-types.ts';
import type { ConsoleContext } from '../console-context.ts';
import { bodyOf } from '../inputs.ts';
import { sendMessageCommand } from '../shell-lines.ts';

/** `changeSource` checks the other fields. */
const sourceChanges = z.looseObject({ defaults: z.string().optional() });

export function settingRoutes(context: ConsoleContext): Hono {
  const { stack } = context;
  const routes = new Hono()
    .get('/stack', (c) => c.json({ name: stack.name } satisfies StackInfo))
    .get('/buckets', async (c) => c.json(await listBuckets(stack)))
    .get('/queue', async (c) => c.json(await describeQueue(context)))
    .get('/health', async (c) => c.json(await examineStack(stack)))
    .get('/sources', async (c) => c.json(described(await readSources(stack))));
  for (const name of SOURCE_NAMES) {
    routes.post(`/sources/${name}`, async (c) => {
      const { defaults, ...changes } = await bodyOf(c, sourceChanges);
      const parsed = defaults === undefined ? changes : { ...changes, defaults: parseDefaults(defaults) };
      return c.json(described(await changeSource(stack, name, parsed)));
    });
  }
  return routes;
}

function described(settings: Awaited<ReturnType<typeof readSources>>): Sources {
  return bySource(({ wording: { title, does } }, name) => ({
    ...settings[name],
    title,
    does,
    warnings: prefixWarnings(settings[name]),
  }));
}

function parseDefaults(text: string): unknown {
  const input = {
    subject: 'The request defaults',
    code: 'InvalidRequest',
    maxDepth: MAX_METADATA_DEPTH,
  } as const;
  return text.trim() === '' ? {} : toPlainSettings(parseJsonInput(text, input));
}

async function describeQueue({ stack, shell }: ConsoleContext): Promise<QueueInfo> {
  const { url } = stack.queue;
  // The example is still useful to someone who may not list buckets.
  const [arn, [bucket = 'bucket']] = await Promise.all([
    stack.queue.arn(),
    listBuckets(stack).catch(() => []),
  ]);
  const body = JSON.stringify({ source_prefix: `s3://${bucket}/runs/run-1/` });
  return { url, arn, send_command: sendMessageCommand(shell, { url, region: arn.split(':')[3] }, body) };
}
