import { PutObjectCommand } from '@aws-sdk/client-s3';
import { createPresigner } from '@baler/aws/s3';
import { afterAll, expect, it } from 'vitest';
import { presentationOf } from '../../packages/console/src/file-view.ts';
import { runCli } from '../support/cli.ts';
import { startMinio } from '../support/minio.ts';

// MinIO checks signatures, so it shows that odd keys are signed as they are sent.
const minio = await startMinio();
afterAll(() => minio.stop());

const baler = (...args) => runCli(args, { env: minio.env });

it.each([true, false])('makes links that MinIO honours (versioned: %s)', async (versioned) => {
  const bucket = `links-${versioned}`;
  const keys = ['plain.txt', "qc/50% + é?#&=(it's)*~.txt", 'a%2Fb.txt'];
  const put = (key, Body) =>
    minio.client.send(new PutObjectCommand({ Bucket: bucket, Key: `runs/r1/${key}`, Body }));
  await minio.createBucket(bucket, { versioned });
  for (const key of keys) await put(key, key);
  const { uri } = (await baler('pack', `s3://${bucket}/runs/r1`, '--json')).json();
  for (const key of keys) {
    if (versioned) await put(key, 'overwritten');
    const { url } = (await baler('link', uri, key, '--json')).json();
    expect(await (await fetch(url)).text()).toBe(key);
    expect((await fetch(url.replace('Expires=3600', 'Expires=7200'))).status).toBe(403);
  }
});

it("signs the headers of a console's download as MinIO expects", async () => {
  await minio.createBucket('headers', { versioned: true });
  const { VersionId } = await minio.client.send(
    new PutObjectCommand({ Bucket: 'headers', Key: 'a', Body: 'a' }),
  );
  const presentation = presentationOf({ logicalKey: "qc/é (it's) 5%*.txt" }, 'download');
  const presign = createPresigner({ endpoint: minio.endpoint, credentials: minio.credentials });
  const { url } = await presign({ bucket: 'headers', key: 'a', versionId: VersionId }, 60, presentation);
  const { status, headers } = await fetch(url);
  expect([status, headers.get('content-disposition')]).toEqual([
    200,
    "attachment; filename*=UTF-8''%C3%A9%20%28it%27s%29%205%25%2a.txt",
  ]);
  expect((await fetch(url.replace('application%2Foctet-stream', 'text%2Fhtml'))).status).toBe(403);
});
