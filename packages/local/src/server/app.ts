import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import type { Log } from '@baler/store';
import type { HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono } from 'hono';
import { asRefusal, Refusal } from '../http/refusal.ts';
import { type Protocol, send } from '../http/reply.ts';
import { s3Protocol } from '../s3/operations.ts';
import type { S3 } from '../s3/request.ts';
import type { Sqs } from '../sqs/action.ts';
import { sqsProtocol } from '../sqs/protocols.ts';

/** On any port, since a tunnel or a container can give it another. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;

/** A stored page runs with an origin that is nobody's, and no page elsewhere can embed an object. */
const PROTECTION = new Map([
  ['content-security-policy', 'sandbox allow-scripts'],
  ['cross-origin-resource-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
]);

type Served = { Bindings: HttpBindings; Variables: { protocol: Protocol } };

/**
 * Handlers use Node's own request and response. A web `Request` would tidy a key such as `a/../b` into another,
 * and web streams would copy each body.
 */
export function createApp(services: S3 & Sqs & { readonly log: Log }): Hono<Served> {
  const app = new Hono<Served>();
  app.all('*', async (c) => {
    const { incoming, outgoing } = c.env;
    const protocol = sqsProtocol(services, incoming) ?? s3Protocol(services, incoming);
    c.set('protocol', protocol);
    outgoing.setHeaders(PROTECTION);
    refuseWebPages(incoming);
    await send(await protocol.answer(), outgoing);
    return RESPONSE_ALREADY_SENT;
  });
  return app.onError(async (error, c) => {
    const { incoming, outgoing } = c.env;
    const refusal = asRefusal(error);
    // Errors of the system have a code. Those that name a file are the stack's trouble, and the rest a caller's leaving.
    if (refusal.status === 500 && ('path' in error || !('code' in error)))
      services.log('error', 'a request failed', { url: incoming.url, cause: error.message });
    // Many clients read no answer until they have sent all of their request.
    await finished(incoming.resume()).catch(() => undefined);
    // Once an answer has begun, only a broken connection can say that it is not whole.
    if (outgoing.headersSent) outgoing.destroy();
    else await send(c.get('protocol').refuse(refusal), outgoing);
    return RESPONSE_ALREADY_SENT;
  });
}

/** The Host check stops a site whose name resolves to 127.0.0.1, and the Origin check any other page. */
function refuseWebPages({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!OWN_HOST.test(host)) {
    throw new Refusal(
      403,
      'AccessDenied',
      'The local stack answers only as 127.0.0.1 or localhost, with the bucket in the path.',
    );
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new Refusal(403, 'AccessDenied', 'The local stack answers no web page.');
  }
}
