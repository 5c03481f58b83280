import { createHash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { Refusal } from './refusal.ts';

/** A queue message of 1 MiB, with room for the escapes of a form's JSON. */
export const MAX_BODY_BYTES = 2 * 1024 ** 2;

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  // A report is framed from its bucket, whose address is not known here. Each frame is sandboxed.
  'frame-src http: https:',
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

/** For every answer, downloads and errors too. */
export const PROTECTION = {
  'Content-Security-Policy': POLICY.join('; '),
  'Cache-Control': 'no-store',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // "no-referrer" would make some browsers send "Origin: null" from the console's own pages.
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** The Host check stops a site whose name resolves to 127.0.0.1, and the Origin check any other page. */
export function ownPagesOnly(port: number): MiddlewareHandler {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host);
  return (c, next) => {
    const host = c.req.header('host') ?? '';
    if (!hosts.includes(host)) {
      throw new Refusal(403, 'ForeignHost', `The console answers only as ${hosts.join(' or ')}.`);
    }
    const origin = c.req.header('origin');
    if (origin !== undefined && origin !== `http://${host}`) throw foreignOrigin();
    return next();
  };
}

export function foreignOrigin(): Refusal {
  return new Refusal(403, 'ForeignOrigin', "Only the console's own pages may call it.");
}

export const requireAdmin: MiddlewareHandler = (c, next) => {
  if (c.var.user.isAdmin) return next();
  throw new Refusal(
    403,
    'NotAnAdmin',
    'Only administrators can do this. Ask one to, or to add you to their group.',
  );
};

export function requireToken(token: string): MiddlewareHandler {
  // Digests have one length, which the comparison needs.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const expected = digest(`Bearer ${token}`);
  return (c, next) => {
    if (!timingSafeEqual(digest(c.req.header('authorization') ?? ''), expected))
      throw new Refusal(401, 'NoToken', 'Open the whole link that Baler printed when it started.');
    c.set('user', { isAdmin: true });
    c.set('signal', c.req.raw.signal);
    return next();
  };
}

export const boundedBody: MiddlewareHandler = bodyLimit({
  maxSize: MAX_BODY_BYTES,
  async onError({ req: { raw } }): Promise<never> {
    // Discarded, so that the sender gets to read the refusal and its connection stays usable.
    if (!raw.body?.locked) await raw.body?.pipeTo(new WritableStream());
    const remedy = 'Put large metadata in a file in S3, and send it with "baler send --metadata-uri".';
    throw new Refusal(413, 'LimitExceeded', `The request is over ${MAX_BODY_BYTES} bytes. ${remedy}`);
  },
});
