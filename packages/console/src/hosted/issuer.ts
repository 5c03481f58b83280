import { readSecret } from '@baler/aws/secrets';
import * as oidc from 'openid-client';
import * as z from 'zod';
import type { User } from '../console-context.ts';
import { CALLBACK_PATH, type Hosting } from './hosting.ts';

const ISSUER_TIMEOUT_SECONDS = 8;

/** What must be remembered between sending someone to the issuer and their return. */
export const proof = z.object({ verifier: z.string(), state: z.string(), nonce: z.string() });

type Proof = z.infer<typeof proof>;

const text = z.string().optional().catch(undefined);
const names = z.object({ email: text, preferred_username: text });
const groups = z
  .array(z.string())
  .or(z.string().transform((only) => [only]))
  .catch([]);

/** Asked anew for each sign-in, so that a change at the issuer or of the secret needs no deployment. */
async function discover({ issuer, client_id, client_secret_arn }: Hosting): Promise<oidc.Configuration> {
  const url = new URL(issuer);
  const client = client_secret_arn
    ? oidc.ClientSecretBasic((await readSecret(client_secret_arn)).trim())
    : oidc.None();
  const execute = url.hostname === '127.0.0.1' ? [oidc.allowInsecureRequests] : [];
  return oidc.discovery(url, client_id, undefined, client, { execute, timeout: ISSUER_TIMEOUT_SECONDS });
}

/** The page that a sign-in was for. It travels in the state, so that each tab finds its own again. */
export function pageIn(state = ''): string {
  return /^[\w-]*\.(\/[!-~]*)$/.exec(state)?.[1] ?? '/';
}

export async function beginSignIn(
  hosting: Hosting,
  page: string,
  mustAsk: boolean,
): Promise<{ url: string; proof: Proof }> {
  const issuer = await discover(hosting);
  const [verifier, state, nonce] = [
    oidc.randomPKCECodeVerifier(),
    `${oidc.randomState()}.${page}`,
    oidc.randomNonce(),
  ];
  // Some issuers give groups only for this scope, and others refuse a scope that they do not know.
  const hasGroupsScope = issuer.serverMetadata().scopes_supported?.includes('groups');
  const { href } = oidc.buildAuthorizationUrl(issuer, {
    redirect_uri: hosting.origin + CALLBACK_PATH,
    scope: `openid email profile${hasGroupsScope ? ' groups' : ''}`,
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    state,
    nonce,
    ...(mustAsk && { prompt: 'login' }),
  });
  return { url: href, proof: { verifier, state, nonce } };
}

/** `query` is what the issuer sent the browser back with. */
export async function finishSignIn(
  hosting: Hosting,
  query: string,
  { verifier, state, nonce }: Proof,
): Promise<Required<User> & { readonly isAdmitted: boolean }> {
  const { origin, groups_claim, admin_group, viewer_group } = hosting;
  const issuer = await discover(hosting);
  const checks = { pkceCodeVerifier: verifier, expectedState: state, expectedNonce: nonce };
  const tokens = await oidc.authorizationCodeGrant(issuer, new URL(CALLBACK_PATH + query, origin), checks);
  const inToken = tokens.claims();
  if (!inToken) throw new Error('The issuer gave no ID token.');
  const mayHaveMore = !(groups_claim in inToken) && issuer.serverMetadata().userinfo_endpoint;
  const claims = {
    ...(mayHaveMore && (await oidc.fetchUserInfo(issuer, tokens.access_token, inToken.sub))),
    ...inToken,
  };
  const own = groups.parse(claims[groups_claim]);
  const { email, preferred_username } = names.parse(claims);
  const isAdmin = own.includes(admin_group);
  const isAdmitted = isAdmin || viewer_group === undefined || own.includes(viewer_group);
  return { name: email ?? preferred_username ?? inToken.sub, subject: inToken.sub, isAdmin, isAdmitted };
}
