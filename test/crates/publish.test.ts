import { randomBytes } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { LEASE_MS } from '../../packages/exchange/src/workflowhub/publish-lease.ts';
import { workflowHub } from '../../packages/wiring/src/workflowhub.ts';
import { behindProxy, startForwardProxy } from '../support/forward-proxy.ts';
import { intercept } from '../support/intercept.ts';
import { CRATE } from '../support/sample-crate.ts';
import { READ_TOKEN, startSeek, TEAM, TOKEN } from '../support/seek.ts';
import { packaged, publish, SOURCE, workflowCrate } from '../support/workflow-package.ts';

const RECORDS = '.quilt/baler/publications/';
const recordOf = (lab) => JSON.parse(lab.store.text(lab.bucket, lab.store.keys(lab.bucket, RECORDS)[0]));
const versionCounts = (seek) => seek.workflows.map(({ versions }) => versions.size);
const outlastingLease = (lab) => ({ events: { onWait: () => lab.clock.advance(LEASE_MS / 1000) } });
const both = (files = {}) => Promise.all([packaged(files), startSeek()]);

it('publishes a revision, records its URL, and sends nothing the second time', async () => {
  const [lab, seek] = await both();
  const url = `${seek.url}/workflows/1`;
  const version = lab.latest().slice(0, 12);
  expect(await publish(lab, seek)).toMatchObject({ status: 'published', url, version, entries: 2 });
  expect(seek.workflows[0].versions.get(version)['main.nf']).toBe('workflow {}');
  expect(recordOf(lab)).toMatchObject({
    format: 1,
    source_url: SOURCE,
    versions: [{ url, top_hash: lab.latest() }],
  });
  seek.meddle = ({ response }) => response.destroy();
  expect(await publish(lab, seek)).toMatchObject({ status: 'unchanged', url, warnings: [] });
  expect((await publish(lab, seek, { selection: { minimal: true } })).warnings[0].code).toBe(
    'AlreadyPublished',
  );
});

it('adds a later revision as a version, and escapes a plus in the main file', async () => {
  const [lab, seek] = await both({ [CRATE]: workflowCrate({ main: 'c++.nf' }), 'c++.nf': '1' });
  await publish(lab, seek);
  lab.put({ 'c++.nf': '2' });
  await lab.pack();
  await publish(lab, seek);
  expect(versionCounts(seek)).toEqual([2]);
});

it('refuses a changed revision under a version that the hub would ignore', async () => {
  const [lab, seek] = await both({ [CRATE]: workflowCrate({ root: { version: '1.0' } }) });
  await publish(lab, seek);
  lab.put({ 'main.nf': 'changed' });
  await lab.pack();
  await expect(publish(lab, seek)).rejects.toThrow(/Version "1.0" .* version=NEW/);
});

it.each([
  ['a cut connection', ({ response }) => response.destroy()],
  ['a gateway error', ({ reply }) => reply([504, {}])],
  ['an answer with no id', ({ reply }) => reply([200, { data: {} }])],
  ['silence', () => undefined],
])('makes nothing new after %s', async (name, lose) => {
  const [lab, seek] = await both();
  const handled = new Promise((resolve) => {
    seek.meddle = (call) =>
      call
        .handle()
        .then(resolve)
        .then(() => lose(call));
  });
  const settings = name === 'silence' ? { maxSilenceMs: 1000 } : {};
  await expect(publish(lab, seek, { settings })).rejects.toThrow('It may have been published');
  await handled;
  seek.meddle = undefined;
  const other = { ...outlastingLease(lab), selection: { includeRunData: true } };
  await expect(publish(lab, seek, other)).rejects.toThrow('Repeat that command');
  expect(await publish(lab, seek)).toMatchObject({ status: 'published', url: `${seek.url}/workflows/1` });
  expect(versionCounts(seek)).toEqual([1]);
});

it.each([1, 2])('makes one workflow when the publisher dies at its write number %i', async (fatal) => {
  const [lab, seek] = await both();
  let writes = 0;
  const store = intercept(lab.store, async ({ method }, proceed) => {
    if (method !== 'write' || ++writes < fatal) return proceed();
    if (fatal === 1) await proceed();
    throw new Error('killed');
  });
  await expect(publish(lab, seek, { reader: { store } })).rejects.toThrow('killed');
  expect((await publish(lab, seek, outlastingLease(lab))).url).toBe(`${seek.url}/workflows/1`);
  expect(versionCounts(seek)).toEqual([1]);
  expect(recordOf(lab).lease).toBeUndefined();
});

it('publishes when the answer to every write of the record is lost', async () => {
  const [lab, seek] = await both();
  const store = intercept(lab.store, async ({ method }, proceed) => {
    const first = await proceed();
    return method === 'write' && recordOf(lab).lease ? proceed() : first;
  });
  expect((await publish(lab, seek, { reader: { store } })).status).toBe('published');
});

it('lets one of three racers send, however long the hub takes', async () => {
  const [lab, seek] = await both();
  seek.beforeSaving = async () => {
    for (let waitedMs = 0; waitedMs < 2 * LEASE_MS; waitedMs += 20_000) {
      lab.clock.advance(20);
      while (recordOf(lab).lease.until_ms < lab.clock.nowMs() + LEASE_MS) await setImmediate();
    }
  };
  const results = await Promise.all([1, 2, 3].map(() => publish(lab, seek)));
  expect(results.map(({ status }) => status).sort()).toEqual(['published', 'unchanged', 'unchanged']);
  expect(versionCounts(seek)).toEqual([1]);
});

it.each([
  [{ token: READ_TOKEN }, /403.*WORKFLOWHUB_TOKEN/],
  [{ token: 'mistyped-token' }, /401: "Not known: Token \[token\]"/],
  [{ teams: [TEAM + 1] }, /422: "Not in the team"/],
])('explains the refusal of %j, and leaves the way free', async (settings, message) => {
  const [lab, seek] = await both();
  await expect(publish(lab, seek, { settings })).rejects.toThrow(message);
  expect(recordOf(lab)).toEqual({ format: 1, hub: seek.url, source_url: SOURCE, versions: [] });
  expect((await publish(lab, seek, { selection: { minimal: true } })).status).toBe('published');
});

it('reports a refusal that comes before the body has been read', async () => {
  const [lab, seek] = await both({ big: randomBytes(12 * 2 ** 20) });
  seek.meddle = ({ reply }) => reply([413, {}]);
  await expect(publish(lab, seek)).rejects.toThrow(/413.*--minimal/);
});

it('does not follow a redirect', async () => {
  const [[lab, seek], elsewhere] = await Promise.all([both(), startSeek()]);
  seek.meddle = ({ response }) =>
    response.writeHead(307, { location: `${elsewhere.url}/workflows/submit` }).end();
  await expect(publish(lab, seek)).rejects.toThrow('a redirect');
  expect(elsewhere.workflows).toEqual([]);
});

it('publishes nothing if a file is no longer as it was packaged', async () => {
  const [lab, seek] = await both();
  const store = intercept(lab.store, async ({ method, key }, proceed) =>
    method === 'read' && key.endsWith('main.nf') ? undefined : proceed(),
  );
  await expect(publish(lab, seek, { reader: { store } })).rejects.toMatchObject({ code: 'BrokenFile' });
  expect(seek.workflows).toEqual([]);
  expect(recordOf(lab).versions).toEqual([]);
});

it.each([
  { url: 'http://hub.invalid' },
  { url: 'http://127.0.0.1.invalid' },
  { url: 'https://me:hidden@hub.invalid' },
  { url: 'hub.invalid' },
  { token: undefined },
  { token: 'hidden\nhidden' },
])('refuses the settings %j before any request, without echoing them', (settings) => {
  const open = () => workflowHub({ url: 'http://127.0.0.1:0', token: TOKEN, teams: [TEAM], ...settings });
  expect(open).toThrow(/^(?!.*hidden).*(?:https:\/\/|WORKFLOWHUB_TOKEN)/s);
});

it('stops when told to, although a proxy has not yet opened the tunnel', async () => {
  const proxy = await startForwardProxy({ refuseWith: 'silence' });
  vi.stubEnv('HTTPS_PROXY', proxy.url);
  onTestFinished(() => vi.unstubAllEnvs());
  const hub = workflowHub({ url: behindProxy('https://127.0.0.1:1'), token: TOKEN, teams: [TEAM] });
  const stop = new AbortController();
  const sending = hub.submit({ fileName: 'a.zip', zip: [randomBytes(1e6), randomBytes(1e6)] }, stop.signal);
  await vi.waitUntil(() => proxy.tunnels.length > 0);
  stop.abort(new Error('Stopped'));
  await expect(sending).rejects.toThrow('Stopped');
});
