import type { WriteOptions } from '@baler/store';
import { expect } from 'vitest';
import { bytesOf, type Clause, listAll, MIB, patterned, streamOf, textOf } from './backend.ts';

const RACERS = 24;
const ifAbsent: WriteOptions = { condition: { ifAbsent: true } };
const conflict = { kind: 'conflict' };

/** The largest is more than one part of the S3 adapter's uploads. */
const BODIES = [
  ['bytes', 100, (bytes: Uint8Array) => bytes],
  ['a short stream', 100, streamOf],
  ['a long stream', 16 * MIB + 3, streamOf],
] as const;

export function writeClauses(clause: Clause): void {
  for (const [kind, length, bodyOf] of BODIES) {
    clause('refuses a key that holds NUL', async ({ store, bucket }) => {
      await expect(store.write({ bucket, key: 'a\0b' }, Buffer.from('x'))).rejects.toThrow();
      expect((await store.list({ bucket, prefix: '' })).objects).toEqual([]);
    });

    clause(`stores ${kind} with metadata, only while the condition holds`, async ({ store, bucket }) => {
      const object = { bucket, key: 'a' };
      const [first, second] = [patterned(length), patterned(length + 1)];
      const metadata = { 'baler-job': 'job 1' };
      const created = await store.write(object, bodyOf(first), { ...ifAbsent, metadata });
      if (created.kind !== 'written') throw new Error('The first write conflicted.');
      expect(await store.write(object, bodyOf(second), ifAbsent)).toEqual(conflict);
      expect(await store.write(object, bodyOf(second), { condition: { ifMatch: '0'.repeat(32) } })).toEqual(
        conflict,
      );
      expect(await store.head(object)).toMatchObject({ etag: created.etag, size: length, metadata });

      const replaced = await store.write(object, bodyOf(second), { condition: { ifMatch: created.etag } });
      const reading = store.read(object);
      expect(second.equals(await bytesOf(reading))).toBe(true);
      expect(replaced).toMatchObject({ kind: 'written', etag: (await reading)?.etag });
      expect((await reading)?.metadata).toEqual({});
    });
  }

  clause('stores an empty body', async ({ store, bucket }) => {
    await store.write({ bucket, key: 'a' }, new Uint8Array());
    await store.write({ bucket, key: 'b' }, streamOf(new Uint8Array()));
    for (const key of ['a', 'b']) expect(await textOf(store.read({ bucket, key }))).toBe('');
  });

  clause('does not bring back a deleted key on If-Match', async ({ store, bucket, upload }) => {
    const object = { bucket, key: 'a' };
    await upload(bucket, 'a', 'x');
    const ifMatch = (await store.head(object))?.etag ?? '';
    await store.delete(bucket, ['a']);
    expect(await store.write(object, Buffer.from('y'), { condition: { ifMatch } })).toEqual(conflict);
    expect(await store.head(object)).toBeUndefined();
  });

  clause('lets one racer create a key, and one replace it', async ({ store, bucket }) => {
    const object = { bucket, key: 'a' };
    const race = async (round: string, options: WriteOptions): Promise<void> => {
      const texts = Array.from({ length: RACERS }, (_, index) => `${round} ${index}`);
      const outcomes = await Promise.all(
        texts.map((text) => store.write(object, Buffer.from(text), options)),
      );
      const winners = texts.filter((_, index) => outcomes[index]?.kind === 'written');
      expect(winners).toEqual([await textOf(store.read(object))]);
    };
    await race('create', ifAbsent);
    await race('replace', { condition: { ifMatch: (await store.head(object))?.etag ?? '' } });
  });

  for (const length of [10, 17 * MIB]) {
    clause(`stores nothing when the body throws after ${length} bytes`, async ({ store, bucket }) => {
      const error = new Error('The source broke');
      async function* broken(): AsyncGenerator<Uint8Array> {
        yield* streamOf(patterned(length));
        throw error;
      }
      await expect(store.write({ bucket, key: 'a' }, broken())).rejects.toBe(error);
      expect(await store.head({ bucket, key: 'a' })).toBeUndefined();
    });
  }

  clause('deletes any number of keys, present or not', async ({ store, bucket, upload }) => {
    for (const key of ['k0', 'k1001', 'kept']) await upload(bucket, key, 'x');
    await store.delete(bucket, []);
    await store.delete(bucket, ['missing']);
    await store.delete(
      bucket,
      Array.from({ length: 1002 }, (_, index) => `k${index}`),
    );
    expect((await listAll(store, { bucket, prefix: '' })).keys).toEqual(['kept']);
  });
}
