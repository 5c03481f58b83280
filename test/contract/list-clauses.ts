import { expect } from 'vitest';
import { type Capability, type Clause, listAll, textOf } from './backend.ts';

const AWKWARD_KEYS: readonly (readonly [string, string[], Capability?])[] = [
  ['spaces and plus signs', ['k/a b', 'k/a+b', 'k/a%20b', 'k/a%2Bb', 'k/ lead', 'k/trail ', 'k/100%']],
  ['URL and XML syntax', ['k/a?b=c', 'k/a#b', 'k/a&amp;b', 'k/<a>', 'k/"a\'', 'k/a;b', 'k/007', 'k/1e3']],
  ['both Unicode forms of one letter', ['k/\u00e9', 'k/e\u0301']],
  ['control characters', ['k/a\u0001b', 'k/a\nb', 'k/a\rb', 'k/a\tb'], 'control-characters-in-keys'],
  ['empty segments', ['k/a//b', 'k/a/b'], 'empty-key-segments'],
  ['dot segments', ['k/./a', 'k/x/../a', 'k/a'], 'dot-key-segments'],
];

export function listClauses(clause: Clause): void {
  clause('lists what is under the prefix, as head describes it', async ({ store, bucket, upload }) => {
    for (const key of ['run/a', 'run-2/a', 'ru']) await upload(bucket, key, 'hello');
    const head = await store.head({ bucket, key: 'run/a' });
    const { objects } = await listAll(store, { bucket, prefix: 'run/' });
    expect(objects).toMatchObject([
      { key: 'run/a', versionId: 'null', etag: head?.etag, size: 5, archived: false },
    ]);
    expect(head?.etag).toMatch(/^[^"]+$/);
    expect(Math.abs((objects[0]?.modifiedMs ?? 0) - (head?.modifiedMs ?? Number.NaN))).toBeLessThanOrEqual(
      1000,
    );
  });

  clause('gives one empty page for an empty prefix', async ({ store, bucket }) => {
    // Also for a prefix that the store could not hold a key under.
    for (const prefix of ['none/', 'none//', 'none/../']) {
      expect(await store.list({ bucket, prefix })).toEqual({ objects: [], folders: [], cursor: undefined });
    }
  });

  clause('pages in the order of UTF-8 bytes', async ({ store, bucket, upload }) => {
    const keys = ['B', 'a b', 'a+b', 'a-b', 'a/b', 'a0', '\uff5e', '\u{1f9ec}'];
    for (const key of keys.toReversed()) await upload(bucket, key, 'x');
    expect(await listAll(store, { bucket, prefix: '', maxKeys: 3 })).toMatchObject({ keys, pages: 3 });
  });

  clause('starts behind a key, and then follows the cursor', async ({ store, bucket, upload }) => {
    for (const key of ['a', 'b', 'c', 'd']) await upload(bucket, key, 'x');
    for (const startAfter of ['b', 'bb']) {
      expect((await listAll(store, { bucket, prefix: '', startAfter, maxKeys: 1 })).keys).toEqual(['c', 'd']);
    }
  });

  const tree = ['r/a', 'r/b c/1', 'r/b c/2', 'r/d/e/1', 'r/f', 'r/g/1'];
  const top = { keys: ['r/a', 'r/f'], folders: ['r/b c/', 'r/d/', 'r/g/'] };
  clause('groups keys into folders', async ({ store, bucket, upload }) => {
    for (const key of tree) await upload(bucket, key, 'x');
    expect(await listAll(store, { bucket, prefix: 'r/', shallow: true })).toMatchObject(top);
  });

  clause('names each folder once across pages', async ({ store, bucket, upload }) => {
    for (const key of tree) await upload(bucket, key, 'x');
    for (const maxKeys of [1, 2]) {
      expect(await listAll(store, { bucket, prefix: 'r/', shallow: true, maxKeys })).toMatchObject(top);
    }
  });

  clause('lists a folder marker as an empty object', async ({ store, bucket, upload }) => {
    await upload(bucket, 'run/empty/', '');
    expect((await listAll(store, { bucket, prefix: 'run/' })).objects).toMatchObject([
      { key: 'run/empty/', size: 0 },
    ]);
  });

  for (const [kind, keys, needs] of AWKWARD_KEYS) {
    clause(
      `writes, lists, reads and deletes keys with ${kind}`,
      async ({ store, bucket }) => {
        for (const key of keys) await store.write({ bucket, key }, Buffer.from(key));
        const listing = await listAll(store, { bucket, prefix: 'k/', maxKeys: 2 });
        expect(listing.keys.toSorted()).toEqual(keys.toSorted());
        for (const key of keys) expect(await textOf(store.read({ bucket, key }))).toBe(key);
        await store.delete(bucket, keys.slice(1));
        expect((await listAll(store, { bucket, prefix: 'k/' })).keys).toEqual(keys.slice(0, 1));
      },
      needs,
    );
  }
}
