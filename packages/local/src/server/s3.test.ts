import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { paginateListObjectsV2, S3 } from '@aws-sdk/client-s3';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { startEmulator } from './emulator.ts';

const Bucket = 'lab';
const PART_BYTES = 5 * 1024 ** 2;
const sha256 = (...pieces) => createHash('sha256').update(Buffer.concat(pieces)).digest();
const codeOf = (call) =>
  call.then(
    () => 'accepted',
    ({ name }) => name,
  );

async function start(dataDir?: string) {
  const emulator = await startEmulator({ dataDir });
  onTestFinished(() => emulator.stop());
  emulator.createBucket(Bucket);
  const s3 = new S3({ ...emulator.clientConfig, forcePathStyle: true, maxAttempts: 1 });
  return {
    emulator,
    s3,
    put: (Key, Body, more = {}) => s3.putObject({ Bucket, Key, Body, ...more }),
    get: async (Key, more = {}) => (await s3.getObject({ Bucket, Key, ...more })).Body.transformToString(),
    /** Gives the call that completes the upload. */
    async uploadParts(Key, bodies, ChecksumAlgorithm?) {
      const { UploadId } = await s3.createMultipartUpload({ Bucket, Key, ChecksumAlgorithm });
      const Parts = [];
      for (const Body of bodies) {
        const PartNumber = Parts.length + 1;
        Parts.push({
          PartNumber,
          ...(await s3.uploadPart({ Bucket, Key, UploadId, PartNumber, Body, ChecksumAlgorithm })),
        });
      }
      return (more = {}) =>
        s3.completeMultipartUpload({ Bucket, Key, UploadId, MultipartUpload: { Parts }, ...more });
    },
  };
}

describe('listings', () => {
  it('page through keys in UTF-8 byte order', async () => {
    const { s3, put } = await start();
    const keys = ['B', 'Z', '_', 'a', 'a\r', 'a-1', 'a/1', 'é', '\uff5e', '😀'];
    for (const key of keys.toReversed()) await put(key, 'x');
    const listed = [];
    for await (const page of paginateListObjectsV2({ client: s3, pageSize: 2 }, { Bucket })) {
      listed.push(...page.Contents.map((object) => object.Key));
    }
    expect(listed).toEqual(keys);
  });

  it('name each folder once when a page ends in one', async () => {
    const { s3, put } = await start();
    for (const key of ['a', 'b/1', 'b/2', 'c', 'd/1', 'e/1']) await put(key, 'x');
    const folders = [];
    for await (const page of paginateListObjectsV2({ client: s3, pageSize: 2 }, { Bucket, Delimiter: '/' })) {
      folders.push(...page.CommonPrefixes.map((folder) => folder.Prefix));
    }
    expect(folders).toEqual(['b/', 'd/', 'e/']);
  });

  it.each(['listObjects', 'listObjectsV2', 'listObjectVersions'])(
    'of %s are form-encoded when asked',
    async (list) => {
      const { s3, put } = await start();
      for (const key of ['p/a b+c%', 'p/é d/x']) await put(key, 'x');
      const page = await s3[list]({ Bucket, Prefix: 'p/', Delimiter: '/', EncodingType: 'url' });
      expect(page.Contents ?? page.Versions).toMatchObject([{ Key: 'p/a+b%2Bc%25' }]);
      expect(page.CommonPrefixes).toEqual([{ Prefix: 'p/%C3%A9+d/' }]);
    },
  );

  it('give versions newest first, go on from one that has been deleted, and keep delete markers apart', async () => {
    const { s3, put } = await start();
    const ids = [];
    for (const text of 'abc') ids.unshift((await put('k', text)).VersionId);
    const marker = await s3.deleteObject({ Bucket, Key: 'k' });

    const first = await s3.listObjectVersions({ Bucket, MaxKeys: 2 });
    await s3.deleteObject({ Bucket, Key: 'k', VersionId: ids[0] });
    const rest = await s3.listObjectVersions({
      Bucket,
      KeyMarker: first.NextKeyMarker,
      VersionIdMarker: first.NextVersionIdMarker,
    });

    expect(first.DeleteMarkers).toMatchObject([{ VersionId: marker.VersionId, IsLatest: true }]);
    expect([...first.Versions, ...rest.Versions]).toMatchObject(
      ids.map((VersionId) => ({ VersionId, IsLatest: false })),
    );
  });
});

it('tells a malformed version from a deleted one and from a delete marker', async () => {
  const { s3, put, get } = await start();
  const { VersionId } = await put('k', 'x');
  const marker = await s3.deleteObject({ Bucket, Key: 'k' });
  expect(await codeOf(s3.deleteObject({ Bucket, Key: 'k', IfMatch: '"e"' }))).toBe('NoSuchKey');
  await s3.deleteObject({ Bucket, Key: 'k', VersionId });
  const codes = await Promise.all(
    ['junk', VersionId, marker.VersionId].map((VersionId) => codeOf(get('k', { VersionId }))),
  );
  expect(codes).toEqual(['InvalidArgument', 'NoSuchVersion', 'MethodNotAllowed']);
});

describe('uploads', () => {
  it('may be empty, large or streamed', async () => {
    const { emulator, s3, put, get } = await start();
    await fetch(`${emulator.endpoint}/lab/empty`, { method: 'PUT' });
    await put('large', Buffer.alloc(12 * 2 ** 20));
    const pieces = ['a\r\n'.repeat(9000), '0\r\n'.repeat(9000)];
    await put('streamed', Readable.from(pieces.map((piece) => Buffer.from(piece))), {
      ContentLength: 54_000,
    });
    expect(await get('empty')).toBe('');
    expect((await get('large')).length).toBe(12 * 2 ** 20);
    expect(await get('streamed')).toBe(pieces.join(''));
    expect((await s3.headObject({ Bucket, Key: 'streamed' })).ContentEncoding).toBeUndefined();
  });

  it.each([{ ContentMD5: btoa('0'.repeat(16)) }, { ChecksumSHA256: btoa('0'.repeat(32)) }])(
    'change nothing when they do not match %j',
    async (digest) => {
      const { put, get } = await start();
      await put('k', 'old');
      expect(await codeOf(put('k', 'new', digest))).toBe('BadDigest');
      expect(await get('k')).toBe('old');
    },
  );

  it('in parts keep a composite checksum, which a copy makes whole', async () => {
    const { s3, get, uploadParts } = await start();
    const parts = [Buffer.alloc(PART_BYTES, 'a'), Buffer.from('bcd')];
    await (await uploadParts('k +é', parts, 'SHA256'))();
    const head = (Key, more = {}) => s3.headObject({ Bucket, Key, ChecksumMode: 'ENABLED', ...more });

    expect((await head('k +é')).ChecksumSHA256).toBe(
      `${sha256(...parts.map((part) => sha256(part))).toString('base64')}-2`,
    );
    expect(await head('k +é', { PartNumber: 2 })).toMatchObject({
      ContentLength: 3,
      ChecksumSHA256: sha256(parts[1]).toString('base64'),
    });
    expect(await get('k +é', { Range: `bytes=${PART_BYTES - 1}-${PART_BYTES + 1}` })).toBe('abc');
    await s3.copyObject({ Bucket, Key: 'copy', CopySource: `lab/${encodeURIComponent('k +é')}` });
    expect((await head('copy')).ChecksumSHA256).toBe(sha256(...parts).toString('base64'));
  });

  it('in parts have the CRC64NVME of the whole', async () => {
    const { put, uploadParts } = await start();
    const parts = [Buffer.alloc(PART_BYTES, 'a'), Buffer.from('bcd')];
    const whole = await put('whole', Buffer.concat(parts), { ChecksumAlgorithm: 'CRC64NVME' });
    const completed = await (await uploadParts('k', parts, 'CRC64NVME'))();
    expect(completed.ChecksumCRC64NVME).toEqual(expect.stringMatching(/=$/));
    expect(completed.ChecksumCRC64NVME).toBe(whole.ChecksumCRC64NVME);
  });

  it('that race to complete have one winner', async () => {
    const { uploadParts } = await start();
    const completions = await Promise.all([...'abcdef'].map((text) => uploadParts('k', [text], 'SHA256')));
    const codes = await Promise.all(completions.map((complete) => codeOf(complete({ IfNoneMatch: '*' }))));
    expect(codes.sort()).toEqual([...Array(5).fill('PreconditionFailed'), 'accepted']);
  });

  it('refuse a checksum that they were not begun with', async () => {
    const { uploadParts } = await start();
    expect(await codeOf((await uploadParts('k', ['a']))({ ChecksumCRC64NVME: btoa('00000000') }))).toBe(
      'InvalidRequest',
    );
  });

  it('refuse a small part before the last', async () => {
    const { uploadParts } = await start();
    expect(await codeOf((await uploadParts('k', ['a', 'b']))())).toBe('EntityTooSmall');
  });
});

it('copies the version named, with its metadata, whole or in parts', async () => {
  const { s3, put, get } = await start();
  const { VersionId } = await put('k', 'first', { Metadata: { lane: '1' } });
  await put('k', 'second');
  const copy = { Bucket, Key: 'copy', CopySource: `lab/k?versionId=${VersionId}` };

  expect((await s3.copyObject(copy)).CopySourceVersionId).toBe(VersionId);
  expect([await get('copy'), (await s3.headObject(copy)).Metadata]).toEqual(['first', { lane: '1' }]);
  expect(await codeOf(s3.copyObject({ ...copy, IfNoneMatch: '*' }))).toBe('PreconditionFailed');

  const { UploadId } = await s3.createMultipartUpload({ Bucket, Key: 'copy' });
  const part = { ...copy, UploadId, PartNumber: 1, CopySourceRange: 'bytes=1-3' };
  expect(await codeOf(s3.uploadPartCopy({ ...part, CopySourceIfMatch: '"stale"' }))).toBe(
    'PreconditionFailed',
  );
  const { ETag } = (await s3.uploadPartCopy(part)).CopyPartResult;
  await s3.completeMultipartUpload({
    Bucket,
    Key: 'copy',
    UploadId,
    MultipartUpload: { Parts: [{ ETag, PartNumber: 1 }] },
  });
  expect(await get('copy')).toBe('irs');
});

it('keeps a version under a legal hold until the hold is lifted', async () => {
  const { s3, put } = await start();
  const version = { Bucket, Key: 'k', VersionId: (await put('k', 'x')).VersionId };
  const hold = (Status) => codeOf(s3.putObjectLegalHold({ ...version, LegalHold: { Status } }));
  expect(await hold('ON')).toBe('InvalidRequest');
  await s3.putObjectLockConfiguration({ Bucket, ObjectLockConfiguration: { ObjectLockEnabled: 'Enabled' } });

  await hold('ON');
  expect((await s3.getObjectLegalHold(version)).LegalHold).toEqual({ Status: 'ON' });
  expect(await codeOf(s3.deleteObject(version))).toBe('AccessDenied');
  expect((await s3.deleteObjects({ Bucket, Delete: { Objects: [version] } })).Errors).toMatchObject([
    { Code: 'AccessDenied' },
  ]);
  await hold('OFF');
  expect(await codeOf(s3.deleteObject(version))).toBe('accepted');
});

it.each([
  ['getBucketPolicy', {}],
  ['putBucketCors', { CORSConfiguration: { CORSRules: [] } }],
  ['putObjectTagging', { Tagging: { TagSet: [] } }],
  ['getObjectAcl', {}],
  ['restoreObject', {}],
  ['putObject', { Body: 'new', ServerSideEncryption: 'aws:kms' }],
  ['putObject', { Body: 'new', StorageClass: 'GLACIER' }],
  ['createBucket', { Bucket: 'tagged', CreateBucketConfiguration: { Tags: [{ Key: 'a', Value: 'b' }] } }],
  ['putObject', { Body: 'new', Tagging: 'a=b' }],
  ['putObject', { Body: 'new', IfNoneMatch: '"e"' }],
])('does not pretend to %s with %j', async (call, input) => {
  const { s3, put, get } = await start();
  await put('k', 'old');
  expect(await codeOf(s3[call]({ Bucket, Key: 'k', ...input }))).toBe('NotImplemented');
  expect(await get('k')).toBe('old');
});

it("remembers a bucket's region, pages through buckets, and has one owner for them", async () => {
  const { s3 } = await start();
  await s3.createBucket({ Bucket: 'euro', CreateBucketConfiguration: { LocationConstraint: 'eu-west-1' } });
  expect((await s3.getBucketLocation({ Bucket: 'euro' })).LocationConstraint).toBe('eu-west-1');
  const { Buckets, ContinuationToken } = await s3.listBuckets({ MaxBuckets: 1 });
  expect([...Buckets, ...(await s3.listBuckets({ ContinuationToken })).Buckets]).toMatchObject([
    { Name: 'euro' },
    { Name: 'lab' },
  ]);
  expect(await codeOf(s3.listObjectsV2({ Bucket, ExpectedBucketOwner: '111111111111' }))).toBe(
    'AccessDenied',
  );
});

it('takes an upload whose event has no queue to go to', async () => {
  const { emulator, put, get } = await start();
  emulator.announceWrites(() => [{ queueUrl: 'deleted', body: '{}' }]);
  await put('k', 'x');
  expect(await get('k')).toBe('x');
});

it('keeps every key apart, and inside the data directory, across a restart', async () => {
  const parent = await temporaryDir();
  const keys = ['a/b', 'a//b', 'b', 'a/../b', '../../../../outside', 'x'.repeat(400)];
  const first = await start(join(parent, 'data'));
  for (const key of keys) await first.put(key, key);
  await first.emulator.stop();

  const second = await start(join(parent, 'data'));
  expect(await Promise.all(keys.map((key) => second.get(key)))).toEqual(keys);
  expect(await readdir(parent)).toEqual(['data']);
});

it('frees the disk of a deleted version, once its last reader has finished', async () => {
  const dataDir = await temporaryDir();
  const { s3, uploadParts } = await start(dataDir);
  const parts = [...'abcd'].map((letter) => Buffer.alloc(PART_BYTES, letter));
  const { VersionId } = await (await uploadParts('k', parts))();
  const { Body } = await s3.getObject({ Bucket, Key: 'k' });

  await s3.deleteObject({ Bucket, Key: 'k', VersionId });

  expect(sha256(await Body.transformToByteArray())).toEqual(sha256(...parts));
  await vi.waitFor(async () => expect(await readdir(join(dataDir, 'baler-bodies'))).toEqual([]), 10_000);
});
