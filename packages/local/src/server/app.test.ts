import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect, it } from 'vitest';
import { startEmulator } from './emulator.ts';

const emulator = await startEmulator();
afterAll(() => emulator.stop());
emulator.createBucket('lab');
const { port } = new URL(emulator.endpoint);

async function ask(method, path, headers = {}, body = '') {
  const [response] = await once(request(emulator.endpoint, { method, path, headers }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

await ask('PUT', '/lab/page.html', { 'content-type': 'text/html' }, 'secret');

it('listens on loopback, and answers to its two names', async () => {
  expect(emulator.endpoint).toBe(`http://127.0.0.1:${port}`);
  expect(await ask('GET', '/lab/page.html', { host: `localhost:${port}` })).toMatchObject({
    status: 200,
    text: 'secret',
  });
});

it.each([
  { host: `rebound.invalid:${port}` },
  { host: `127.0.0.1.invalid:${port}` },
  { host: `lab.localhost:${port}` },
  { origin: 'https://site.invalid' },
  { origin: 'http://127.0.0.1:1' },
  { origin: 'null' },
])('refuses S3 and SQS to a request with %j', async (headers) => {
  const answers = [
    await ask('GET', '/lab/page.html', headers),
    await ask('PUT', '/lab/page.html', headers, 'defaced'),
    await ask('POST', '/', headers, 'Action=CreateQueue&QueueName=planted'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([403, 403, 403]);
  expect((await ask('GET', '/lab/page.html')).text).toBe('secret');
  expect((await ask('POST', '/', {}, 'Action=ListQueues')).text).not.toContain('planted');
});

it('serves a stored page with no rights, whatever its link asks for', async () => {
  const { headers } = await ask(
    'GET',
    '/lab/page.html?response-content-disposition=inline%0D%0AX-Planted:%201',
  );
  expect(headers).toMatchObject({
    'content-security-policy': 'sandbox allow-scripts',
    'cross-origin-resource-policy': 'same-origin',
  });
  expect(Object.keys(headers).filter((name) => /planted|access-control/.test(name))).toEqual([]);
});

it.each([
  ['/lab/a%00b', 400],
  ['/lab/a%FF', 400],
  ['/lab/page.html?X-Amz-Date=20200101T000000Z&X-Amz-Expires=60', 403],
  ['/lab/page.html?X-Amz-Date=21000101T000000Z&X-Amz-Expires=604801', 400],
  ['/lab/page.html?X-Amz-Date=21000101T000000Z&X-Amz-Expires=60', 200],
  ['/lab/page.html?Expires=1', 403],
])('answers %s with %i', async (path, status) => {
  expect((await ask('GET', path)).status).toBe(status);
});

it('takes the headers of an upload from its presigned URL', async () => {
  await ask('PUT', '/lab/signed?content-type=text%2Fcsv&x-amz-meta-who=%E6%9D%8E', {}, 'a');
  const { headers } = await ask('GET', '/lab/signed');
  expect([headers['content-type'], `${Buffer.from(headers['x-amz-meta-who'], 'latin1')}`]).toEqual([
    'text/csv',
    '李',
  ]);
});

it("refuses another service's call", async () => {
  expect((await ask('POST', '/', { 'x-amz-target': 'AWSEvents.PutEvents' }, '{}')).status).toBe(501);
  expect((await ask('POST', '/', {}, 'Action=GetCallerIdentity')).status).toBe(501);
});
