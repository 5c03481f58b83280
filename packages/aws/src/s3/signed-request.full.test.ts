import { PutObjectCommand } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { textOf } from '../../../../test/contract/backend.ts';
import { type Minio, startMinio } from '../../../../test/support/minio.ts';
import { createS3Store } from './s3-store.ts';

let minio: Minio;

beforeAll(async () => {
  minio = await startMinio();
  await minio.createBucket('lab.data', { versioned: true });
});
afterAll(() => minio.stop());

const put = (Key: string, Body: string) =>
  minio.client.send(new PutObjectCommand({ Bucket: 'lab.data', Key, Body }));

function read(key: string, { versionId = undefined, ...options } = {}, credentials = minio.credentials) {
  const store = createS3Store({ endpoint: minio.endpoint, region: 'us-east-1', credentials });
  onTestFinished(() => store.close());
  return textOf(store.read({ bucket: 'lab.data', key, versionId }, options));
}

it.each([
  'plain/a.txt',
  ' a b ',
  'a+b%20c%',
  "a!'()*~",
  'a?b=c&d#e;f',
  'a:@$,[]^`{|}<">',
  'é/e\u0301/\u{1F9EC}',
  'a\tb\nc',
])('has MinIO accept its signature for an old version of %j', async (key) => {
  const { VersionId: versionId, ETag = '' } = await put(key, '0123456789');
  await put(key, 'newer');
  expect(await read(key)).toBe('newer');
  expect(await read(key, { versionId, range: { start: 2, end: 5 }, ifMatch: ETag.slice(1, -1) })).toBe('234');
});

it('has MinIO refuse a signature made with another secret', async () => {
  await put('a', 'x');
  const refused = read('a', {}, { ...minio.credentials, secretAccessKey: 'another' });
  await expect(refused).rejects.toThrow('SignatureDoesNotMatch');
});
