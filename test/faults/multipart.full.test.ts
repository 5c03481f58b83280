import { ListMultipartUploadsCommand } from '@aws-sdk/client-s3';
import { afterAll, expect, it } from 'vitest';
import { startMinio } from '../support/minio.ts';
import { type Call, xmlAnswer } from './faulty-proxy.ts';
import { bucketWith, packThrough } from './rig.ts';

const minio = await startMinio();
afterAll(() => minio.stop());

/** Each quote takes five bytes of a manifest line, so few files fill more than one part. */
const LONG_FOLDER = `${'"'.repeat(240)}/`.repeat(4);
const FILE_COUNT = 3500;
const DENIED = xmlAnswer(403, '<Error><Code>AccessDenied</Code><Message>Access Denied.</Message></Error>');

const isPartOfManifest = ({ key, query }: Call) =>
  key.startsWith('.quilt/packages/') && query.has('partNumber');

it('leaves no multipart upload of a large manifest behind, after a refusal or a kill', async () => {
  const files = Array.from({ length: FILE_COUNT }, (_, index) => [`${LONG_FOLDER}${index}`, '']);
  const bucket = await bucketWith(minio, Object.fromEntries(files), false);
  let Prefix = '';
  // MinIO lists the uploads of one whole key only.
  const openUploads = async () =>
    (await minio.client.send(new ListMultipartUploadsCommand({ Bucket: bucket.name, Prefix }))).Uploads ?? [];

  const refused = await packThrough(minio, bucket.name, () => async (call, forward) => {
    if (!isPartOfManifest(call)) return forward(call);
    Prefix = call.key;
    return DENIED;
  });
  expect(refused.json().error.code).toBe('AccessDenied');
  expect(await openUploads()).toEqual([]);

  const killed = await packThrough(minio, bucket.name, (kill) => async (call, forward) => {
    const answer = await forward(call);
    if (isPartOfManifest(call)) await kill();
    return answer;
  });
  expect(killed.code).toBeNull();
  expect(await openUploads()).toHaveLength(1);
  expect(await bucket.keys('.quilt/named_packages/')).toEqual([]);

  const retried = await packThrough(minio, bucket.name, () => (call, forward) => forward(call));
  const { topHash, entries } = await bucket.onlyRevision();
  expect([retried.json().top_hash, entries.length]).toEqual([topHash, FILE_COUNT]);
  expect(await openUploads()).toEqual([]);
});
