import { addWatch, listWatches, pendingFolders, removeWatch } from '@baler/service';
import { Hono } from 'hono';
import * as z from 'zod';
import type { ConsoleContext } from '../console-context.ts';
import { bodyOf } from '../inputs.ts';

const MAX_PENDING_SHOWN = 20;

const removal = z.object({ prefix: z.string() });

export function watchRoutes({ stack }: ConsoleContext): Hono {
  return new Hono()
    .get('/watches', async (c) => c.json(await listWatches(stack)))
    .get('/watches/pending', async (c) => c.json(await pendingFolders(stack, MAX_PENDING_SHOWN)))
    .post('/watches', async (c) => c.json(await addWatch(stack, await bodyOf(c, z.unknown()))))
    .post('/watches/remove', async (c) =>
      c.json(await removeWatch(stack, (await bodyOf(c, removal)).prefix)),
    );
}
