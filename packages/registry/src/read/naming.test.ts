import { collect, StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import { through, URI, verify } from '../../../../test/support/packaged.ts';
import { withOverview } from '../share/show-package.ts';
import { withPackage } from './open-package.ts';
import { namedPackage, resolveOwnRevision, resolvePackage } from './resolve.ts';

async function twoPackages() {
  const lab = createLab({ pageSize: 2 });
  const pack = async (folder, text) => {
    lab.put({ 'a.txt': text }, `runs/${folder}/`);
    lab.clock.advance(1);
    return (await lab.pack({ source_prefix: `s3://lab-data/runs/${folder}/` })).top_hash;
  };
  const [old, foreign] = [await pack('r1', 'old'), await pack('r10', 'theirs')];
  await pack('r1', 'new');
  await pack('r10', 'newer');
  return { lab, old, foreign };
}

/** As under KMS, where an ETag says nothing of the content. */
const opaqueEtags = async ({ method }, proceed) => {
  const answer = await proceed();
  if (method !== 'list') return answer;
  return { ...answer, objects: answer.objects.map((object) => ({ ...object, etag: '0'.repeat(32) })) };
};

describe.each([
  ['plain', (_call, proceed) => proceed()],
  ['opaque', opaqueEtags],
])('with %s ETags', (_kind, interceptor) => {
  it('finds an older revision in its own history', async () => {
    const { lab, old } = await twoPackages();
    expect(await resolveOwnRevision(through(lab, interceptor), `${URI}@${old.slice(0, 8)}`)).toEqual({
      registry: 'lab-data',
      name: 'runs/r1',
      topHash: old,
    });
  });

  it("reads another package's hash under that package's name, and refuses it for writing", async () => {
    const { lab, foreign } = await twoPackages();
    const engine = through(lab, interceptor);
    const report = await verify(engine, `${URI}@${foreign}`);
    expect([report.ok, report.uri, warningCodes(report)]).toEqual([
      true,
      `${URI}0@${foreign}`,
      ['OtherPackage'],
    ]);
    await expect(resolveOwnRevision(engine, `${URI}@${foreign}`)).rejects.toMatchObject({
      code: 'NotARevision',
      message: expect.stringContaining('not a revision of runs/r1, but of runs/r10'),
    });
  });
});

it('gives a neutral name to a hash that no pointer holds', async () => {
  const { lab, foreign } = await twoPackages();
  await lab.store.delete(lab.bucket, lab.store.keys(lab.bucket, '.quilt/named_packages/runs/r10/'));
  expect(await resolvePackage(lab.engine, `${URI}@${foreign}`)).toMatchObject({
    name: 'unnamed/revision',
    mistakenName: 'runs/r1',
  });
});

it('takes the name on trust from a reader who may not see pointers', async () => {
  const { lab, old } = await twoPackages();
  const engine = through(lab, async ({ key }, proceed) => {
    if (key.startsWith('.quilt/named_packages/'))
      throw new StoreError('access-denied', lab.bucket, 'Denied.');
    return proceed();
  });
  expect(await withOverview(engine, `${URI}@${old}`, String, async (overview) => overview)).toMatchObject({
    name: 'runs/r1',
    time: null,
    entries: 1,
    warnings: [{ code: 'EditsUnread' }],
  });
});

it.each([
  ['runs/r1', { registry: 'near', name: 'runs/r1' }],
  ['runs/r1@ABCDEF', { registry: 'near', name: 'runs/r1', topHash: 'abcdef' }],
  ['runs/r1:17&path=a/b', { registry: 'near', name: 'runs/r1', tag: '17', path: 'a/b' }],
  [URI, { registry: 'lab-data', name: 'runs/r1' }],
])('reads %s', (text, ref) => {
  expect(namedPackage(text, 's3://near/')).toEqual(ref);
});

describe('globs', () => {
  async function chosen(globs, suffix = '') {
    const lab = createLab();
    lab.put({ 'a.bam': '1', 'qc/a.txt': '22', 'qc/b.bam': '333' });
    await lab.pack();
    const use = async ({ entries, bytes }) => [
      (await collect(entries)).map((entry) => entry.logicalKey),
      bytes,
    ];
    return withPackage(lab.engine, URI + suffix, use, globs);
  }

  it('narrow the entries and their totals, within any path', async () => {
    expect(await chosen({ include: ['*.bam'] })).toEqual([['a.bam', 'qc/b.bam'], 4]);
    expect(await chosen({ exclude: ['*.bam'] }, '&path=qc')).toEqual([['qc/a.txt'], 2]);
  });

  it.each([
    [{ include: ['*.bam', '*.bma'] }, 'matches --include "*.bma".'],
    [{ exclude: ['secret/'] }, 'matches --exclude "secret/".'],
    [{ include: ['*.txt'], exclude: ['qc/'] }, 'is left by'],
  ])('refuse %j', async (globs, words) => {
    await expect(chosen(globs)).rejects.toMatchObject({
      code: 'NoSuchPath',
      message: expect.stringContaining(words),
    });
  });
});
