import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import type { AwsStack } from '@baler/wiring';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import type { ConsoleContext } from '../console-context.ts';
import { boundedBody, ownPagesOnly, protect, requireToken } from '../guards.ts';
import { LongTasks } from '../long-tasks.ts';
import { describeFailure } from '../refusal.ts';
import { exportRoutes } from '../routes/exports.ts';
import { folderRoutes } from '../routes/folders.ts';
import { jobRoutes } from '../routes/jobs.ts';
import { packageCheckRoutes } from '../routes/package-checks.ts';
import { packageRoutes } from '../routes/packages.ts';
import { settingRoutes } from '../routes/settings.ts';
import { watchRoutes } from '../routes/watches.ts';
import type { ShellSetting } from '../shell-lines.ts';
import { newSecret, Tickets } from '../tickets.ts';
import { assetRoutes } from './assets.ts';

const LOOPBACK = '127.0.0.1';
const ROUTES = [
  settingRoutes,
  watchRoutes,
  jobRoutes,
  packageRoutes,
  packageCheckRoutes,
  exportRoutes,
  folderRoutes,
];

export interface ConsoleOptions {
  /** Omitted or 0 takes any free port. */
  readonly port?: number | undefined;
  readonly shell: ShellSetting;
}

export interface RunningConsole {
  /** With the token in its fragment, which a browser never sends. */
  readonly url: string;
  /** Leads to `url` once. For a command line, which other users of the machine can read. */
  oneTimeUrl(): string;
  stop(): Promise<void>;
}

export async function startConsole(stack: AwsStack, options: ConsoleOptions): Promise<RunningConsole> {
  const server = createServer().listen(options.port ?? 0, LOOPBACK);
  await once(server, 'listening');
  const address = server.address();
  if (address === null || typeof address === 'string') throw new Error('The console has no port.');
  const token = newSecret();
  const context = { stack, shell: options.shell, tasks: new LongTasks(), tickets: new Tickets(stack.clock) };
  const app = createApp(context, address.port, token);
  server.on('request', (_, response) => protect(response));
  server.on('request', getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  const origin = `http://${LOOPBACK}:${address.port}`;
  const url = `${origin}/#token=${token}`;
  return {
    url,
    oneTimeUrl: () => origin + context.tickets.issue((c) => c.redirect(url)),
    async stop() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
      await context.tasks.ended();
    },
  };
}

function createApp(context: ConsoleContext, port: number, token: string): Hono<{ Bindings: HttpBindings }> {
  const app = new Hono<{ Bindings: HttpBindings }>();
  app.use(ownPagesOnly(port));
  app.use('/api/*', requireToken(token), boundedBody);
  for (const routes of ROUTES) app.route('/api', routes(context));
  app.get('/once/:ticket', (c) => context.tickets.redeem(c.req.param('ticket'))(c));
  app.route('/', assetRoutes(fileURLToPath(new URL('./console', import.meta.url))));
  app.notFound((c) => c.json({ error: { code: 'NotFound', message: 'There is nothing here.' } }, 404));
  return app.onError((cause, c) => {
    const { status, error } = describeFailure(cause);
    return c.json({ error }, status);
  });
}
