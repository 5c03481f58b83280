import { ListObjectVersionsCommand } from '@aws-sdk/client-s3';
import { collect } from '@baler/store';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import * as baler from '../../index.ts';
import { runCli, startLocal } from '../support/cli.ts';
import { createBucket } from '../support/s3-client.ts';
import { bucketAt } from './bucket.ts';
import { startLibraryEmulator } from './library-emulator.ts';

const INDEX = '.quilt/baler/index/';
const { endpoint, env, client } = await startLibraryEmulator();

async function packaged(bucket: string, run: string, fields = {}) {
  await bucketAt(endpoint, bucket).put(`runs/${run}/`, { 'S1.bam': run, 'log.txt': '' });
  return baler.pack({ source_prefix: `s3://${bucket}/runs/${run}/`, ...fields });
}

let liver: baler.JobResult;
beforeAll(async () => {
  for (const name of ['searched', 'purged', 'damaged']) await createBucket(client, name, { versioned: true });
  liver = await packaged('searched', 'r1', {
    metadata: { tissue: 'Liver' },
    commit_message: 'Bell\u0007\nMore',
  });
  await packaged('searched', 'r2');
});

it('finds with no index, says how to make one, and then says nothing', async () => {
  const find = (...flags) => runCli(['find', 's3://searched', 'LIVER', '--file', '*.bam', ...flags], { env });
  const slow = await find('--json');
  expect(slow.json()).toMatchObject([
    { name: 'runs/r1', top_hash: liver.top_hash, uri: liver.uri, files: ['S1.bam'] },
  ]);
  expect(slow.stderr).toContain('baler index s3://searched');
  expect(await bucketAt(endpoint, 'searched').keys(INDEX)).toEqual([]);

  const indexed = await runCli(['index', '--json'], { env: { ...env, BALER_REGISTRY: 'searched' } });
  expect(indexed.json()).toMatchObject({ status: 'updated', manifests: 2, entries: 4 });
  const fast = await find();
  expect(fast.stdout).toMatch(/^[\da-f]+ {2}\S+Z {2}runs\/r1 {2}Bell\\u0007\n {2}S1.bam\n$/);
  expect(fast.stderr).toBe('');
  expect(await collect(baler.find('searched', { text: 'LIVER', file: '*.bam' }))).toEqual(slow.json());
  expect(await baler.index('s3://searched')).toMatchObject({ status: 'unchanged' });
});

it('takes the registry from a flag, and tells no match from a failure', async () => {
  const [one, none, wrong, missing] = await Promise.all(
    [
      ['liver', '--registry', 'searched', '--uris'],
      ['s3://searched', 'spleen', '--json'],
      ['s3://searched', '--since', 'yesterday'],
      ['s3://no-such-bucket'],
    ].map((args) => runCli(['find', ...args], { env })),
  );
  expect(one.stdout).toBe(`${liver.uri}\n`);
  expect([none.code, none.json()]).toEqual([0, []]);
  expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining('Write it as 2026-06') });
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('no-such-bucket') });
});

it('does not say that nothing matches while a revision cannot be read', async () => {
  const { top_hash } = await packaged('damaged', 'r1');
  await bucketAt(endpoint, 'damaged').put('.quilt/packages/', { [top_hash]: 'cut' });
  const run = await runCli(['find', 's3://damaged', '--pins', 's3://damaged/runs/r1/'], { env });
  expect(run).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(top_hash) });
});

it('leaves no version of the index after a purge', async () => {
  await packaged('purged', 'r1', { metadata: { token: 'secret' } });
  await packaged('purged', 'r2');
  await baler.index('purged');
  await baler.remove('quilt+s3://purged#package=runs/r1', { purge: true });
  const left = await client.send(new ListObjectVersionsCommand({ Bucket: 'purged', Prefix: INDEX }));
  expect(left.Versions ?? []).toEqual([]);
  expect(await collect(baler.find('purged'))).toMatchObject([{ name: 'runs/r2' }]);
});

it('is kept fresh by a local stack', async () => {
  const local = await startLocal();
  onTestFinished(() => local.stop());
  const bucket = bucketAt(local.env.AWS_ENDPOINT_URL, 'lab-data');
  const indexedManifests = async () =>
    JSON.parse((await bucket.text(`${INDEX}record/index.json`)) ?? '{}').segments?.[0]?.manifests.rows;
  for (const count of [1, 2]) {
    await bucket.put(`runs/r${count}/`, { 'a.txt': `${count}` });
    await runCli(['send', `s3://lab-data/runs/r${count}`, '--wait'], { env: local.env });
    await expect.poll(indexedManifests, { timeout: 60_000 }).toBe(count);
  }
});
