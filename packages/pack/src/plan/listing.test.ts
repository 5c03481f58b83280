import { describe, expect, it } from 'vitest';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import vectors from '../../../../test/vectors/tophash.json' with { type: 'json' };
import { parseRequest } from '../request/parse-request.ts';
import { previewPackage } from '../rounds/preview-package.ts';

const requestable = vectors.cases.filter(
  (vector) =>
    !vector.id.startsWith('workflow-') &&
    vector.entries.every(({ hash }) => hash.type === 'sha2-256-chunked'),
);

describe("a folder gives quilt3's top hash", () => {
  it.each(requestable)('$id', async (vector) => {
    const lab = createLab({ pageSize: 2, runRows: 3 });
    lab.put(Object.fromEntries(vector.entries.map((entry) => [entry.logical_key, entry.text])));
    const result = await lab.pack(
      `{"source_prefix": "s3://lab-data/runs/r1/", "allow_empty": true,
        "metadata": ${vector.metadata_json}, "commit_message": ${JSON.stringify(vector.message)}}`,
    );
    expect(result.top_hash).toBe(vector.expect.top_hash);
    expect(lab.latest()).toBe(vector.expect.top_hash);
  });
});

describe('which objects become entries', () => {
  it('takes current versions, pins them, and leaves out deleted files and sibling folders', async () => {
    const lab = createLab();
    lab.put({ 'a b.txt': 'old', gone: 'x' });
    const { versionId } = lab.store.put(lab.bucket, 'runs/r1/a b.txt', 'new');
    lab.store.remove(lab.bucket, 'runs/r1/gone');
    lab.put({ other: 'x' }, 'runs/r10/');
    const result = await lab.pack();
    expect(result).toMatchObject({ status: 'created', name: 'runs/r1', entries: 1, bytes: 3, warnings: [] });
    expect(lab.entries(result.top_hash)[0].physical_keys).toEqual([
      `s3://lab-data/runs/r1/a%20b.txt?versionId=${versionId}`,
    ]);
  });

  it('drops folder markers before checking keys, and warns of one that holds bytes', async () => {
    const lab = createLab();
    lab.put({ '': '', 'Config/': '', 'results/./': '', 'odd/': 'bytes', 'a.txt': 'a' });
    const result = await lab.pack();
    expect(lab.logicalKeys(result.top_hash)).toEqual(['a.txt']);
    expect(result.warnings).toEqual([
      { code: 'SkippedKeys', message: expect.stringContaining('runs/r1/odd/') },
    ]);
  });

  it('keeps keys byte for byte, in manifest order, and warns of lookalikes', async () => {
    const lab = createLab();
    const keys = ['S1/x', 'S1.bam', 'e\u0301', 'file%0A1.txt', 'line\nfeed', '\u00e9'];
    lab.put(Object.fromEntries(keys.map((key) => [key, key])));
    const result = await lab.pack();
    expect(lab.logicalKeys(result.top_hash)).toEqual(keys);
    expect(warningCodes(result)).toEqual(['LookalikeKeys']);
  });

  it('applies globs before checking keys', async () => {
    const lab = createLab();
    lab.put({ 'keep/.a': 'a', 'work/a//b': 'b' });
    expect(lab.logicalKeys((await lab.pack({ exclude: ['work/**'] })).top_hash)).toEqual(['keep/.a']);
  });

  it("leaves the registry out of a bucket's root, without paging through it", async () => {
    const lab = createLab({ pageSize: 2 });
    lab.put({ '.a': 'a', '.quilt0': 'b', z: 'c', 'deep/.quilt/x': 'd' }, '');
    lab.put(Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`${n}`, 'x'])), '.quilt/other/');
    let pages = 0;
    const first = await lab.pack({ source_prefix: 's3://lab-data/' });
    const again = await lab.pack(
      { source_prefix: 's3://lab-data/' },
      {
        through: (call, proceed) => {
          if (call.method === 'list' && call.key === '') pages += 1;
          return proceed();
        },
      },
    );
    expect(lab.logicalKeys(first.top_hash)).toEqual(['.a', '.quilt0', 'deep/.quilt/x', 'z']);
    expect(again.status).toBe('unchanged');
    expect(pages).toBeLessThan(5);
  });

  it('writes only under .quilt/ of another registry', async () => {
    const lab = createLab();
    lab.store.createBucket('registry');
    lab.put({ a: 'a' });
    const result = await lab.pack({ registry: 's3://registry/' });
    expect(lab.store.keys(lab.bucket)).toEqual(['runs/r1/a']);
    expect(lab.store.text('registry', '.quilt/named_packages/runs/r1/latest')).toBe(result.top_hash);
    expect(lab.store.keys('registry')).toEqual(lab.store.keys('registry', '.quilt/'));
  });

  it('packages a folder with "#" in its name, never its parent', async () => {
    const lab = createLab();
    lab.put({ 'Plate #3/a': 'a', 'other/b': 'b' }, 'runs/');
    const result = await lab.pack({ source_prefix: 's3://lab-data/runs/Plate #3/' });
    expect(lab.logicalKeys(result.top_hash)).toEqual(['a']);
  });

  it('takes a prefix with no final slash as its parent, and says so', async () => {
    const lab = createLab();
    lab.put({ a: 'a' });
    const result = await lab.pack({ source_prefix: 's3://lab-data/runs/r1' });
    expect(lab.logicalKeys(result.top_hash)).toEqual(['r1/a']);
    expect(warningCodes(result)).toEqual(['PrefixWidened']);
  });
});

describe.each([1, 1000])('bad keys, with %i objects a page', (pageSize) => {
  const files = { 'a//b': '1', 'a/../b': '2', good: '3', x: '4', 'x.txt': '5', 'x/y': '6' };

  it('are all named, and leave no pointer', async () => {
    const lab = createLab({ pageSize });
    lab.put(files);
    const { error, bytes_read } = await lab.fail();
    expect(error.code).toBe('BadKeys');
    for (const key of ['"a//b"', '"a/../b"', '"x"', '"x/y"', 'on_bad_key'])
      expect(error.message).toContain(key);
    expect(bytes_read).toBe(0);
    expect(lab.store.keys(lab.bucket, '.quilt/named_packages/')).toEqual([]);
  });

  it('are left out on request', async () => {
    const lab = createLab({ pageSize });
    lab.put(files);
    const result = await lab.pack({ on_bad_key: 'skip' });
    expect(lab.logicalKeys(result.top_hash)).toEqual(['good', 'x/y', 'x.txt']);
    expect(result).toMatchObject({ entries: 3, bytes: 3, warnings: [{ code: 'SkippedKeys' }] });
  });

  it('leave no pointer when they come last', async () => {
    const lab = createLab({ pageSize });
    lab.put({ a: 'a', b: 'b', 'z//z': 'z' });
    expect((await lab.fail()).error.code).toBe('BadKeys');
    expect(lab.store.keys(lab.bucket, '.quilt/named_packages/')).toEqual([]);
  });
});

describe('a folder with nothing to package', () => {
  it.each([
    ['only folder markers', { source_prefix: 's3://lab-data/markers/' }, 'upload has finished'],
    ['a doubled slash', { source_prefix: 's3://lab-data/out//' }, 'Did you mean "s3://lab-data/out/"'],
    ['a typo', { source_prefix: 's3://lab-data/otu/' }, 'Did you mean "s3://lab-data/out/"'],
    ['another letter case', { source_prefix: 's3://lab-data/OUT/' }, 'Did you mean "s3://lab-data/out/"'],
    [
      'globs that match nothing',
      { source_prefix: 's3://lab-data/out/', include: ['*.bam'] },
      'check the globs',
    ],
    ['the registry', { source_prefix: 's3://lab-data/.quilt/' }, 'never packaged'],
  ])('%s', async (_case, request, advice) => {
    const lab = createLab();
    lab.put({ 'markers/': '', 'markers/a/': '', 'out/a': 'a', '.quilt/x': 'x' }, '');
    expect((await lab.fail(request)).error).toEqual({
      code: 'EmptyFolder',
      message: expect.stringContaining(advice),
    });
  });
});

describe('buckets', () => {
  it('names one that does not exist, as source or as registry', async () => {
    const lab = createLab();
    lab.put({ a: 'a' });
    for (const request of [
      { source_prefix: 's3://nowhere/a/', registry: 'lab-data' },
      { registry: 'nowhere' },
    ]) {
      expect((await lab.fail(request)).error).toEqual({
        code: 'NoSuchBucket',
        message: expect.stringContaining('nowhere'),
      });
    }
  });

  it('never takes a refusal for an empty folder', async () => {
    const lab = createLab();
    lab.store.deny(lab.bucket);
    expect((await lab.fail({ allow_empty: true })).error.code).toBe('AccessDenied');
  });

  it('sees a same-size overwrite without versioning, and warns that revisions can decay', async () => {
    const lab = createLab({ versioned: false });
    lab.put({ a: 'one' });
    await lab.pack();
    lab.put({ a: 'two' });
    const second = await lab.pack();
    expect(lab.history()).toHaveLength(2);
    expect(warningCodes(second)).toEqual(['UnversionedBucket']);
    expect(lab.entries(second.top_hash)[0].physical_keys).toEqual(['s3://lab-data/runs/r1/a?versionId=null']);
  });
});

describe('a dry run', () => {
  it('reports what a job would do and writes nothing', async () => {
    const lab = createLab();
    lab.put({ a: 'a' });
    await lab.pack();
    lab.put({ A: 'four' });
    const stored = lab.store.keys(lab.bucket);
    const preview = await previewPackage(
      parseRequest('{"source_prefix": "s3://lab-data/runs/r1/"}'),
      lab.engine,
    );
    expect(preview).toMatchObject({
      status: 'dry-run',
      name: 'runs/r1',
      entries: 2,
      bytes: 5,
      bytes_to_read: 4,
    });
    expect(warningCodes(preview)).toEqual(['LookalikeKeys']);
    expect(lab.store.keys(lab.bucket)).toEqual(stored);
  });
});

it('packages a folder at the ceiling on entries, and refuses one file more', async () => {
  const lab = createLab({ pageSize: 2, tuning: { maxEntries: 3 } });
  lab.put({ a: 'x', b: 'x', c: 'x' });
  const { top_hash } = await lab.pack();
  lab.put({ d: 'x' });
  const { error } = await lab.fail();
  expect(error).toMatchObject({ code: 'LimitExceeded', message: expect.stringContaining('over 3 files') });
  expect(lab.history()).toEqual([top_hash]);
  expect(await lab.pack({ exclude: ['a'] })).toMatchObject({ status: 'created', entries: 3 });
});
