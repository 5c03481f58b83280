import { addWatch, changeWatch, listWatches, pendingFolders, removeWatch } from '@baler/service';
import { Hono } from 'hono';
import * as z from 'zod';
import type { ConsoleContext } from '../console-context.ts';
import { bodyOf, queryOf } from '../inputs.ts';
import { settingChanges } from '../setting-changes.ts';

const USUAL_PENDING_SHOWN = 50;

const named = z.object({ prefix: z.string() });
const pendingQuery = z.object({ limit: z.coerce.number().int().min(1).default(USUAL_PENDING_SHOWN) });

export function watchRoutes({ stack }: ConsoleContext): Hono {
  return new Hono()
    .get('/watches', async (c) => c.json(await listWatches(stack)))
    .get('/watches/pending', async (c) => c.json(await pendingFolders(stack, queryOf(c, pendingQuery).limit)))
    .post('/watches', async (c) => c.json(await addWatch(stack, (await bodyOf(c, settingChanges)).given)))
    .post('/watches/change', async (c) => {
      const { prefix, changes } = await bodyOf(c, named.extend({ changes: settingChanges }));
      return c.json(await changeWatch(stack, prefix, changes.given, changes.replaced, changes.seen));
    })
    .post('/watches/remove', async (c) => c.json(await removeWatch(stack, (await bodyOf(c, named)).prefix)));
}
