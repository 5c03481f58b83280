import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { collect } from '@baler/store';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { textOf } from '../../../../test/contract/backend.ts';
import { behindProxy, startForwardProxy } from '../../../../test/support/forward-proxy.ts';
import {
  OBJECT_HEADERS,
  refusal,
  type Script,
  scriptedServer,
  scriptedStore,
  xml,
} from '../../../../test/support/scripted-s3.ts';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { createS3Store, type S3Store } from '../s3/s3-store.ts';

const OBJECT = { bucket: 'lab', key: 'file' };

async function read(store: S3Store) {
  for await (const _piece of (await store.read(OBJECT)).body);
}

it.each([
  ['a read', read],
  ['a call through the SDK', (store: S3Store) => store.head(OBJECT)],
])('takes a new connection for %s after Lambda has frozen the process', async (_call, call) => {
  const ports = [];
  const store = await scriptedStore(({ key }, response) => {
    if (key === '') return undefined;
    ports.push(response.socket.remotePort);
    return { headers: OBJECT_HEADERS, body: 'bytes' };
  });
  // Time moves only when the test says so, and no timer hears of it.
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => {
    vi.useRealTimers();
  });

  await call(store);
  await call(store);
  vi.setSystemTime(Date.now() + 60_000);
  await call(store);

  const [first, second, thawed] = ports;
  expect(second).toBe(first);
  expect(thawed).not.toBe(first);
});

it('leaves the pieces of a body intact while other connections are read', async () => {
  const contentOf = (key) => key.repeat(1_000_000);
  const store = await scriptedStore(({ key }) =>
    key ? { headers: OBJECT_HEADERS, body: contentOf(key) } : undefined,
  );
  const keys = [...'abcdefgh'];

  const bodies = await Promise.all(
    keys.map(async (key) => collect((await store.read({ bucket: 'lab', key })).body)),
  );

  expect(bodies.filter((pieces) => pieces.length > 1)).toHaveLength(keys.length);
  expect(keys.filter((key, index) => `${Buffer.concat(bodies[index])}` === contentOf(key))).toEqual(keys);
});

it.each(['head', 'storedChecksums'])('stops waiting for %s when told to', async (call) => {
  const stop = new AbortController();
  const store = await scriptedStore(({ key }) => {
    if (!key) return undefined;
    stop.abort(new Error('Stopped'));
    return 'manual';
  });
  await expect(store[call](OBJECT, { signal: stop.signal })).rejects.toThrow('Stopped');
});

describe('behind a proxy', () => {
  afterEach(() => vi.unstubAllEnvs());

  const echoKey: Script = ({ key }) => (key ? { headers: OBJECT_HEADERS, body: key } : undefined);

  async function proxied(script: Script, proxyOptions = {}, timeouts = {}) {
    const proxy = await startForwardProxy(proxyOptions);
    vi.stubEnv('HTTP_PROXY', proxy.url);
    const store = createS3Store({ endpoint: behindProxy(await scriptedServer(script)), timeouts });
    onTestFinished(() => store.close());
    return { proxy, store };
  }

  it('keeps keys as they are, on one tunnel', async () => {
    const { proxy, store } = await proxied(echoKey);
    for (const key of ['a/../b', 'a//b']) expect(await textOf(store.read({ bucket: 'lab', key }))).toBe(key);
    expect(proxy.tunnels).toHaveLength(1);
  });

  it.each([
    [403, '403. The proxy opened no tunnel'],
    [404, '404. The proxy opened no tunnel'],
    [407, '407. The proxy opened no tunnel'],
    ['silence', /connection.* 1000 ms/],
  ])("fails, and does not take the proxy's %s for the store's", async (status, words) => {
    const proxyOptions = { refuseWith: undefined };
    const { store } = await proxied(
      (request, response) => {
        response.setHeader('connection', 'close');
        return echoKey(request, response);
      },
      proxyOptions,
      { connectMs: 1000 },
    );
    await store.head(OBJECT);
    proxyOptions.refuseWith = status;
    for (const call of [store.read, store.head]) {
      await expect(call(OBJECT)).rejects.toMatchObject({
        kind: 'unavailable',
        message: expect.stringMatching(words),
      });
    }
  });

  it('gives up on a read that stalls', async () => {
    const { store } = await proxied(({ key }) => (key ? 'manual' : undefined), {}, { stallMs: 500 });
    await expect(store.read(OBJECT)).rejects.toThrow('Nothing came');
  });

  const SSO_START = 'https://sso.invalid/start';
  const FAR_FUTURE = '2100-01-01T00:00:00Z';

  it.each([
    [
      'STS',
      'role_arn = arn:aws:iam::123456789012:role/lab\nsource_profile = base\n[profile base]\naws_access_key_id = a\naws_secret_access_key = b',
      (id: string) =>
        xml(
          'AssumeRoleResponse',
          `<AssumeRoleResult><Credentials><AccessKeyId>${id}</AccessKeyId><SecretAccessKey>s</SecretAccessKey><SessionToken>${id}</SessionToken><Expiration>${FAR_FUTURE}</Expiration></Credentials></AssumeRoleResult>`,
        ),
    ],
    [
      'SSO',
      `sso_start_url = ${SSO_START}\nsso_region = us-east-1\nsso_account_id = 123456789012\nsso_role_name = lab`,
      (id: string) => {
        const expiration = Date.parse(FAR_FUTURE);
        const roleCredentials = { accessKeyId: id, secretAccessKey: 's', sessionToken: id, expiration };
        return { body: JSON.stringify({ roleCredentials }) };
      },
    ],
  ])(
    'gets credentials from %s, and new ones once S3 calls them expired',
    async (_service, profile, grant) => {
      const home = await temporaryDir();
      const cache = join(home, '.aws', 'sso', 'cache');
      await mkdir(cache, { recursive: true });
      await writeFile(join(home, '.aws', 'config'), `[default]\n${profile}\n`);
      const token = JSON.stringify({ accessToken: 't', expiresAt: FAR_FUTURE });
      await writeFile(join(cache, `${createHash('sha1').update(SSO_START).digest('hex')}.json`), token);
      let grants = 0;
      const issuer = await scriptedServer(() => grant(`grant${++grants}`));
      for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) vi.stubEnv(name, undefined);
      vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
      vi.stubEnv('AWS_ENDPOINT_URL', behindProxy(issuer));
      vi.stubEnv('HOME', home);

      const { store } = await proxied(({ key, headers }) => {
        const body = `${headers['x-amz-security-token']}`;
        if (!key) return undefined;
        return key === 'late' ? refusal(400, 'ExpiredToken') : { headers: OBJECT_HEADERS, body };
      });
      expect(await textOf(store.read(OBJECT))).toBe('grant1');
      await expect(store.read({ bucket: 'lab', key: 'late' })).rejects.toMatchObject({ kind: 'signed-out' });
      expect(await textOf(store.read(OBJECT))).toBe('grant2');
    },
  );
});
