import { randomBytes } from 'node:crypto';
import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  CreateBucketCommand,
  DeleteBucketCommand,
  DeleteObjectCommand,
  HeadObjectCommand,
  ListObjectVersionsCommand,
} from '@aws-sdk/client-s3';
import { parsePhysicalKey } from '@baler/manifest';
import { afterAll, expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { docPage, firstBlock } from '../support/doc-pages.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { startInterop } from './fixture.ts';

const { minio, quilt3, upload, stop } = await startInterop(['versioned-a', 'versioned-b', 'plain']);
afterAll(stop);

const { client, env } = minio;
const json = async (...args) => (await runCli([...args, '--json'], { env })).json();
const LARGE = randomBytes(17 * 1024 ** 2);

async function results() {
  const cwd = await temporaryDir();
  await mkdir(join(cwd, 'results', 'work'), { recursive: true });
  const files = { 'counts.tsv': 'gene\t1\n', empty: '', 'ä b+%.txt': 'odd', 'work/tmp': 'x' };
  for (const [name, text] of Object.entries(files)) await writeFile(join(cwd, 'results', name), text);
  await writeFile(join(cwd, 'elsewhere.bam'), LARGE);
  await symlink('../elsewhere.bam', join(cwd, 'results', 'reads.bam'));
  return cwd;
}

const erase = (Bucket, Key, VersionId) => client.send(new DeleteObjectCommand({ Bucket, Key, VersionId }));

async function deleteBucket(Bucket) {
  const { Versions = [], DeleteMarkers = [] } = await client.send(new ListObjectVersionsCommand({ Bucket }));
  for (const { Key, VersionId } of [...Versions, ...DeleteMarkers]) await erase(Bucket, Key, VersionId);
  await client.send(new DeleteBucketCommand({ Bucket }));
}

it('takes a result from a disk to a citation, by the page as written', async () => {
  await minio.createBucket('lab-staging', { versioned: true });
  await client.send(new CreateBucketCommand({ Bucket: 'lab-curated', ObjectLockEnabledForBucket: true }));
  const cwd = await results();
  const blocks = commandBlocks(docPage('guides/publish')).map(({ commands }) => commands);
  const [push, copy, tag, cite] = ['push', 'copy', 'tag', 'cite'].map((name) =>
    blocks.find((block) => block.includes(`baler ${name} `)),
  );
  const lift = firstBlock('editing', 'sh');
  const run = async (commands, variables = {}) => {
    const done = await runAsWritten(commands, cwd, { ...env, ...variables });
    expect(done.code, done.stderr).toBe(0);
    return done;
  };

  await run(push);
  const staged = { registry: 'lab-staging', name: 'rnaseq/r1' };
  const [pushed] = Object.values(await quilt3.listRevisions(staged));
  const source = 's3://lab-staging/runs/r1/';
  expect(pushed).toBe(await quilt3.build({ registry: 'versioned-a', name: 'by/quilt3', source }));

  await run(`echo '# Notes' > n.md; baler edit rnaseq/r1 --registry lab-staging --add README.md=n.md`);
  const { topHash } = await quilt3.browse(staged);
  await run(copy);
  await deleteBucket('lab-staging');
  expect((await run(tag)).stdout).toContain(`${topHash}  held  paper-2026`);

  const curated = { registry: 'lab-curated', name: 'rnaseq/r1' };
  const { entries, topHash: promoted } = await quilt3.browse(curated);
  expect(promoted).toBe(topHash);
  const pins = entries.map(({ physicalKey }) => parsePhysicalKey(physicalKey));
  const manifests = { Bucket: 'lab-curated', Prefix: `.quilt/packages/${topHash}` };
  const [manifest] = (await client.send(new ListObjectVersionsCommand(manifests))).Versions;
  expect(pins).toHaveLength(5);
  for (const { key, versionId } of [...pins, { key: manifest.Key, versionId: manifest.VersionId }])
    await expect(erase('lab-curated', key, versionId)).rejects.toThrow(/WORM/);
  expect((await json('rm', 'rnaseq/r1', '--registry', 'lab-curated', '-y')).error.code).toBe(
    'RevisionTagged',
  );

  expect((await run(cite)).stdout).toContain(`version = {${topHash}}`);
  const unzip = `python3 -m zipfile -e deposit.zip out; cat out/*/bag-info.txt out/*/quilt-package-${topHash}.json`;
  expect((await run(unzip)).stdout).toMatch(/Source-Organization: Sequencing Core.*"status": "approved"/s);

  const installed = await quilt3.install(curated);
  expect(await quilt3.verify(curated, installed)).toBe(true);
  expect((await readFile(join(installed, 'reads.bam'))).equals(LARGE)).toBe(true);
  expect(await readFile(join(installed, 'README.md'), 'utf8')).toBe('# Notes\n');

  await run('baler tag add rnaseq/r1 second --registry lab-curated --hold');
  const counts = pins.find(({ key }) => key.endsWith('counts.tsv'));
  expect((await run(lift, { VERSION: counts.versionId })).stderr).toContain('HoldsRemain');
  const audit = await runCli(['audit', 's3://lab-curated'], { env });
  expect(audit).toMatchObject({ code: 1, stdout: expect.stringMatching(/unheld.*counts\.tsv/s) });
  await erase('lab-curated', counts.key, counts.versionId);

  await run('baler tag rm rnaseq/r1 second --registry lab-curated');
  const purge = await runCli(['rm', 'rnaseq/r1', '--registry', 'lab-curated', '--purge', '--yes'], { env });
  expect(purge).toMatchObject({ code: 1, stdout: expect.stringMatching(`${topHash}.*legal hold`) });
});

it('reads nothing back after a push, sends nothing twice, and leaves S3 with the hashes', async () => {
  const directory = join(await results(), 'results');
  const push = () => json('push', directory, 's3://versioned-a/again/r1');
  const first = await push();
  expect(first).toMatchObject({ status: 'created', bytes_read: 0, bytes_written: first.bytes });
  expect(await push()).toMatchObject({ status: 'unchanged', bytes_read: 0, bytes_written: 0 });

  const byQuilt3 = { registry: 'versioned-b', name: 'again/r1' };
  expect(await quilt3.build({ ...byQuilt3, source: 's3://versioned-a/again/r1/' })).toBe(first.top_hash);
  const { hash } = (await quilt3.browse(byQuilt3)).entries.find(({ size }) => size === LARGE.length);
  const large = { Bucket: 'versioned-a', Key: 'again/r1/reads.bam', ChecksumMode: 'ENABLED' };
  expect((await client.send(new HeadObjectCommand(large))).ChecksumSHA256).toBe(`${hash.value}-3`);
});

it('copies the pinned version of a file that has been overwritten since', async () => {
  await upload(
    'versioned-a',
    'old/r1/',
    new Map([
      ['big', LARGE],
      ['small', Buffer.from('first')],
    ]),
  );
  const { top_hash } = await json('pack', 's3://versioned-a/old/r1');
  await upload(
    'versioned-a',
    'old/r1/',
    new Map([
      ['big', Buffer.from('x')],
      ['small', Buffer.from('later')],
    ]),
  );
  const flags = ['--registry', 'versioned-a', '--with-data', 's3://plain/kept/'];
  const copy = () => json('copy', 'old/r1', 's3://plain', ...flags);

  expect(await copy()).toMatchObject({
    top_hash,
    bytes_read: 0,
    bytes_copied: LARGE.length + 5,
    warnings: [{ code: 'UnversionedBucket' }],
  });
  expect(await copy()).toMatchObject({ status: 'unchanged', bytes_read: 0, bytes_copied: 0 });
  const target = { registry: 'plain', name: 'old/r1' };
  expect(await quilt3.verify(target, await quilt3.install(target))).toBe(true);
});
