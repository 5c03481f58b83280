import { messageOf, quote } from '@baler/store';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { html } from 'hono/html';
import * as z from 'zod';
import { Refusal } from '../refusal.ts';
import { CALLBACK_PATH, type Hosting } from './hosting.ts';
import { beginSignIn, finishSignIn, pageIn, proof } from './issuer.ts';
import { SealedCookie } from './sealed-cookie.ts';

/** Nothing can end a session sooner, so this is also how long someone keeps a right that was taken away. */
const SESSION_SECONDS = 3600;
const SIGN_IN_SECONDS = 900;
const SIGNED_OUT_SECONDS = 30 * 86_400;
/** It must fit a cookie, and the issuer's limit on the state. */
const MAX_RETURN_CHARS = 1000;

const user = z.object({ name: z.string(), subject: z.string(), isAdmin: z.boolean() });

export interface SignIn {
  readonly routes: Hono;
  /** Refuses a call of the API that has no session, and sends a page's visitor to the issuer. */
  readonly required: MiddlewareHandler;
}

export function createSignIn(hosting: Hosting, secret: string): SignIn {
  const session = new SealedCookie('baler-session', SESSION_SECONDS, user, secret);
  const pending = new SealedCookie('baler-sign-in', SIGN_IN_SECONDS, proof, secret);
  // The issuer's own session goes on, and would let the next person at this computer in unasked.
  const signedOut = new SealedCookie('baler-signed-out', SIGNED_OUT_SECONDS, z.object({}), secret);

  const required: MiddlewareHandler = async (c, next) => {
    const known = await session.get(c);
    if (known) {
      c.set('user', known);
      return next();
    }
    // A request that a page makes by itself must not replace the sign-in that is under way.
    if (c.req.path.startsWith('/api/') || (c.req.header('sec-fetch-dest') ?? 'document') !== 'document')
      throw new Refusal(401, 'SignedOut', 'Your sign-in has ended. Sign in again, and then try once more.');
    const { pathname, search } = new URL(c.req.url);
    const page = (pathname + search).length > MAX_RETURN_CHARS ? '/' : pathname + search;
    return explaining(c, hosting.origin + page, async () => {
      const begun = await beginSignIn(hosting, page, (await signedOut.get(c)) !== undefined);
      await pending.set(c, begun.proof);
      return c.redirect(begun.url);
    });
  };

  const routes = new Hono()
    .get(CALLBACK_PATH, (c) => {
      const state = c.req.query('state');
      const page = hosting.origin + pageIn(state);
      return explaining(c, page, async () => {
        const begun = await pending.get(c);
        // Another tab has signed in, or has begun to. The page starts this one again, if it still has to.
        if ((await session.get(c)) || (begun && begun.state !== state)) return c.redirect(page);
        if (!begun) throw new Error('It took too long, or was begun in another browser.');
        pending.clear(c);
        const { isAdmitted, ...who } = await finishSignIn(hosting, new URL(c.req.url).search, begun);
        if (!isAdmitted) {
          await signedOut.set(c, {});
          throw new Error(
            `${who.name} is not in the group ${quote(hosting.viewer_group ?? '')}. Ask an administrator to add you.`,
          );
        }
        await session.set(c, who);
        signedOut.clear(c);
        return c.redirect(page);
      });
    })
    .post('/auth/sign-out', async (c) => {
      session.clear(c);
      await signedOut.set(c, {});
      return c.json({});
    });
  return { routes, required };
}

/** No script of the console is running at these steps, so a failure is a page of its own. */
function explaining(c: Context, page: string, step: () => Promise<Response>): Promise<Response> {
  return step().catch((error: unknown) => {
    const { error_description: said = '' } =
      z.object({ error_description: z.string().optional() }).safeParse(error).data ?? {};
    return c.html(
      html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Not signed in · Baler</title>
<link rel="icon" href="/assets/icon.svg">
<link rel="stylesheet" href="/assets/app.css">
<main class="locked">
<h1>You are not signed in</h1>
<p class="quiet">${messageOf(error)} ${said}</p>
<a class="button primary" href="${page}">Try again</a>
</main>
</html>`,
      403,
    );
  });
}
