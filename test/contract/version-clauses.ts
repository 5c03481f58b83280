import { expect } from 'vitest';
import { type Backend, type Clause, listAll, textOf } from './backend.ts';

export function versionClauses(clause: Clause): void {
  clause(
    'has only the version "null" in a bucket that was never versioned',
    async ({ store, bucket, upload }) => {
      await upload(bucket, 'a', 'x');
      expect(await store.versioning(bucket)).toBe('never');
      expect(await textOf(store.read({ bucket, key: 'a', versionId: 'null' }))).toBe('x');
      expect(await store.head({ bucket, key: 'a', versionId: 'null' })).toMatchObject({ size: 1 });
      expect(await store.read({ bucket, key: 'a', versionId: 'other' })).toBeUndefined();
    },
  );

  clause('tells the time by which it dates objects', async ({ store, bucket, upload }) => {
    const beforeMs = await store.nowMs(bucket);
    await upload(bucket, 'a', 'x');
    const writtenMs = (await store.head({ bucket, key: 'a' }))?.modifiedMs ?? Number.NaN;
    expect(beforeMs).toBeLessThan(writtenMs + 1000);
    expect(await store.nowMs(bucket)).toBeGreaterThan(writtenMs - 1500);
  });

  const versioned = (name: string, test: (context: Backend & { bucket: string }) => Promise<void>): void => {
    const inNewBucket = async (backend: Backend): Promise<void> => {
      const bucket = await backend.newBucket({ versioned: true });
      expect(await backend.store.versioning(bucket)).toBe('enabled');
      await test({ ...backend, bucket });
    };
    clause(name, inNewBucket, 'versioning');
  };

  versioned('reads a pinned version after it is replaced and deleted', async ({ store, bucket, upload }) => {
    const written = await store.write({ bucket, key: 'a' }, Buffer.from('draft'));
    const [listed] = (await listAll(store, { bucket, prefix: '', withVersions: true })).objects;
    const pinned = { bucket, key: 'a', versionId: listed?.versionId };
    expect(written).toEqual({ kind: 'written', etag: listed?.etag, versionId: pinned.versionId });
    await upload(bucket, 'a', 'final');
    await store.delete(bucket, ['a']);
    expect(await store.head({ bucket, key: 'a' })).toBeUndefined();
    expect(await store.read({ bucket, key: 'a' })).toBeUndefined();
    expect(await textOf(store.read(pinned))).toBe('draft');
    expect(await store.head(pinned)).toMatchObject({ versionId: pinned.versionId });
    expect(await store.head({ ...pinned, key: 'b' })).toBeUndefined();
    expect(await store.read({ ...pinned, versionId: 'malformed' })).toBeUndefined();
    expect(await store.head({ ...pinned, versionId: 'malformed' })).toBeUndefined();
  });

  versioned('lists only current versions, wherever the pages break', async ({ store, bucket, upload }) => {
    for (const text of ['1', '22', '333']) {
      for (const key of ['a +', 'b', 'c']) await upload(bucket, key, text);
    }
    await store.delete(bucket, ['b']);
    const query = { bucket, prefix: '', withVersions: true };
    for (const maxKeys of [1, 2, 1000]) {
      const { objects } = await listAll(store, { ...query, maxKeys });
      expect(objects).toMatchObject([
        { key: 'a +', size: 3 },
        { key: 'c', size: 3 },
      ]);
    }
    expect((await listAll(store, { ...query, startAfter: 'a +' })).keys).toEqual(['c']);
  });

  versioned(
    "counts a key's old versions and delete markers towards a page",
    async ({ store, bucket, upload }) => {
      for (const text of ['1', '2', '3', '4']) await upload(bucket, 'a', text);
      await upload(bucket, 'b', 'x');
      await store.delete(bucket, ['b']);
      await upload(bucket, 'c', 'x');
      const listing = await listAll(store, { bucket, prefix: '', withVersions: true, maxKeys: 2 });
      expect(listing).toMatchObject({ keys: ['a', 'c'], pages: 4 });
    },
  );

  versioned('treats a delete marker as absent in conditions', async ({ store, bucket, upload }) => {
    const object = { bucket, key: 'a' };
    await upload(bucket, 'a', 'x');
    const ifMatch = (await store.head(object))?.etag ?? '';
    await store.delete(bucket, ['a']);
    expect(await store.write(object, Buffer.from('y'), { condition: { ifMatch } })).toEqual({
      kind: 'conflict',
    });
    await store.write(object, Buffer.from('z'), { condition: { ifAbsent: true } });
    expect(await textOf(store.read(object))).toBe('z');
  });

  clause(
    'lists "null" for objects written before versioning, or while it is suspended',
    async ({ store, bucket, upload, setVersioning }) => {
      await upload(bucket, 'before', 'x');
      await setVersioning(bucket, 'enabled');
      await upload(bucket, 'during', 'x');
      await setVersioning(bucket, 'suspended');
      await upload(bucket, 'later', 'x');
      expect(await store.versioning(bucket)).toBe('suspended');
      const { objects } = await listAll(store, { bucket, prefix: '', withVersions: true });
      expect(objects.map(({ versionId }) => versionId === 'null')).toEqual([true, false, true]);
    },
    'versioning',
  );
}
