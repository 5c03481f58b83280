import { Hono } from 'hono';
import type { StackInfo } from '../api-types.ts';
import type { ConsoleContext } from '../console-context.ts';
import { boundedBody, requireAdmin } from '../guards.ts';
import { describeFailure } from '../refusal.ts';
import { editRoutes } from '../routes/edits.ts';
import { fileRoutes } from '../routes/files.ts';
import { folderRoutes } from '../routes/folders.ts';
import { jobRoutes } from '../routes/jobs.ts';
import { packageReportRoutes } from '../routes/package-reports.ts';
import { packageRoutes } from '../routes/packages.ts';
import { recipeRoutes } from '../routes/recipes.ts';
import { searchRoutes } from '../routes/search.ts';
import { settingRoutes } from '../routes/settings.ts';
import { watchRoutes } from '../routes/watches.ts';

/** These show packages, and nothing about a file that was never packaged. */
const FOR_VIEWERS = [searchRoutes, packageRoutes, fileRoutes, packageReportRoutes];
const FOR_ADMINS = [settingRoutes, watchRoutes, recipeRoutes, jobRoutes, folderRoutes, editRoutes];

/** A route is for administrators unless it is listed for viewers. `ownRoutes` are those of one kind of server. */
export function createApi(context: ConsoleContext, ...ownRoutes: Hono[]): Hono {
  const api = new Hono().use(boundedBody);
  api.get('/stack', (c) => {
    const { name: user, isAdmin } = c.var.user;
    return c.json({
      name: context.stack.name,
      is_admin: isAdmin,
      user,
    } satisfies StackInfo);
  });
  for (const routes of FOR_VIEWERS) api.route('/', routes(context));
  api.use(requireAdmin);
  for (const routes of [...ownRoutes, ...FOR_ADMINS.map((routesOf) => routesOf(context))])
    api.route('/', routes);
  return api;
}

/** An app whose every failure is answered as a `Problem`. */
export function createApp<Bindings extends object>(): Hono<{ Bindings: Bindings }> {
  return new Hono<{ Bindings: Bindings }>()
    .notFound((c) => c.json({ error: { code: 'NotFound', message: 'There is nothing here.' } }, 404))
    .onError((cause, c) => {
      const { status, error } = describeFailure(cause);
      return c.json({ error }, status);
    });
}
