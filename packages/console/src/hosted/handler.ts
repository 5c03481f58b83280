import { createPresigner } from '@baler/aws/s3';
import { readSecret } from '@baler/aws/secrets';
import type { AwsStack } from '@baler/wiring';
import type { Hono, MiddlewareHandler } from 'hono';
import { type APIGatewayProxyResult, handle, type LambdaEvent } from 'hono/aws-lambda';
import type { ConsoleContext } from '../console-context.ts';
import { foreignOrigin, PROTECTION } from '../guards.ts';
import { LongTasks } from '../long-tasks.ts';
import { Refusal } from '../refusal.ts';
import { createApi, createApp } from '../server/api.ts';
import { assetRoutes, pageRoutes } from '../server/assets.ts';
import { changeRoutes } from './changes.ts';
import type { Hosting } from './hosting.ts';
import { createSignIn } from './sign-in.ts';

/** An HTTP API gives up after 30 seconds, with no word of why. */
const MAX_REQUEST_MS = 25_000;
/** Lambda's limit of 6 MiB, less the headers. */
const MAX_ANSWER_BYTES = 6 * 1024 ** 2 - 16 * 1024;
const HEADERS = { ...PROTECTION, 'Strict-Transport-Security': 'max-age=31536000' };

/** The console as a Lambda behind an HTTP API. Its role stands in for its users, so each route checks their role. */
export async function hostedHandler(
  stack: AwsStack,
  hosting: Hosting,
): Promise<(event: LambdaEvent) => Promise<APIGatewayProxyResult>> {
  return handle(hostedApp(stack, hosting, await readSecret(hosting.session_secret_arn)));
}

export function hostedApp(
  stack: AwsStack,
  hosting: Hosting,
  sessionSecret: string,
): Hono<{ Bindings: object }> {
  const context: ConsoleContext = {
    stack,
    presign: createPresigner({ ...stack.clients, requesterPays: stack.config.requester_pays }),
    served: hosting.served_prefixes,
    shell: {},
    tasks: new LongTasks(),
  };
  const signIn = createSignIn(hosting, sessionSecret);
  return createApp()
    .use(protecting(hosting.origin))
    .route('/', assetRoutes())
    .route('/', signIn.routes)
    .use(signIn.required)
    .use('/api/*', withinLimits)
    .route('/api', createApi(context, changeRoutes(context)))
    .route('/', pageRoutes('cookie'));
}

/** A browser sends a cookie by itself, so a write must also say that it comes from the console's own pages. */
function protecting(ownOrigin: string): MiddlewareHandler {
  return async (c, next) => {
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
    const isRead = c.req.method === 'GET' || c.req.method === 'HEAD';
    if ((c.req.header('origin') ?? (isRead && ownOrigin)) !== ownOrigin) throw foreignOrigin();
    return next();
  };
}

const withinLimits: MiddlewareHandler = async (c, next) => {
  const remedy = 'Use the command line for it, or ask an administrator to.';
  c.set('signal', AbortSignal.timeout(MAX_REQUEST_MS));
  await next();
  if (c.error && c.var.signal.aborted)
    throw new Refusal(
      504,
      'TimedOut',
      `This takes longer than the ${MAX_REQUEST_MS / 1000} seconds that a hosted console has. ${remedy}`,
    );
  if (Buffer.byteLength(JSON.stringify(await c.res.clone().text())) > MAX_ANSWER_BYTES)
    throw new Refusal(
      413,
      'LimitExceeded',
      `This is more than the 6 MB that a hosted console can send. ${remedy}`,
    );
};
