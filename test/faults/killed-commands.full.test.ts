import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  CreateBucketCommand,
  GetObjectLegalHoldCommand,
  ListMultipartUploadsCommand,
  ListObjectVersionsCommand,
} from '@aws-sdk/client-s3';
import { collect } from '@baler/store';
import { afterAll, expect, it, vi } from 'vitest';
import * as baler from '../../index.ts';
import { startCli } from '../support/cli.ts';
import { startMinio } from '../support/minio.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { startProxy } from './faulty-proxy.ts';

const minio = await startMinio();
afterAll(() => minio.stop());
const { client, env } = minio;
for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
await minio.createBucket('staging', { versioned: true });
await client.send(new CreateBucketCommand({ Bucket: 'locked', ObjectLockEnabledForBucket: true }));

const TIMEOUT_MS = 240_000;
const uri = (registry, name) => `quilt+s3://${registry}#package=${name}`;
const versions = async (Bucket, Prefix) =>
  (await client.send(new ListObjectVersionsCommand({ Bucket, Prefix }))).Versions ?? [];

async function directoryWith(largeBytes) {
  const directory = await temporaryDir();
  await writeFile(join(directory, 'small'), 'small');
  await writeFile(join(directory, 'large'), randomBytes(largeBytes));
  return directory;
}

/** Kills the command once its `last`th request has taken effect, before it hears so. False if it ended sooner. */
async function killedAt(last, args) {
  let seen = 0;
  const forwarded = [];
  const proxy = await startProxy(minio.endpoint, async (call, forward) => {
    const number = ++seen;
    if (number > last) return new Promise(() => undefined);
    forwarded.push(forward(call));
    const answer = await forwarded.at(-1);
    if (number === last) await running.stop('SIGKILL');
    return answer;
  });
  const endpoints = { AWS_ENDPOINT_URL: proxy.endpoint, AWS_ENDPOINT_URL_S3: proxy.endpoint };
  const running = startCli(args, { env: { ...env, ...endpoints, TMPDIR: await temporaryDir() } });
  const { code } = await running.finished;
  await Promise.all(forwarded);
  proxy.stop();
  return code === null;
}

/**
 * `prepare` sets a new package up, and gives the command, its repeat and the check of its end. The repeat is a
 * library call, which saves starting a second program for each request.
 */
async function atEveryRequest(label, prepare) {
  for (let last = 1; ; last += 1) {
    const { args, repeat, check } = await prepare(`${label}/n${last}`);
    const wasKilled = await killedAt(last, args);
    expect((await repeat())?.error, `after request ${last}`).toBeUndefined();
    await check();
    if (!wasKilled) return expect(last).toBeGreaterThan(10);
  }
}

async function expectWhole(Bucket, name) {
  expect(await baler.verify(uri(Bucket, name))).toMatchObject({ ok: true, entries: 2 });
  expect(await collect(baler.log(uri(Bucket, name)))).toHaveLength(1);
  expect(await versions(Bucket, `${name}/`)).toHaveLength(2);
  // MinIO lists uploads only by their whole key.
  const open = await client.send(new ListMultipartUploadsCommand({ Bucket, Prefix: `${name}/large` }));
  expect(open.Uploads ?? []).toEqual([]);
}

it('push ends right, wherever it was killed', { timeout: TIMEOUT_MS }, async () => {
  const directory = await directoryWith(9 * 1024 ** 2);
  await atEveryRequest('push', async (name) => ({
    args: ['push', directory, `s3://staging/${name}`, '-m', name],
    repeat: () => baler.push(directory, { source_prefix: `s3://staging/${name}/`, commit_message: name }),
    check: () => expectWhole('staging', name),
  }));
});

it('copy ends right, wherever it was killed', { timeout: TIMEOUT_MS }, async () => {
  await baler.push(await directoryWith(9 * 1024 ** 2), { source_prefix: 's3://staging/to/copy/' });
  await atEveryRequest('copy', async (name) => ({
    args: [
      'copy',
      uri('staging', 'to/copy'),
      's3://locked',
      '--name',
      name,
      '-m',
      name,
      '--with-data',
      `s3://locked/${name}/`,
    ],
    repeat: () =>
      baler.copy(uri('staging', 'to/copy'), 's3://locked', {
        name,
        message: name,
        withData: `s3://locked/${name}/`,
      }),
    check: () => expectWhole('locked', name),
  }));
});

it('tag --hold ends right, wherever it was killed', { timeout: TIMEOUT_MS }, async () => {
  const directory = await directoryWith(1);
  await atEveryRequest('tag', async (name) => {
    const { top_hash } = await baler.push(directory, {
      source_prefix: `s3://locked/${name}/`,
      commit_message: name,
    });
    return {
      args: ['tag', 'add', uri('locked', name), 'v1', '--hold'],
      repeat: () => baler.addTag(uri('locked', name), 'v1', { hold: true }),
      async check() {
        expect(await baler.tags(uri('locked', name))).toMatchObject([{ tag: 'v1', top_hash, held: true }]);
        const held = [
          ...(await versions('locked', `${name}/`)),
          ...(await versions('locked', `.quilt/packages/${top_hash}`)),
        ];
        expect(held).toHaveLength(3);
        for (const { Key, VersionId } of held) {
          const { LegalHold } = await client.send(
            new GetObjectLegalHoldCommand({ Bucket: 'locked', Key, VersionId }),
          );
          expect(LegalHold.Status).toBe('ON');
        }
      },
    };
  });
});

it('rm --purge ends right, wherever it was killed', { timeout: TIMEOUT_MS }, async () => {
  const directory = await directoryWith(1);
  const prepare = async (name) => {
    // A purge reads all of a registry's pointers, so in a shared one it would have ever more requests.
    const bucket = name.replace('/', '-');
    await minio.createBucket(bucket, { versioned: true });
    const push = (commit_message) =>
      baler.push(directory, { source_prefix: `s3://${bucket}/${name}/`, commit_message });
    const [kept, secret] = [await push(name), await push(`secret ${name}`)];
    const revision = `${uri(bucket, name)}@${secret.top_hash}`;
    return {
      args: ['rm', revision, '--purge', '--yes'],
      repeat: () =>
        baler.remove(revision, { purge: true }).catch((error) => {
          expect(error.code).toBe('NoSuchPackage');
        }),
      async check() {
        expect(await collect(baler.log(uri(bucket, name)))).toMatchObject([{ top_hash: kept.top_hash }]);
        expect(await baler.show(uri(bucket, name))).toMatchObject({ top_hash: kept.top_hash });
        expect(await versions(bucket, `.quilt/packages/${secret.top_hash}`)).toEqual([]);
      },
    };
  };
  await atEveryRequest('rm', prepare);
});
