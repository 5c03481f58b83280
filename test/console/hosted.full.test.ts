import { hash } from 'node:crypto';
import { hostedApp } from '@baler/console/hosted';
import { addressFromEnvironment, connectStack } from '@baler/wiring';
import { EncryptJWT } from 'jose';
import { beforeAll, describe, expect, it } from 'vitest';
import { administratorsWork } from './administrator.ts';
import { openConsole, signIn } from './rig/browser.ts';
import { SESSION_SECRET } from './rig/stack.ts';
import { scientistsWork } from './scientist.ts';

const SESSION = '__Host-baler-session';
/** Whatever is not here must be closed to a viewer. */
const FOR_VIEWERS =
  `stack buckets packages search package package/standing package/revisions package/files package/files/search
  package/contents package/file package/file/view package/file/link package/changes package/crate package/citation`
    .split(/\s+/)
    .map((route) => `GET /api/${route}`);

const lab = await openConsole('hosted');

scientistsWork(lab);
administratorsWork(lab);

describe('signing in', () => {
  it('returns to the page that was asked for, shows a viewer packages only, and asks again after signing out', async () => {
    const me = await lab.visitAs('viewer', '/packages/lab-data/runs/kidney?tab=metadata');
    await me.sees('"tissue": "Kidney"');
    expect(await me.page.getByRole('navigation', { name: 'Main' }).getByRole('link').count()).toBe(1);
    expect(await me.page.getByRole('button', { name: 'Edit metadata' }).count()).toBe(0);
    const session = (await me.page.context().cookies()).find(({ name }) => name === SESSION);
    expect(session).toMatchObject({ httpOnly: true, secure: true, sameSite: 'Lax' });
    expect(session.expires - Date.now() / 1000).toBeLessThanOrEqual(3600);
    await me.open('/jobs');
    await me.sees('it is for administrators');

    await me.press('Sign out');
    await me.follow('Sign in');
    await signIn(me.page, 'viewer');
    await me.sees('viewer@example.org');
  });

  it('turns away someone who is in neither group', async () => {
    const me = await lab.visitAs('outsider');
    await me.sees('outsider@example.org is not in the group "viewers"');
    await me.isAccessible();
    expect(await me.page.evaluate('document.cookie')).toBe('');
    expect((await me.page.context().cookies()).map(({ name }) => name)).not.toContain(SESSION);
  });

  it('keeps what was typed when the session ends', async () => {
    const me = await lab.visitAs('admin', '/new?folder=s3://lab-data/runs/kidney');
    await me.page.context().clearCookies({ name: SESSION });
    await me.press('Preview');
    const [other] = await Promise.all([
      me.page.context().waitForEvent('page'),
      me.follow('Sign in again in a new tab'),
    ]);
    await other.getByRole('heading', { name: 'Packages' }).waitFor();
    await me.press('Preview');
    await me.sees('The next revision of runs/kidney');
  });

  it('takes two tabs to their own pages when both had to sign in', async () => {
    const context = await lab.browser.newContext();
    const tabs = [await context.newPage(), await context.newPage()];
    const pages = ['/packages/lab-data/runs/kidney', '/packages/lab-data?q=a+b'];
    for (const [at, tab] of tabs.entries()) await tab.goto(lab.origin + pages[at]);
    for (const [at, tab] of tabs.entries()) {
      await signIn(tab, 'viewer');
      await tab.getByText('viewer@example.org').waitFor();
      expect(tab.url()).toBe(lab.origin + pages[at]);
    }
  });

  it('takes no code that this browser did not ask for', async () => {
    const begun = await fetch(`${lab.origin}//elsewhere.example/`, { redirect: 'manual' });
    const asked = new URL(begun.headers.get('location')).searchParams;
    expect(asked.get('code_challenge_method')).toBe('S256');
    const cookie = begun.headers.getSetCookie()[0].split(';')[0];
    for (const [state, headers] of [
      [asked.get('state'), {}],
      [asked.get('state'), { cookie }],
    ]) {
      const answer = await fetch(
        `${lab.origin}/auth/callback?code=made-up&state=${encodeURIComponent(state)}`,
        {
          headers,
          redirect: 'manual',
        },
      );
      expect([answer.status, answer.headers.getSetCookie().join()]).toEqual([
        403,
        expect.not.stringContaining(SESSION),
      ]);
    }
  });
});

describe('the API', () => {
  const stack = connectStack(addressFromEnvironment(lab.variables), { log: () => undefined });
  const routes = hostedApp(stack, JSON.parse(lab.variables.BALER_CONSOLE), SESSION_SECRET)
    .routes.filter(({ method, path }) => method !== 'ALL' && /^\/api\/[^*]+$/.test(path))
    .map(({ method, path }) => `${method} ${path}`);
  const cookies = {};

  beforeAll(async () => {
    for (const account of ['viewer', 'admin']) {
      const context = (await lab.visitAs(account)).page.context();
      cookies[account] = (await context.cookies()).find(({ name }) => name === SESSION).value;
      await context.close();
    }
  });

  async function call(route: string, session: string | undefined, { query = {}, origin = lab.origin } = {}) {
    const [method, path] = route.split(' ');
    const headers = { ...(origin && { origin }), ...(session && { cookie: `${SESSION}=${session}` }) };
    const answer = await fetch(`${lab.origin}${path}?${new URLSearchParams(query)}`, {
      method,
      headers,
      ...(method === 'POST' && { body: '{"enabled": false}' }),
    });
    const body = await answer.json();
    return { body, headers: answer.headers, verdict: body?.error?.code ?? 'ok' };
  }

  const verdictsOn = (tried, ...args) =>
    Promise.all(tried.map(async (route) => (await call(route, ...args)).verdict));
  const sealed = (expires, secret = SESSION_SECRET) =>
    new EncryptJWT({ value: { name: 'admin@example.org', subject: 'admin', isAdmin: true } })
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setExpirationTime(expires)
      .encrypt(hash('sha256', `baler-session ${secret}`, 'buffer'));

  it('answers no route to someone who is signed out, or whose cookie is expired or altered', async () => {
    expect(routes).toEqual(expect.arrayContaining([...FOR_VIEWERS, 'POST /api/send', 'GET /api/changes']));
    expect((await call('GET /api/jobs', await sealed('1 minute'))).verdict).toBe('ok');
    const altered = cookies.admin.replace(
      /\.(.)([^.]+\.[^.]+)$/,
      (_, first, rest) => `.${first === 'A' ? 'B' : 'A'}${rest}`,
    );
    for (const session of [
      undefined,
      await sealed('1 second ago'),
      altered,
      await sealed('1 minute', 'guessed'),
      'x',
    ])
      expect(await verdictsOn(routes, session)).toEqual(routes.map(() => 'SignedOut'));
  });

  it("answers a viewer only the packages' routes", async () => {
    const verdicts = await verdictsOn(routes, cookies.viewer);
    expect(routes.filter((_, at) => verdicts[at] !== 'NotAnAdmin').sort()).toEqual(FOR_VIEWERS.toSorted());
  });

  it('answers no route to another origin, and no write that names none', async () => {
    const all = [...routes, 'POST /auth/sign-out'];
    for (const origin of ['https://elsewhere.example', 'null', lab.local.endpoint])
      expect(await verdictsOn(all, cookies.admin, { origin })).toEqual(all.map(() => 'ForeignOrigin'));
    const writes = all.filter((route) => route.startsWith('POST'));
    expect(await verdictsOn(writes, cookies.admin, { origin: '' })).toEqual(
      writes.map(() => 'ForeignOrigin'),
    );
    expect((await lab.baler(['sources', 'show', 'omics'])).enabled).toBe(true);
  });

  it('protects its refusals and its pages as it does its answers', async () => {
    const page = await fetch(`${lab.origin}/jobs`, { headers: { cookie: `${SESSION}=${cookies.admin}` } });
    for (const { headers } of [
      page,
      await call('GET /api/jobs', undefined),
      await call('GET /api/jobs', cookies.admin),
    ])
      expect(Object.fromEntries(headers)).toMatchObject({
        'cache-control': 'no-store',
        'content-security-policy': expect.stringMatching(/^default-src 'none'; script-src 'self';/),
        'x-content-type-options': 'nosniff',
      });
  });

  it("reaches no bucket but the stack's, and no revision but the name's own", async () => {
    const outside = await lab.pack('runs/r1', { 'a.txt': 'a' }, [], 'lab-other');
    const removed = await lab.pack('runs/kidney', { 'a.txt': 'withdrawn' });
    await lab.baler(['rm', removed.uri, '--yes']);
    const tried = (...open) =>
      FOR_VIEWERS.filter((route) => !['stack', 'buckets', ...open].some((one) => route.endsWith(`/${one}`)));
    const about = (uri, bucket = '') => ({
      query: { uri, from: uri, to: uri, bucket, key: 'a.txt', q: 'a' },
    });
    const verdictsAbout = (list, uri, bucket) =>
      Promise.all(
        list.map(async (route) => {
          const { to, ...query } = about(uri, bucket).query;
          return (
            await call(route, cookies.viewer, { query: route.endsWith('changes') ? { ...query, to } : query })
          ).verdict;
        }),
      );
    for (const bucket of ['lab-other', 'baler-state'])
      expect(new Set(await verdictsAbout(tried(), outside.uri.replace('lab-other', bucket), bucket))).toEqual(
        new Set(['BucketNotAllowed']),
      );
    const ofRevisions = tried('packages', 'search', 'standing', 'revisions').concat(
      'GET /api/package/files/search',
    );
    expect(new Set(await verdictsAbout(ofRevisions, removed.uri))).toEqual(new Set(['NotARevision']));
  });

  it('shows the name and no byte of a file that a sender pinned from outside the served prefixes', async () => {
    await lab.upload('private', { 'a.txt': 'secret', 'crate.json': '{"@graph": "secret"}' });
    const adds = [
      '--add',
      'a.txt=s3://lab-data/private/a.txt',
      '--add',
      'ro-crate-metadata.json=s3://lab-data/private/crate.json',
    ];
    const { uri } = await lab.baler(['edit', 'runs/kidney', '--registry', 'lab-data', ...adds]);
    const ask = (route) =>
      call(`GET /api/package/${route}`, cookies.viewer, { query: { uri, key: 'a.txt' } });
    expect((await ask('file')).body.file.size).toBe(6);
    for (const route of ['file/view', 'file/link', 'crate'])
      expect((await ask(route)).body.error.message).toContain('does not serve');
    expect((await ask('citation')).body).toMatchObject({ citation: expect.stringContaining('runs/kidney') });
  });

  it('says who made each change, and counts no refused one', async () => {
    const { items } = (await call('GET /api/changes', cookies.admin)).body;
    expect(new Set(items.map(({ by, subject }) => `${by} ${subject}`))).toEqual(
      new Set(['admin@example.org admin']),
    );
    expect(items.map(({ route }) => route.replace(/[\da-f-]{36}/, 'ID')).reverse()).toEqual([
      ...[
        '/sources/omics',
        '/sources/omics',
        '/jobs/ID/retry',
        '/watches',
        '/watches/change',
        '/watches/remove',
      ],
      ...['/recipes', '/recipes/change', '/send', '/send', '/jobs/ID/retry', '/send', '/package/edit'],
    ]);
    const me = await lab.visitAs('admin', '/settings');
    await me.page.getByText('admin@example.org edited a package').click();
    await me.isAccessible();
    await me.follow('Open its job');
    await me.sees('A new revision was created');
  });
});
