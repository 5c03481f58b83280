import { S3Client } from '@aws-sdk/client-s3';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { textOf } from '../../../../test/contract/backend.ts';
import {
  OBJECT_HEADERS,
  refusal,
  retryingScriptedStore,
  type Script,
  scriptedStore,
} from '../../../../test/support/scripted-s3.ts';
import { addressOf } from './connections.ts';

const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
const object = { bucket: 'lab', key: 'a' };

/** Only the SDK numbers its requests, so each object's content tells whether the SDK asked for it. */
const clientName: Script = ({ key, headers }) =>
  key ? { headers: OBJECT_HEADERS, body: headers['amz-sdk-request'] ? 'sdk' : 'direct' } : undefined;

it.each([undefined, 'Fw+o/G=='])(
  "signs as the SDK's signer does, with the session token %s",
  async (sessionToken) => {
    const settings = { region: 'eu-west-2', credentials: { ...credentials, sessionToken } };
    const signer = await new S3Client(settings).config.signer();
    const sent = [];
    const store = await scriptedStore(
      (request) => {
        if (!request.key) return undefined;
        sent.push(request);
        return refusal(404, 'NoSuchKey');
      },
      { ...settings, requesterPays: ['lab'] },
    );
    const text = fc.string({
      unit: fc.oneof(fc.constantFrom(..."/.+ %?#&=!'()*~\\"), fc.string({ unit: 'binary', minLength: 1 })),
      minLength: 1,
    });
    const agrees = fc.asyncProperty(text, fc.option(text, { nil: undefined }), async (key, versionId) => {
      await store.read({ bucket: 'lab', key, versionId }, { ifMatch: 'e  1', range: { start: 0, end: 9 } });
      const {
        key: path,
        query,
        headers: { authorization, ...headers },
      } = sent.pop();
      expect([decodeURIComponent(path), query.get('versionId') ?? undefined]).toEqual([key, versionId]);
      const expected = await signer.sign(
        { method: 'GET', path: `/lab/${path}`, query: Object.fromEntries(query), headers },
        { signingDate: signedAt(headers) },
      );
      expect(authorization).toBe(expected.headers.authorization);
    });
    await fc.assert(agrees, { seed: 5, numRuns: 100 });
  },
);

function signedAt(headers): Date {
  return new Date(headers['x-amz-date'].replace(/(....)(..)(..T..)(..)(..)/, '$1-$2-$3:$4:$5'));
}

it.each(['a//b', '../a/./b', '/a', "a b+c%2F!'()*~", 'a?b#c&d=e', 'é\u{1F9EC}\\\n'])(
  'sends the key %j as the SDK does',
  async (key) => {
    const store = await scriptedStore((request) =>
      request.key ? { headers: { ...OBJECT_HEADERS, 'x-amz-meta-path': request.key } } : undefined,
    );
    const content = await store.read({ bucket: 'lab', key });
    expect(content?.metadata).toEqual((await store.head({ bucket: 'lab', key }))?.metadata);
    expect(decodeURIComponent(content?.metadata.path ?? '')).toBe(key);
  },
);

describe('addresses, which are found without a request', () => {
  const plain = { region: 'eu-west-2', credentials, ignoreConfiguredEndpointUrls: true };
  const unsent = { handle: () => Promise.reject(new Error('A request was sent')) };
  const address = (bucket: string, config = {}) =>
    addressOf(new S3Client({ ...plain, ...config, requestHandler: unsent }), bucket);

  it.each([
    ['lab', {}, 'lab.s3.eu-west-2.amazonaws.com', '/', 'eu-west-2'],
    ['lab.data', {}, 's3.eu-west-2.amazonaws.com', '/lab.data/', 'eu-west-2'],
    ['lab', { region: 'cn-north-1' }, 'lab.s3.cn-north-1.amazonaws.com.cn', '/', 'cn-north-1'],
    ['lab', { useDualstackEndpoint: true }, 'lab.s3.dualstack.eu-west-2.amazonaws.com', '/', 'eu-west-2'],
    [
      'lab',
      { region: 'us-gov-west-1', useFipsEndpoint: true },
      'lab.s3-fips.us-gov-west-1.amazonaws.com',
      '/',
      'us-gov-west-1',
    ],
    [
      'lab',
      { endpoint: 'https://127.0.0.1:9000/s3', forcePathStyle: true },
      '127.0.0.1:9000',
      '/s3/lab/',
      'eu-west-2',
    ],
  ])('lead to %s with %j', async (bucket, config, host, path, region) => {
    const { url, ...scope } = await address(bucket, config);
    expect([url.href.replace(/\/?$/, '/'), scope]).toEqual([
      `https://${host}${path}`,
      { service: 's3', region },
    ]);
  });

  it('name the service where it is not S3', async () => {
    const arn = 'arn:aws:s3-object-lambda:eu-west-2:123456789012:accesspoint/lab';
    expect(await address(arn)).toMatchObject({ service: 's3-object-lambda' });
  });
});

it('reads without the SDK', async () => {
  expect(await textOf((await scriptedStore(clientName)).read(object))).toBe('direct');
});

it('takes new credentials once the old ones are about to expire', async () => {
  let current = { ...credentials, sessionToken: 'first', expiration: new Date(Date.now() + 1000) };
  const store = await scriptedStore(
    ({ key, headers }) =>
      key ? { headers: OBJECT_HEADERS, body: `${headers['x-amz-security-token']}` } : undefined,
    { credentials: async () => current },
  );
  expect(await textOf(store.read(object))).toBe('first');
  current = { ...current, sessionToken: 'second' };
  expect(await textOf(store.read(object))).toBe('second');
});

it.each([
  ['a read', async (store) => expect(await textOf(store.read(object))).toBe('direct')],
  ['a HEAD', async (store) => expect(await store.head(object)).toMatchObject({ etag: 'e1' })],
  [
    'a write',
    async (store) => expect(await store.write(object, Buffer.from('x'))).toMatchObject({ etag: 'e1' }),
  ],
])('corrects a clock that has drifted, when %s is refused', async (_call, succeeds) => {
  let aheadMs = 0;
  let refusals = 0;
  const store = await retryingScriptedStore((request, response) => {
    const now = new Date(Date.now() + aheadMs);
    response.setHeader('date', now.toUTCString());
    if (Math.abs(signedAt(request.headers).getTime() - now.getTime()) > 900_000) {
      refusals += 1;
      return refusal(403, 'RequestTimeTooSkewed');
    }
    return request.method === 'PUT' ? { headers: OBJECT_HEADERS } : clientName(request, response);
  });
  await succeeds(store);
  aheadMs = 3_600_000;
  await succeeds(store);
  await succeeds(store);
  expect(refusals).toBe(1);
});

it.each([
  ['an empty key', { bucket: 'lab', key: '' }, {}],
  ['an ETag that could end its line', object, { ifMatch: 'e"\r\nx-other: "1' }],
])('sends no read with %s', async (_what, target, options) => {
  const methods = [];
  const store = await scriptedStore(({ method }) => void methods.push(method));
  await expect(store.read(target, options)).rejects.toMatchObject({ name: 'StoreError' });
  expect(methods).not.toContain('GET');
});

it('asks again after a connection breaks before the answer', async () => {
  let hasBroken = false;
  const script: Script = (request, response) => {
    if (!request.key || hasBroken) return clientName(request, response);
    hasBroken = true;
    response.destroy();
    return 'manual';
  };
  const store = await retryingScriptedStore(script);
  expect(await textOf(store.read(object))).toBe('direct');
});

it('gives up on a read that is never answered', async () => {
  const store = await scriptedStore(({ key }) => (key ? 'manual' : undefined), {
    timeouts: { stallMs: 500 },
  });
  await expect(store.read(object)).rejects.toMatchObject({
    kind: 'unavailable',
    message: expect.stringContaining('Nothing came'),
  });
});

it("ends a read that awaits its answer with the caller's reason", async () => {
  const controller = new AbortController();
  const store = await scriptedStore(({ key }) => {
    if (!key) return undefined;
    controller.abort(new Error('Out of time'));
    return 'manual';
  });
  await expect(store.read(object, { signal: controller.signal })).rejects.toThrow('Out of time');
});

it('reads the code of a refusal that comes in chunks, as on S3', async () => {
  const store = await scriptedStore(({ key }, response) => {
    if (key === '') return undefined;
    response.writeHead(404).write('<Error><Code>NoSuch');
    response.end(`${key}</Code></Error>`);
    return 'manual';
  });
  expect(await store.read({ bucket: 'lab', key: 'Key' })).toBeUndefined();
  await expect(store.read({ bucket: 'lab', key: 'Bucket' })).rejects.toMatchObject({
    kind: 'no-such-bucket',
  });
});
