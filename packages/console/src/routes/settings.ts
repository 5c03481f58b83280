import {
  bySource,
  changeSource,
  examineStack,
  listBuckets,
  prefixWarnings,
  readSources,
  SOURCE_NAMES,
} from '@baler/service';
import { Hono } from 'hono';
import type { QueueInfo, Sources } from '../api-types.ts';
import type { ConsoleContext } from '../console-context.ts';
import { bodyOf } from '../inputs.ts';
import { settingChanges } from '../setting-changes.ts';
import { sendTemplateCommand } from '../shell-lines.ts';

export function settingRoutes(context: ConsoleContext): Hono {
  const { stack } = context;
  const routes = new Hono()
    .get('/queue', async (c) => c.json(await describeQueue(context)))
    .get('/health', async (c) => c.json(await examineStack(stack)))
    .get('/sources', async (c) => c.json(described(await readSources(stack))));
  for (const name of SOURCE_NAMES) {
    routes.post(`/sources/${name}`, async (c) => {
      const { given, seen } = await bodyOf(c, settingChanges);
      return c.json(described(await changeSource(stack, name, given, seen)));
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

async function describeQueue({ stack, shell }: ConsoleContext): Promise<QueueInfo> {
  const { url } = stack.queue;
  // The example is still useful to someone who may not list buckets.
  const [arn, [bucket = 'bucket']] = await Promise.all([
    stack.queue.arn(),
    listBuckets(stack).catch(() => []),
  ]);
  return { url, arn, send_command: sendTemplateCommand(shell, { url, region: arn.split(':')[3] }, bucket) };
}
