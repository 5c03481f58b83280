import type { ServerResponse } from 'node:http';
import { describe, expect, it } from 'vitest';
import { textOf } from '../../../../test/contract/backend.ts';
import {
  OBJECT_HEADERS,
  type Reply,
  refusal,
  retryingScriptedStore,
  scriptedStore,
} from '../../../../test/support/scripted-s3.ts';

const object = { bucket: 'lab', key: 'a' };
const answering = (reply: Reply) => scriptedStore(({ key }) => (key ? reply : undefined));
const saying = (kind: string, words: string) => ({ kind, message: expect.stringContaining(words) });

/** Sends half of a body, and hands over the open response. */
async function halfway(stallMs = 30_000) {
  const open: ServerResponse[] = [];
  const store = await scriptedStore(
    ({ key }, response) => {
      if (!key) return undefined;
      response.writeHead(200, { ...OBJECT_HEADERS, 'content-length': 4 }).write('ab');
      open.push(response);
      return 'manual';
    },
    { timeouts: { stallMs } },
  );
  return { store, open };
}

describe('bodies', () => {
  it('throws when one is cut', async () => {
    const { store, open } = await halfway();
    const content = await store.read(object);
    open[0]?.destroy();
    await expect(textOf(Promise.resolve(content))).rejects.toMatchObject(saying('unavailable', 'of 4 bytes'));
  });

  it('throws when one stalls', async () => {
    const { store } = await halfway(1000);
    await expect(textOf(store.read(object))).rejects.toMatchObject(saying('unavailable', 'stalled'));
  });

  it("ends one with the caller's reason", async () => {
    const { store } = await halfway();
    const controller = new AbortController();
    const content = await store.read(object, { signal: controller.signal });
    controller.abort(new Error('Out of time'));
    await expect(textOf(Promise.resolve(content))).rejects.toBe(controller.signal.reason);
  });

  it('keeps 200 in flight at once', async () => {
    const { store, open } = await halfway();
    const reads = Array.from({ length: 200 }, () => store.read(object));
    await Promise.all(reads);
    for (const response of open) response.end('cd');
    expect(new Set(await Promise.all(reads.map(textOf)))).toEqual(new Set(['abcd']));
  });

  it('releases the connection of one that is left early', async () => {
    const { store, open } = await halfway();
    const content = await store.read(object);
    const closed = new Promise((resolve) => open[0]?.on('close', resolve));
    for await (const _ of content?.body ?? []) break;
    await closed;
    expect(open[0]?.writableEnded).toBe(false);
  });
});

describe('an answer with other bytes than were asked for', () => {
  it.each([
    ['the whole object', { body: '0123456789', headers: OBJECT_HEADERS }],
    [
      'bytes 0-2/10',
      { status: 206, body: '012', headers: { ...OBJECT_HEADERS, 'content-range': 'bytes 0-2/10' } },
    ],
    [
      'bytes 2-3/10',
      { status: 206, body: '23', headers: { ...OBJECT_HEADERS, 'content-range': 'bytes 2-3/10' } },
    ],
  ])('is refused: %s', async (got, reply) => {
    const read = (await answering(reply)).read(object, { range: { start: 2, end: 5 } });
    await expect(read).rejects.toMatchObject(saying('unavailable', `got ${got}`));
  });

  it('is refused when the store ignores If-Match', async () => {
    const store = await answering({ body: 'x', headers: OBJECT_HEADERS });
    await expect(store.read(object, { ifMatch: 'e0' })).rejects.toMatchObject({ kind: 'changed' });
  });
});

describe('refusals', () => {
  it('are met once, with no retry', async () => {
    const met: string[] = [];
    const store = await scriptedStore(({ method, key, query }) => {
      if (!key && !query.has('list-type')) return undefined;
      met.push(method);
      return refusal(503, 'SlowDown');
    });
    for (const call of [
      () => store.read(object),
      () => store.head(object),
      () => store.list({ bucket: 'lab', prefix: '' }),
      () => store.write(object, Buffer.from('x')),
      () => store.delete('lab', ['a']),
    ]) {
      await expect(call()).rejects.toMatchObject({ kind: 'throttled' });
    }
    expect(met).toEqual(['GET', 'HEAD', 'GET', 'PUT', 'DELETE']);
  });

  it.each([
    [refusal(403, 'AccessDenied'), 'access-denied', 's3:ListBucket'],
    [{ status: 403 }, 'access-denied', 'HTTP 403'],
    [refusal(403, 'InvalidAccessKeyId'), 'access-denied', 'not valid'],
    [refusal(400, 'ExpiredToken'), 'signed-out', 'expired'],
    [refusal(400, 'KMS.DisabledException'), 'access-denied', 'KMS key'],
    [refusal(503, 'SlowDown'), 'throttled', 'later'],
    [{ status: 502, body: '<html>Bad gateway' }, 'unavailable', 's3://lab/a'],
  ])('explains %j, and never takes it for absence', async (reply, kind, words) => {
    const store = await answering(reply);
    for (const call of [store.read, store.head, store.storedChecksums]) {
      await expect(call(object)).rejects.toMatchObject({ ...saying(kind, words), bucket: 'lab' });
    }
  });

  it('reports an archived object', async () => {
    const store = await answering(refusal(403, 'InvalidObjectState'));
    await expect(store.read(object)).rejects.toMatchObject(saying('archived', 'Restore'));
  });

  it("takes a delete marker's version for absent", async () => {
    const store = await answering(refusal(405, 'MethodNotAllowed'));
    expect(await store.head({ ...object, versionId: 'v1' })).toBeUndefined();
    expect(await store.read({ ...object, versionId: 'v1' })).toBeUndefined();
  });

  it('rides out a SlowDown', async () => {
    const replies = [refusal(503, 'SlowDown'), { body: 'x', headers: OBJECT_HEADERS }];
    const store = await retryingScriptedStore(({ key }) => (key ? replies.shift() : undefined));
    expect(await textOf(store.read(object))).toBe('x');
  });
});

it.each([
  [{ 'x-amz-storage-class': 'GLACIER' }, true],
  [{ 'x-amz-storage-class': 'GLACIER', 'x-amz-restore': 'ongoing-request="true"' }, true],
  [{ 'x-amz-storage-class': 'GLACIER', 'x-amz-restore': 'ongoing-request="false", expiry-date="x"' }, false],
  [{ 'x-amz-storage-class': 'INTELLIGENT_TIERING', 'x-amz-archive-status': 'ARCHIVE_ACCESS' }, true],
  [{ 'x-amz-storage-class': 'INTELLIGENT_TIERING' }, false],
])('reads the headers %j as archived: %s', async (headers, archived) => {
  const store = await answering({ headers: { ...OBJECT_HEADERS, ...headers } });
  expect(await store.head(object)).toMatchObject({ archived, storageClass: headers['x-amz-storage-class'] });
});
