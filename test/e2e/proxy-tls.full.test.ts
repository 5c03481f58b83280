import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { promisify } from 'node:util';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { DIST, startProgram } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { behindProxy, startForwardProxy, underAnyName } from '../support/forward-proxy.ts';
import { findNode24, findProgram } from '../support/programs.ts';
import { CRATE } from '../support/sample-crate.ts';
import { startSeek, TEAM, TOKEN } from '../support/seek.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { workflowCrate } from '../support/workflow-package.ts';
import { bucketAt } from './bucket.ts';

const LARGE = 'secret'.repeat(1_000_000);
const SMALL_FILES = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`${index}.txt`, 'x']));
const NEW_CERTIFICATE =
  'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=lab -addext subjectAltName=IP:127.0.0.1,IP:127.0.0.2';

const emulator = await startTestEmulator();
afterAll(() => emulator.stop());
emulator.createBucket('lab');
const lab = bucketAt(emulator.endpoint, 'lab');
await lab.put('runs/r1/', { 'large.txt': LARGE, ...SMALL_FILES });
await lab.put('flows/qc/', {
  [CRATE]: workflowCrate({ root: { license: 'MIT' } }),
  'main.nf': 'workflow {}',
});

/** Puts TLS in front of a server, with a certificate that nobody has signed. */
async function withTls(url: string) {
  const folder = await temporaryDir();
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  await promisify(execFile)(findProgram('openssl'), [
    ...NEW_CERTIFICATE.split(' '),
    '-keyout',
    key,
    '-out',
    cert,
  ]);
  const server = createServer({ key: await readFile(key), cert: await readFile(cert) }, (client) => {
    const upstream = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => client.destroy());
    client.on('error', () => upstream.destroy());
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `https://127.0.0.1:${(server.address() as AddressInfo).port}`, cert };
}

const s3At = (url: string) => ({ AWS_ENDPOINT_URL: url, AWS_ENDPOINT_URL_S3: url });

describe.each([
  ['this Node', process.execPath],
  ['Node 24', findNode24()],
])('on %s', (_name, node) => {
  const baler = (args: string[], env: object) =>
    startProgram(node, [join(DIST, 'cli.js'), ...args, '--json'], { env: { ...emulator.env, ...env } })
      .finished;

  async function packAndInstall(env: object) {
    const packed = await baler(['pack', 's3://lab/runs/r1'], env);
    expect(packed).toMatchObject({ code: 0 });
    const folder = await temporaryDir();
    expect(await baler(['install', packed.json().uri, folder], env)).toMatchObject({ code: 0 });
    expect((await readFile(join(folder, 'large.txt'), 'utf8')) === LARGE).toBe(true);
  }

  it.each(['AWS_CA_BUNDLE', 'NODE_EXTRA_CA_CERTS'])('trusts the authority in %s', async (variable) => {
    const [s3, other] = [await withTls(emulator.endpoint), await withTls(emulator.endpoint)];
    await packAndInstall({ ...s3At(s3.url), AWS_CA_BUNDLE: other.cert, [variable]: s3.cert });
  });

  it('reaches S3 through a tunnel, and only with its authority', async () => {
    const [s3, proxy] = [await withTls(await underAnyName(emulator.endpoint)), await startForwardProxy()];
    const env = { ...s3At(behindProxy(s3.url)), HTTPS_PROXY: proxy.url };
    await packAndInstall({ ...env, AWS_CA_BUNDLE: s3.cert });
    expect(proxy.tunnels[0].target).toBe(new URL(behindProxy(s3.url)).host);
    expect(proxy.sent()).not.toContain('runs/r1');
    const refused = await baler(['pack', 's3://lab/runs/r1'], env);
    expect(refused.json().error.message).toMatch(/self-signed certificate.*Set AWS_CA_BUNDLE/);
  });

  it('publishes on WorkflowHub through a proxy that itself speaks TLS', async () => {
    const [seek, proxy] = [await startSeek(), await startForwardProxy()];
    const [hub, tlsProxy] = [await withTls(seek.url), await withTls(proxy.url)];
    const { uri } = (await baler(['pack', 's3://lab/flows/qc'], {})).json();
    const url = behindProxy(hub.url);
    const run = await baler(['publish', uri, '--to', 'workflowhub', '--team', `${TEAM}`, '--url', url], {
      WORKFLOWHUB_TOKEN: TOKEN,
      https_proxy: tlsProxy.url,
      AWS_CA_BUNDLE: hub.cert,
      NODE_EXTRA_CA_CERTS: tlsProxy.cert,
    });
    expect(run.json().error).toBeUndefined();
    expect(seek.workflows).toHaveLength(1);
    expect(proxy.tunnels).toMatchObject([{ target: new URL(url).host }]);
  });
});
