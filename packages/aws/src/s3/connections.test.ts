import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { textOf } from '../../../../test/contract/backend.ts';
import { freePort } from '../../../../test/support/minio.ts';
import {
  OBJECT_HEADERS,
  refusal,
  type Script,
  scriptedServer,
  scriptedStore,
} from '../../../../test/support/scripted-s3.ts';
import { Connections, type S3StoreOptions } from './connections.ts';
import { createS3Store } from './s3-store.ts';

const object = { bucket: 'lab', key: 'a' };

/** Every object's content tells how it was asked for. */
const echo: Script = ({ key, bucket, region }) =>
  key ? { headers: OBJECT_HEADERS, body: `${bucket} in ${region}` } : undefined;

function inRegions(regions: Record<string, string>, status: number): Script {
  return (request, response) => {
    const home = regions[request.bucket] ?? '';
    if (request.region === home) return echo(request, response);
    return { status: request.key ? 301 : status, headers: { 'x-amz-bucket-region': home } };
  };
}

function read(options?: S3StoreOptions) {
  const store = createS3Store(options);
  return textOf(store.read(object)).finally(() => store.close());
}

describe('regions', () => {
  it.each([200, 301, 400, 403])('reaches each bucket in the region that a %i names', async (status) => {
    const store = await scriptedStore(inRegions({ lab: 'eu-west-2', core: 'ap-south-1' }, status));
    expect(await textOf(store.read(object))).toBe('lab in eu-west-2');
    expect(await textOf(store.read({ bucket: 'core', key: 'a' }))).toBe('core in ap-south-1');
  });

  it.each([200, 403])(
    "takes the time from the server's answer of %i, and not from this machine",
    async (status) => {
      const date = 'Tue, 01 Jan 2030 00:00:00 GMT';
      const store = await scriptedStore(() => ({ status, headers: { date } }));
      expect((await store.nowMs('lab')) - Date.parse(date)).toSatisfy(
        (lateMs) => lateMs >= 0 && lateMs < 10_000,
      );
    },
  );

  it('remembers a region until the bucket moves', async () => {
    const regions = { lab: 'eu-west-2' };
    const store = await scriptedStore(inRegions(regions, 301));
    await textOf(store.read(object));
    regions.lab = 'us-west-2';
    await expect(store.read(object)).rejects.toMatchObject({ kind: 'unavailable' });
    expect(await textOf(store.read(object))).toBe('lab in us-west-2');
  });

  it('finds a bucket that was missing at first', async () => {
    let exists = false;
    const store = await scriptedStore((request, response) =>
      exists ? echo(request, response) : { status: 404 },
    );
    await expect(store.head(object)).rejects.toMatchObject({ kind: 'no-such-bucket' });
    exists = true;
    expect(await store.head(object)).toMatchObject({ etag: 'e1' });
  });
});

it('pays only for the buckets that it was told to', async () => {
  const script: Script = (request, response) =>
    request.headers['x-amz-request-payer'] ? echo(request, response) : refusal(403, 'AccessDenied');
  const store = await scriptedStore(script, { requesterPays: ['lab'] });
  expect(await textOf(store.read(object))).toBe('lab in us-east-1');
  await expect(store.read({ bucket: 'core', key: 'a' })).rejects.toThrow('requester-pays');
});

it('refuses a directory bucket', async () => {
  const store = await scriptedStore(echo);
  await expect(store.list({ bucket: 'lab--use1-az4--x-s3', prefix: '' })).rejects.toThrow(
    'directory buckets',
  );
});

it('names an endpoint that cannot be reached', async () => {
  const endpoint = `http://127.0.0.1:${await freePort()}`;
  await expect(read({ endpoint })).rejects.toMatchObject({
    kind: 'unavailable',
    message: expect.stringContaining(`the S3 endpoint ${endpoint} is up`),
  });
});

it('gives up on a server that never answers', async () => {
  const store = await scriptedStore(() => 'manual', { timeouts: { stallMs: 100 } });
  await expect(store.head(object)).rejects.toMatchObject({ kind: 'unavailable' });
});

describe('the usual AWS settings', () => {
  afterEach(() => vi.unstubAllEnvs());

  /** Leaves a profile with these lines as the only setting. */
  async function onlyProfile(lines: string) {
    const folder = await mkdtemp(join(tmpdir(), 'baler-aws-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    await writeFile(join(folder, 'config'), `[default]\n${lines}\n`);
    for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) vi.stubEnv(name, undefined);
    vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
    vi.stubEnv('AWS_CONFIG_FILE', join(folder, 'config'));
    vi.stubEnv('AWS_SHARED_CREDENTIALS_FILE', join(folder, 'credentials'));
  }
  const keys = 'aws_access_key_id = test\naws_secret_access_key = test';

  /** The endpoint that the settings give, found without any request. */
  async function configuredEndpoint() {
    const connections = new Connections({ credentials: () => Promise.reject(new Error('Not signed')) });
    const error = await connections.use({ verb: 'read', bucket: 'lab' }, async () => 'reached').catch(String);
    return /endpoint (\S+) is up/.exec(error)?.[1];
  }

  it.each(['AWS_ENDPOINT_URL', 'AWS_ENDPOINT_URL_S3'])(
    'follows %s, and falls back to us-east-1',
    async (name) => {
      const endpoint = await scriptedServer(echo);
      await onlyProfile(keys);
      vi.stubEnv(name, endpoint);
      expect(await configuredEndpoint()).toBe(endpoint);
      expect(await read()).toBe('lab in us-east-1');
    },
  );

  it("follows a profile's endpoint and region, in path style", async () => {
    const endpoint = (await scriptedServer(echo)).replace('127.0.0.1', 'localhost');
    await onlyProfile(`${keys}\nregion = eu-north-1\nendpoint_url = ${endpoint}`);
    expect(await configuredEndpoint()).toBe(endpoint);
    expect(await read()).toBe('lab in eu-north-1');
  });

  it.each(['127.0.0.1:9000', 'localhost:9000', 'http://'])(
    'refuses the endpoint %s at once',
    async (endpoint) => {
      await onlyProfile(keys);
      await expect(read({ endpoint })).rejects.toThrow(`The S3 endpoint "${endpoint}" is not a URL.`);
    },
  );

  it('says how to sign in when there are no credentials', async () => {
    const endpoint = await scriptedServer(echo);
    await onlyProfile('');
    await expect(read({ endpoint })).rejects.toMatchObject({
      kind: 'signed-out',
      message: expect.stringContaining('No usable AWS credentials were found. Set AWS_PROFILE'),
    });
  });
});
