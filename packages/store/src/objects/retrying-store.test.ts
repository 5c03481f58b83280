import { describe, expect, it } from 'vitest';
import { intercept } from '../../../../test/support/intercept.ts';
import { MemoryStore } from '../../../../test/support/memory-store.ts';
import { testClock } from '../../../../test/support/test-clock.ts';
import { collect } from '../async/streams.ts';
import { StoreError } from '../ports/object-store.ts';
import { readSmall } from './read-small.ts';
import { MAX_HELD_WRITE_BYTES, MAX_REQUEST_ATTEMPTS, retryingStore } from './retrying-store.ts';

const OBJECT = { bucket: 'lab', key: 'a' };
const fault = (kind) => new StoreError(kind, 'lab', 'No.');
const text = async (body) => Buffer.concat(await collect(body)).toString();

async function* stream(...pieces) {
  for (const piece of pieces) yield Buffer.from(piece);
}

function storeWith(interceptor) {
  const memory = new MemoryStore();
  memory.createBucket('lab');
  memory.put('lab', 'a', 'abcdef');
  return { memory, store: retryingStore(intercept(memory, interceptor), testClock()) };
}

/** Gives at most one byte of each of the first `times` reads, and then breaks. */
function cutting(times, afterCut = () => {}) {
  let cuts = 0;
  async function* cut(body) {
    yield Buffer.concat(await collect(body)).subarray(0, 1);
    afterCut();
    throw fault('unavailable');
  }
  return async (_call, proceed) => {
    const content = await proceed();
    return cuts++ < times ? { ...content, body: cut(content.body) } : content;
  };
}

describe.each([
  ['versioning', (store) => store.versioning('lab')],
  ['list', (store) => store.list({ bucket: 'lab', prefix: '' })],
  ['head', (store) => store.head(OBJECT)],
  ['read', (store) => store.read(OBJECT)],
  ['readSmall', (store) => readSmall(store, OBJECT, 10, 'file')],
  ['storedChecksums', (store) => store.storedChecksums(OBJECT)],
  ['write', (store) => store.write(OBJECT, Buffer.from('x'))],
  ['a streamed write', (store) => store.write(OBJECT, stream('x'))],
  ['delete', (store) => store.delete('lab', ['a'])],
])('%s', (_name, call) => {
  it.each([
    ['throttled', MAX_REQUEST_ATTEMPTS],
    ['unavailable', MAX_REQUEST_ATTEMPTS],
    ['signed-out', 2],
    ['access-denied', 1],
  ])('that is always %s gets %i attempts', async (kind, expected) => {
    let attempts = 0;
    const { store } = storeWith(async () => {
      attempts += 1;
      throw fault(kind);
    });
    await expect(call(store)).rejects.toMatchObject({ kind });
    expect(attempts).toBe(expected);
  });
});

it('makes no further attempt once it is stopped', async () => {
  const stop = new AbortController();
  let attempts = 0;
  const { store } = storeWith(async () => {
    attempts += 1;
    stop.abort();
    throw fault('unavailable');
  });
  await expect(store.head(OBJECT, { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect(attempts).toBe(1);
});

it('tells of throttling that it overcomes', async () => {
  let [attempts, heard] = [0, 0];
  const { store } = storeWith((_call, proceed) =>
    ++attempts < 3 ? Promise.reject(fault('throttled')) : proceed(),
  );
  const content = await store.read(OBJECT, { onThrottled: () => (heard += 1) });
  expect([await text(content.body), heard]).toEqual(['abcdef', 2]);
});

it('resumes a body, or a range, however often it is cut', async () => {
  const { store } = storeWith(cutting(Number.POSITIVE_INFINITY));
  expect(await text((await store.read(OBJECT)).body)).toBe('abcdef');
  expect(await text((await store.read(OBJECT, { range: { start: 2, end: 5 } })).body)).toBe('cde');
});

it('never joins two versions of an object', async () => {
  const { memory, store } = storeWith(cutting(1, () => memory.put('lab', 'a', 'uvwxyz')));
  await expect(text((await store.read(OBJECT)).body)).rejects.toMatchObject({ kind: 'changed' });
});

it('never joins two versions on a store that ignores If-Match either', async () => {
  const { memory } = storeWith();
  const careless = { read: (object, options) => memory.read(object, { ...options, ifMatch: undefined }) };
  const overwrites = cutting(1, () => memory.put('lab', 'a', 'uvwxyz'));
  const store = retryingStore(intercept(careless, overwrites), testClock());
  await expect(text((await store.read(OBJECT)).body)).rejects.toMatchObject({ kind: 'changed' });
});

it('reads a small object afresh if it is replaced after a cut', async () => {
  const { memory, store } = storeWith(cutting(1, () => memory.put('lab', 'a', 'uvwxyz')));
  expect(String((await readSmall(store, OBJECT, 10, 'file')).bytes)).toBe('uvwxyz');
});

it('sends the whole of a short stream again when its answer is lost', async () => {
  let attempts = 0;
  const { memory, store } = storeWith(async (_call, proceed) => {
    const outcome = await proceed();
    if (++attempts === 1) throw fault('unavailable');
    return outcome;
  });
  await store.write(OBJECT, stream('ab', 'c'));
  expect([memory.text('lab', 'a'), attempts]).toEqual(['abc', 2]);
});

describe('a long stream', () => {
  const pieces = ['a'.repeat(MAX_HELD_WRITE_BYTES), 'b', 'c'];

  it('is passed on whole', async () => {
    const { memory, store } = storeWith((_call, proceed) => proceed());
    await store.write(OBJECT, stream(...pieces));
    expect(memory.text('lab', 'a') === pieces.join('')).toBe(true);
  });

  it('is sent once, and closed if that fails', async () => {
    let attempts = 0;
    const { store } = storeWith(async () => {
      attempts += 1;
      throw fault('unavailable');
    });
    const body = stream(...pieces);
    await expect(store.write(OBJECT, body)).rejects.toMatchObject({ kind: 'unavailable' });
    expect([attempts, (await body.next()).done]).toEqual([1, true]);
  });
});
