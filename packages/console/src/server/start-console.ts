import { once } from 'node:events';
import { createServer } from 'node:http';
import { createPresigner } from '@baler/aws/s3';
import type { AwsStack } from '@baler/wiring';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import type { ConsoleContext } from '../console-context.ts';
import { ownPagesOnly, PROTECTION, requireToken } from '../guards.ts';
import { LongTasks } from '../long-tasks.ts';
import { exportRoutes } from '../routes/exports.ts';
import { verifyRoutes } from '../routes/verify.ts';
import type { ShellSetting } from '../shell-lines.ts';
import { newSecret, Tickets } from '../tickets.ts';
import { createApi, createApp } from './api.ts';
import { assetRoutes, pageRoutes } from './assets.ts';

const LOOPBACK = '127.0.0.1';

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
  const tickets = new Tickets(stack.clock);
  const context: ConsoleContext = {
    stack,
    presign: createPresigner(stack.clients),
    served: 'all',
    shell: options.shell,
    tasks: new LongTasks(),
  };
  const app = createApp<HttpBindings>()
    .use(ownPagesOnly(address.port))
    .use('/api/*', requireToken(token))
    .route('/api', createApi(context, verifyRoutes(context), exportRoutes(context, tickets)))
    .get('/once/:ticket', (c) => tickets.redeem(c.req.param('ticket'))(c))
    .route('/', assetRoutes())
    .route('/', pageRoutes('token'));
  // Before any route runs, since a download writes its own answer.
  server.on('request', (_, response) => response.setHeaders(new Map(Object.entries(PROTECTION))));
  server.on('request', getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  const origin = `http://${LOOPBACK}:${address.port}`;
  const url = `${origin}/#token=${token}`;
  return {
    url,
    oneTimeUrl: () => origin + tickets.issue((c) => c.redirect(url)),
    async stop() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
      await context.tasks.ended();
    },
  };
}
