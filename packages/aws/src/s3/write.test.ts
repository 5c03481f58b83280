import { describe, expect, it } from 'vitest';
import { MIB, streamOf } from '../../../../test/contract/backend.ts';
import {
  OBJECT_HEADERS,
  type Reply,
  refusal,
  type Script,
  scriptedStore,
  xml,
} from '../../../../test/support/scripted-s3.ts';

const object = { bucket: 'lab', key: 'a' };
const ifAbsent = { condition: { ifAbsent: true } } as const;
const TWO_PARTS = Buffer.alloc(9 * MIB);
const LOST_RACES = [
  refusal(412, 'PreconditionFailed'),
  refusal(409, 'ConditionalRequestConflict'),
  refusal(404, 'NoSuchKey'),
];

/** A store whose multipart uploads stay in `open` until they are discarded. */
async function multipart(steps: { part?: Script; complete?: Reply; discard?: Reply }) {
  const open = new Set<string | null>();
  const store = await scriptedStore((request, response) => {
    const { method, query } = request;
    if (query.has('uploads')) {
      open.add('u1');
      return xml('InitiateMultipartUploadResult', '<UploadId>u1</UploadId>');
    }
    if (method === 'PUT') return steps.part?.(request, response) ?? { headers: OBJECT_HEADERS };
    if (method === 'POST') return steps.complete;
    if (method !== 'DELETE') return undefined;
    open.delete(query.get('uploadId'));
    return steps.discard ?? { status: 204 };
  });
  return { store, open };
}

describe('a single write', () => {
  const answering = (reply: Reply) =>
    scriptedStore(({ method }) => (method === 'PUT' ? reply : { headers: OBJECT_HEADERS }));

  it.each(LOST_RACES)('conflicts on $status, but only if it had a condition', async (reply) => {
    const store = await answering(reply);
    expect(await store.write(object, Buffer.from('x'), { condition: { ifMatch: 'e1' } })).toEqual({
      kind: 'conflict',
    });
    await expect(store.write(object, Buffer.from('x'))).rejects.toMatchObject({ name: 'StoreError' });
  });

  it.each([
    [refusal(404, 'NoSuchBucket'), 'no-such-bucket'],
    [refusal(403, 'AccessDenied'), 'access-denied'],
  ])('does not take %j for a conflict', async (reply, kind) => {
    await expect((await answering(reply)).write(object, Buffer.from('x'), ifAbsent)).rejects.toMatchObject({
      kind,
    });
  });

  it('does not reuse a connection that answered 412', async () => {
    const spent = new WeakSet<object>();
    const store = await scriptedStore(({ method }, response) => {
      if (method !== 'PUT' || !response.socket) return undefined;
      if (spent.has(response.socket)) response.destroy();
      spent.add(response.socket);
      return LOST_RACES[0];
    });
    for (const text of ['1', '2', '3']) {
      expect(await store.write(object, Buffer.from(text), ifAbsent)).toEqual({ kind: 'conflict' });
    }
  });
});

describe('a multipart write discards its parts', () => {
  it.each([...LOST_RACES, refusal(200, 'PreconditionFailed')])(
    'after a conflict with $status',
    async (complete) => {
      const { store, open } = await multipart({ complete });
      expect(await store.write(object, streamOf(TWO_PARTS), ifAbsent)).toEqual({ kind: 'conflict' });
      expect(open).toEqual(new Set());
    },
  );

  it('when a part is refused, and stops reading an endless body', async () => {
    const { store, open } = await multipart({ part: () => refusal(403, 'AccessDenied') });
    let bytesTaken = 0;
    async function* endless() {
      for (; bytesTaken < 1024 * MIB; bytesTaken += MIB) yield TWO_PARTS.subarray(0, MIB);
    }
    await expect(store.write(object, endless())).rejects.toMatchObject({ kind: 'access-denied' });
    expect(open).toEqual(new Set());
    expect(bytesTaken).toBeLessThan(64 * MIB);
  });

  it("and passes on the body's own error, even if the discarding fails", async () => {
    const { store, open } = await multipart({ discard: refusal(500, 'InternalError') });
    const error = Object.assign(new Error('The source changed'), { $metadata: { httpStatusCode: 412 } });
    async function* broken() {
      yield TWO_PARTS;
      throw error;
    }
    await expect(store.write(object, broken(), ifAbsent)).rejects.toBe(error);
    expect(open).toEqual(new Set());
  });

  it('when the caller gives up', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const { store, open } = await multipart({
      part: () => {
        controller.abort(new Error('Out of time'));
        return 'manual';
      },
    });
    await expect(store.write(object, streamOf(TWO_PARTS), { signal })).rejects.toThrow('Out of time');
    expect(open).toEqual(new Set());
  });
});

it('sends a part of a stream again after a SlowDown', async () => {
  const faults = [refusal(503, 'SlowDown')];
  const complete = xml('CompleteMultipartUploadResult', '<ETag>"e-2"</ETag>');
  const { store } = await multipart({ part: () => faults.shift(), complete });
  expect(await store.write(object, streamOf(TWO_PARTS))).toMatchObject({ kind: 'written', etag: 'e-2' });
  expect(faults).toEqual([]);
});

it('reports a key that a batch delete refused inside its 200', async () => {
  const refused = '<Error><Key>b</Key><Code>AccessDenied</Code><Message>Access Denied</Message></Error>';
  const store = await scriptedStore(({ method }) =>
    method === 'POST' ? xml('DeleteResult', refused) : undefined,
  );
  await expect(store.delete('lab', ['a', 'b'])).rejects.toMatchObject({
    kind: 'access-denied',
    message: expect.stringContaining('b: Access Denied'),
  });
});
