import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parsePhysicalKey } from '@baler/manifest';
import { collect, StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import {
  install,
  LARGE,
  MIB,
  publishForeign,
  sha256,
  through,
  URI,
  vectorBytes,
  vectorEntry,
  verify,
} from '../../../../test/support/packaged.ts';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { auditRegistry } from './audit.ts';

const TYPES = ['sha2-256-chunked', 'CRC64NVME', 'SHA256'] as const;
const WHOLE = {
  ok: true,
  missing: [],
  changed: [],
  archived: [],
  unreadable: [],
  extra: [],
  misrecorded: [],
};

function removeVersion(lab, physicalKey) {
  const { bucket, key, versionId } = parsePhysicalKey(physicalKey);
  lab.store.remove(bucket, key, versionId);
}

describe('verify in S3', () => {
  it.each(TYPES)('passes %s at every size, and finds one flipped byte', async (type) => {
    const lab = createLab({ versioned: false });
    publishForeign(
      lab,
      [0, 1000, LARGE].map((size) => vectorEntry(lab, `f${size}`, size, type)),
    );
    let last = {};
    expect(await verify(lab.engine, URI, { onProgress: (progress) => (last = progress) })).toMatchObject(
      WHOLE,
    );
    expect(last).toEqual({
      files_total: 3,
      files_done: 3,
      bytes_total: LARGE + 1000,
      bytes_done: LARGE + 1000,
    });

    for (const size of [1000, LARGE])
      lab.store.put(lab.bucket, `data/f${size}`, vectorBytes(size).fill(255, size - 1));
    expect(await verify(lab.engine)).toMatchObject({ ok: false, changed: ['f1000', `f${LARGE}`] });
    const quick = await verify(lab.engine, URI, { quick: true });
    expect(quick).toMatchObject({ ok: true, changed: [], rewritten: ['f1000', `f${LARGE}`] });
    expect(warningCodes(quick)).toEqual(['RewrittenFiles']);
  });

  it.each([false, true])(
    'names each kind of problem, and takes no refusal for absence (quick: %s)',
    async (quick) => {
      const lab = createLab({ runRows: 2 });
      lab.store.createBucket('locked');
      lab.store.deny('locked');
      const at = (key, physicalKey) => ({ ...vectorEntry(lab, key), physicalKey });
      const expired = vectorEntry(lab, 'expired');
      publishForeign(lab, [
        ...['cold', 'superseded', 'hidden'].map((key) => vectorEntry(lab, key)),
        expired,
        at('unpinned', 's3://lab-data/data/unpinned'),
        at('resized', 's3://lab-data/data/resized'),
        at('denied', 's3://locked/x'),
        at('local', 'file:///etc/hostname'),
        at('no-bucket', 's3://gone/x'),
        at('null-version', 's3://lab-data/data/null-version?versionId=null'),
      ]);
      lab.put({ expired: vectorBytes(1000), superseded: 'newer', resized: '' }, 'data/');
      removeVersion(lab, expired.physicalKey);
      lab.store.remove(lab.bucket, 'data/hidden');
      lab.store.archive(lab.bucket, 'data/cold');
      const report = await verify(lab.engine, URI, { quick });
      expect(report).toMatchObject({
        ok: false,
        missing: ['expired', 'no-bucket', 'null-version'],
        changed: ['resized'],
        archived: ['cold'],
        unreadable: ['denied', 'local'],
      });
      expect(report.problems.find((problem) => problem.logical_key === 'local').reason).toContain(
        'Push the package to S3',
      );
    },
  );

  it('lists what the source folder has gained, but never a folder marker, and still passes', async () => {
    const lab = createLab({ pageSize: 2 });
    lab.put({ '': '', 'Config/': '', 'results/./': '', 'S1/x': '1', 'S1.bam': '2' });
    await lab.pack();
    expect(await verify(lab.engine)).toMatchObject(WHOLE);
    lab.put({ 'r1/S1/y': '3', 'r1/late': '', 'r10/sibling': '4' }, 'runs/');
    expect(await verify(lab.engine)).toMatchObject({ ok: true, extra: ['S1/y', 'late'] });
    expect(await verify(lab.engine, `${URI}&path=S1`)).toMatchObject({ entries: 1, extra: ['S1/y'] });

    const unlisted = through(lab, ({ method }, proceed) =>
      method === 'list' ? Promise.reject(new StoreError('access-denied', lab.bucket, 'Denied.')) : proceed(),
    );
    expect(warningCodes(await verify(unlisted))).toEqual(['ExtraUnchecked']);
  });

  it('gives no verdict while S3 keeps failing', async () => {
    const lab = createLab();
    publishForeign(lab, [vectorEntry(lab, 'a')]);
    const failing = through(lab, ({ key }, proceed) =>
      key === 'data/a' ? Promise.reject(new StoreError('throttled', lab.bucket, 'Slow down.')) : proceed(),
    );
    await expect(verify(failing)).rejects.toThrow('Slow down.');
  });

  it("recognises the wrong hashes of Quilt's engine, and only over the right bytes", async () => {
    const lab = createLab({ versioned: false });
    const bytes = vectorBytes(6 * MIB);
    const composite = (...cuts) =>
      sha256(...[0, ...cuts].map((start, n) => sha256(bytes.subarray(start, cuts[n]))));
    const values = {
      'odd-parts': sha256(composite(5 * MIB + 7)),
      'one-part': sha256(composite()),
      plain: sha256(bytes),
      'two-parts': sha256(composite(5 * MIB)),
    };
    const entries = Object.entries(values).map(([key, value]) => ({
      ...vectorEntry(lab, key),
      size: bytes.length,
      hash: { type: 'sha2-256-chunked', value: value.toString('base64') } as const,
    }));
    const keys = Object.keys(values);
    for (const key of keys)
      lab.store.put(
        lab.bucket,
        `data/${key}`,
        bytes,
        key === 'odd-parts' ? { checksum: 'SHA256', partSize: 5 * MIB + 7 } : {},
      );
    publishForeign(lab, entries);
    const report = await verify(lab.engine);
    expect(report).toMatchObject({ ...WHOLE, misrecorded: keys });
    expect(report.warnings).toEqual([
      { code: 'MisrecordedHash', message: expect.stringContaining('"plain"') },
    ]);
    expect(await install(lab.engine, URI, await temporaryDir())).toMatchObject({
      status: 'installed',
      warnings: report.warnings,
    });

    for (const key of keys) lab.store.put(lab.bucket, `data/${key}`, Buffer.from(bytes).fill(255, 0, 1));
    expect(await verify(lab.engine)).toMatchObject({ ok: false, changed: keys, misrecorded: [] });
  });
});

it('verifies a local copy, where an extra file fails and an empty folder does not', async () => {
  const lab = createLab();
  const dir = await temporaryDir();
  lab.put({ 'd/edited': 'abc', 'd/kept': '', gone: 'x', grown: 'y' });
  await lab.pack();
  await install(lab.engine, URI, dir);
  await mkdir(join(dir, 'empty'));
  expect(await verify(lab.engine, URI, { dir })).toMatchObject(WHOLE);
  await writeFile(join(dir, 'd/.new'), '');
  expect(await verify(lab.engine, URI, { dir })).toMatchObject({ ...WHOLE, ok: false, extra: ['d/.new'] });

  await Promise.all([
    writeFile(join(dir, 'd/edited'), 'abd'),
    writeFile(join(dir, 'grown'), 'yy'),
    rm(join(dir, 'gone')),
  ]);
  expect(await verify(lab.engine, URI, { dir })).toMatchObject({
    missing: ['gone'],
    changed: ['d/edited', 'grown'],
  });
  expect(await verify(lab.engine, URI, { dir, quick: true })).toMatchObject({
    missing: ['gone'],
    changed: ['grown'],
  });
  await expect(verify(lab.engine, URI, { dir: join(dir, 'typo') })).rejects.toThrow('is not a directory');
});

describe('audit', () => {
  it('reports every revision, and goes on past damaged ones', async () => {
    const lab = createLab();
    for (const content of ['1', '2', '3']) {
      lab.put({ a: content, b: 'same' });
      await lab.pack();
    }
    await lab.pack({ package_name: 'runs/twin' });
    const [first, second, third] = lab.history();
    removeVersion(lab, lab.entries(first)[0].physical_keys[0]);
    lab.store.remove(lab.bucket, `.quilt/packages/${second}`);
    lab.store.put(lab.bucket, '.quilt/named_packages/runs/twin/latest', 'junk');
    expect(await collect(auditRegistry(lab.engine, lab.bucket))).toMatchObject([
      { name: 'runs/r1', top_hash: third, ok: true, problem_count: 0 },
      { name: 'runs/r1', top_hash: second, ok: false, error: { code: 'DamagedPackage' } },
      { name: 'runs/r1', top_hash: first, ok: false, missing: ['a'], problem_count: 1 },
      { name: 'runs/twin', tag: 'latest', top_hash: null, ok: false },
      { name: 'runs/twin', top_hash: third, ok: true },
    ]);
  });

  it('needs a shared manifest or pin to be served only once', async () => {
    const lab = createLab();
    lab.put({ a: '1' });
    for (const request of [{}, { package_name: 'runs/twin' }, { commit_message: 'again' }])
      await lab.pack(request);
    const served = new Set();
    const once = through(lab, async ({ key }, proceed) => {
      if (served.has(key)) return undefined;
      if (!key.includes('named_packages')) served.add(key);
      return proceed();
    });
    expect((await collect(auditRegistry(once, lab.bucket))).map(({ ok }) => ok)).toEqual([true, true, true]);
  });
});

it('audits files that only need restoring as sound, when asked to', async () => {
  const lab = createLab();
  lab.put({ cold: 'cold' });
  await lab.pack();
  lab.store.archive(lab.bucket, 'runs/r1/cold');
  for (const allowArchived of [false, true]) {
    expect(await collect(auditRegistry(lab.engine, lab.bucket, { allowArchived }))).toMatchObject([
      { ok: allowArchived, archived: ['cold'] },
    ]);
  }
});
