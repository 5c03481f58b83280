import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { behindProxy, startForwardProxy, underAnyName } from '../support/forward-proxy.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const emulator = await startTestEmulator();
afterAll(() => emulator.stop());
emulator.createBucket('lab');
emulator.createBucket('state');
const lab = bucketAt(emulator.endpoint, 'lab');
await lab.put('runs/r1/', { 'a.txt': 'alpha' });

const endpoint = behindProxy(await underAnyName(emulator.endpoint));
const baler = (args: string[], env: object) =>
  runCli([...args, '--json'], { env: { ...emulator.env, AWS_ENDPOINT_URL: endpoint, ...env } });

it('packages and installs through a forward proxy', async () => {
  const proxy = await startForwardProxy({ password: 'p@ss' });
  const env = { HTTP_PROXY: proxy.url.replace('//', '//user:p%40ss@') };

  const packed = await baler(['pack', 's3://lab/runs/r1'], env);
  expect(packed.json()).toMatchObject({ status: 'created', top_hash: await lab.latest('runs/r1') });
  expect(proxy.sent()).toContain('GET /lab/runs/r1/a.txt');
  expect(proxy.sent()).toContain('PUT /lab/.quilt/named_packages/runs/r1/latest');

  proxy.tunnels.length = 0;
  const folder = await temporaryDir();
  expect(await baler(['install', packed.json().uri, folder], env)).toMatchObject({ code: 0 });
  expect(await readFile(join(folder, 'a.txt'), 'utf8')).toBe('alpha');
  expect(proxy.sent()).toContain('GET /lab/runs/r1/a.txt');
  expect(new Set(proxy.tunnels.map(({ target }) => target))).toEqual(new Set([new URL(endpoint).host]));
});

it('sends a request to SQS through it', async () => {
  const proxy = await startForwardProxy();
  const env = {
    http_proxy: proxy.url,
    BALER_STATE_BUCKET: 'state',
    BALER_QUEUE_URL: emulator.createQueue('packager').url,
  };
  expect((await baler(['send', 's3://lab/runs/r1'], env)).json().error).toBeUndefined();
  expect(proxy.sent()).toContain('AmazonSQS.SendMessage');
});

it('goes around it for a host in NO_PROXY', async () => {
  const proxy = await startForwardProxy();
  const run = await baler(['pack', 's3://lab/runs/r1'], { HTTP_PROXY: proxy.url, NO_PROXY: 'a,127.0.0.2' });
  expect(run.json().error.message).toContain(`the S3 endpoint ${endpoint} is up`);
  expect(proxy.tunnels).toEqual([]);
});

it('runs the demo without it', async () => {
  const proxy = await startForwardProxy();
  const env = { HTTP_PROXY: proxy.url, HTTPS_PROXY: proxy.url, AWS_CA_BUNDLE: 'missing.pem' };
  expect(await runCli(['demo'], { env })).toMatchObject({ code: 0 });
  expect(proxy.tunnels).toEqual([]);
});

it.each([
  [
    { HTTP_PROXY: 'socks5://user:secret@127.0.0.1:1' },
    'HTTP_PROXY is not an http:// or https:// URL. Write it',
  ],
  [{ AWS_CA_BUNDLE: 'missing.pem' }, /"missing.pem" \(ENOENT.*Set AWS_CA_BUNDLE to/],
  [{ AWS_CA_BUNDLE: import.meta.filename }, /Cannot read a certificate.*Set AWS_CA_BUNDLE to/],
])('says what is wrong with %j', async (env, words) => {
  const url = 'AWS_CA_BUNDLE' in env ? endpoint.replace('http:', 'https:') : endpoint;
  const run = await baler(['pack', 's3://lab/runs/r1'], {
    ...env,
    AWS_ENDPOINT_URL: url,
    AWS_ENDPOINT_URL_S3: url,
  });
  expect(run.json().error).toEqual({ code: 'CommandFailed', message: expect.stringMatching(words) });
  expect(run.stdout + run.stderr).not.toContain('secret');
});
