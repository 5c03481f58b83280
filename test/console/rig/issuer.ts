import { generateKeyPairSync } from 'node:crypto';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import { listen } from '../../support/listen.ts';

export const CLIENT = { id: 'baler-console', secret: 'a secret + with % signs' };
const GROUPS = { admin: ['admins'], viewer: ['staff', 'viewers'], outsider: ['staff'] };
const LOGIN_PAGE =
  '<title>Issuer</title><form method="post"><input name="account" aria-label="Account"></form>';

/** A real OpenID Connect issuer, whose accounts have no passwords. It gives groups by its userinfo endpoint alone. */
export async function startIssuer(redirectUri: string) {
  const server = await listen();
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const provider = new Provider(server.origin, {
    clients: [{ client_id: CLIENT.id, client_secret: CLIENT.secret, redirect_uris: [redirectUri] }],
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: ['test'] },
    claims: { email: ['email'], profile: ['preferred_username'], groups: ['groups'] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    findAccount: (_context, accountId) => ({
      accountId,
      claims: () => ({ sub: accountId, email: `${accountId}@example.org`, groups: GROUPS[accountId] }),
    }),
  });
  const callback = provider.callback();
  server.serve(async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return callback(request, response);
    if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('account');
    const grant = new provider.Grant({ accountId, clientId: CLIENT.id });
    grant.addOIDCScope('openid email profile groups');
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
  return server;
}
