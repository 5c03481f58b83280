import { addRecipe, changeRecipe, explainFolder, listRecipes, removeRecipe } from '@baler/service';
import { Hono } from 'hono';
import * as z from 'zod';
import type { ConsoleContext } from '../console-context.ts';
import { bodyOf, queryOf } from '../inputs.ts';
import { settingChanges } from '../setting-changes.ts';

const named = z.object({ pattern: z.string() });
const explainQuery = z.object({ folder: z.string().trim() });

export function recipeRoutes({ stack }: ConsoleContext): Hono {
  return new Hono()
    .get('/recipes', async (c) => c.json(await listRecipes(stack)))
    .get('/recipes/explain', async (c) => c.json(await explainFolder(stack, queryOf(c, explainQuery).folder)))
    .post('/recipes', async (c) => c.json(await addRecipe(stack, (await bodyOf(c, settingChanges)).given)))
    .post('/recipes/change', async (c) => {
      const { pattern, changes } = await bodyOf(c, named.extend({ changes: settingChanges }));
      return c.json(await changeRecipe(stack, pattern, changes.given, changes.replaced, changes.seen));
    })
    .post('/recipes/remove', async (c) =>
      c.json(await removeRecipe(stack, (await bodyOf(c, named)).pattern)),
    );
}
