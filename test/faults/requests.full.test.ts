import { DeleteObjectCommand, PutBucketPolicyCommand } from '@aws-sdk/client-s3';
import { afterAll, describe, expect, it } from 'vitest';
import { startMinio } from '../support/minio.ts';
import { type Call, type Fault, isWrite, SLOW_DOWN } from './faulty-proxy.ts';
import { oddPages, publicListingPolicy } from './odd-pages.ts';
import { bucketWith, CHUNK_BYTES, FOLDER, packThrough } from './rig.ts';

const minio = await startMinio();
afterAll(() => minio.stop());

const SMALL = { 'a.txt': 'alpha', 'b/c.txt': 'gamma', 'b-d.txt': 'delta', 'e.txt': '', 'f.txt': 'phi' };
const twoChunks = (pattern: string) => Buffer.alloc(CHUNK_BYTES + 1000, pattern);
const FILES = { ...SMALL, 'reads.bin': twoChunks('ACGTN') };

const readsFile = (call: Call, file = '') => call.method === 'GET' && call.key.startsWith(FOLDER + file);
const remove = (Bucket: string, file: string, VersionId?: string) =>
  minio.client.send(new DeleteObjectCommand({ Bucket, Key: FOLDER + file, VersionId }));

/** Applies `fault` to the first of each distinct request that `matches`, and lists their keys in `hit`. */
function firstOfEach(matches: (call: Call) => boolean, fault: Fault) {
  const seen = new Set<string>();
  const hit: string[] = [];
  const apply: Fault = (call, forward) => {
    // A read that resumes has a new start and a condition, but the same end.
    const variant = isWrite(call) ? call.headers['if-match'] : call.headers.range?.split('-')[1];
    const id = `${call.method} ${call.url} ${variant}`;
    if (!matches(call) || seen.has(id)) return forward(call);
    seen.add(id);
    hit.push(call.key);
    return fault(call, forward);
  };
  return { apply, hit };
}

describe.concurrent('baler pack on MinIO', () => {
  const stall: Fault = async (call, forward) => ({ ...(await forward(call)), midway: 'stall' });
  const cut: Fault = async (call, forward) => ({ ...(await forward(call)), midway: 'cut' });
  const loseAnswer: Fault = (call, forward) => forward(call).then(() => 'hang up');
  const LATEST = '.quilt/named_packages/runs/r1/latest';

  it.for([
    [
      'every body of a large file stalls',
      (call: Call) => readsFile(call, 'reads.bin'),
      stall,
      `${FOLDER}reads.bin`,
    ],
    ['every request is throttled', () => true, async () => SLOW_DOWN, LATEST],
    ['every body is cut', (call: Call) => call.method === 'GET', cut, `${FOLDER}reads.bin`],
    ['the answer to every write is lost', isWrite, loseAnswer, LATEST],
  ] as const)('makes the right package when %s once', async ([, matches, fault, victim]) => {
    const bucket = await bucketWith(minio, FILES);
    const { apply, hit } = firstOfEach(matches, fault);
    const run = await packThrough(minio, bucket.name, () => apply);
    expect(run.json().error).toBeUndefined();
    expect(run.json().top_hash).toBe(await bucket.expectPackage(FILES));
    expect(hit).toContain(victim);
  });

  it.for([
    ['throttled', async () => SLOW_DOWN, 'SlowDown'],
    ['cut', cut, 'a.txt'],
  ] as const)('fails by name, with no pointer, when one file is always %s', async ([, fault, cause]) => {
    const bucket = await bucketWith(minio, SMALL);
    const run = await packThrough(
      minio,
      bucket.name,
      () => (call, forward) => (readsFile(call, 'a.txt') ? fault(call, forward) : forward(call)),
    );
    expect(run.code).toBe(1);
    expect(run.json().error).toEqual({ code: 'RetriesExhausted', message: expect.stringContaining(cause) });
    expect(await bucket.keys('.quilt/named_packages/')).toEqual([]);
  });

  it.for([true, false])('misses no file in short and empty pages, versioned: %s', async (versioned) => {
    const bucket = await bucketWith(minio, { ...SMALL, 'a.txt': 'old', a1: 'x', a2: 'x' }, versioned);
    await bucket.put({ 'a.txt': SMALL['a.txt'] });
    await Promise.all([remove(bucket.name, 'a1'), remove(bucket.name, 'a2')]);
    const Policy = publicListingPolicy(bucket.name);
    await minio.client.send(new PutBucketPolicyCommand({ Bucket: bucket.name, Policy }));
    let hadEmptyPage = false;
    const run = await packThrough(minio, bucket.name, () => oddPages(() => (hadEmptyPage = true)));
    expect(run.json().top_hash).toBe(await bucket.expectPackage(SMALL));
    expect(hadEmptyPage).toBe(true);
  });

  const NEWER = { ...FILES, 'reads.bin': twoChunks('TTAGG') };
  it.for([
    ['overwritten', 'keeps the listed version', true, FILES],
    ['overwritten', 'lists an unversioned bucket again', false, NEWER],
    ['deleted', 'keeps the listed version', true, FILES],
    ['deleted', 'lists an unversioned bucket again', false, SMALL],
    ['expired', 'lists again', true, SMALL],
  ] as const)('when a file is %s between its two chunks, %s', async ([change, , versioned, expected]) => {
    const bucket = await bucketWith(minio, FILES, versioned);
    let changed: Promise<unknown> | undefined;
    const makeChange = ({ query }: Call) =>
      change === 'overwritten'
        ? bucket.put({ 'reads.bin': NEWER['reads.bin'] })
        : remove(bucket.name, 'reads.bin', change === 'expired' ? `${query.get('versionId')}` : undefined);
    const run = await packThrough(minio, bucket.name, () => async (call, forward) => {
      if (!readsFile(call, 'reads.bin')) return forward(call);
      if (changed) return changed.then(() => forward(call));
      const answer = forward(call);
      changed = answer.then(() => makeChange(call));
      return answer;
    });
    expect(run.json().top_hash).toBe(await bucket.expectPackage(expected));
    await expect(changed).resolves.not.toBeNull();
  });

  it('fails by name, with no pointer, when a file changes before every read', async () => {
    const bucket = await bucketWith(minio, SMALL, false);
    let edits = 0;
    const run = await packThrough(minio, bucket.name, () => async (call, forward) => {
      if (readsFile(call, 'a.txt')) await bucket.put({ 'a.txt': `edit ${++edits}` });
      return forward(call);
    });
    expect(run.json().error).toEqual({ code: 'RetriesExhausted', message: expect.stringContaining('a.txt') });
    expect(await bucket.keys('.quilt/named_packages/')).toEqual([]);
  });
});
