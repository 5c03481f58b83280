import { expect, it, onTestFinished } from 'vitest';
import { runCli, startCli, startLocal } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const RUNS = ['r1', 'r2', 'r3'];
const files = (from: number) =>
  Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`${from + index}.dat`, 'x']));

it('gives each watched run one complete revision, though it is killed in the middle', async () => {
  const data = await temporaryDir();
  const first = await startLocal(['--data', data]);
  onTestFinished(() => first.stop('SIGKILL'));
  const uri = `s3://${first.bucket}/runs/`;
  const flags = ['--quiet', '1', '--sentinel', 'CopyComplete.txt', '--ignore', '*.tmp', '--json'];
  expect((await runCli(['watch', 'add', uri, ...flags], first)).json()).toMatchObject({
    prefix: uri,
    depth: 2,
  });
  const before = bucketAt(first.endpoint, first.bucket);
  await Promise.all(RUNS.map((run) => before.put(`runs/${run}/`, files(0))));
  await before.put('runs/r1/', files(20));
  await before.put('runs/r1/', { 'CopyComplete.txt': '' });
  await first.stop('SIGKILL');

  const local = await startLocal(['--data', data]);
  onTestFinished(() => local.stop('SIGKILL'));
  const bucket = bucketAt(local.endpoint, local.bucket);
  await bucket.put('runs/r2/', { ...files(20), 'x.tmp': 'x' });
  await bucket.put('runs/r2/', { 'CopyComplete.txt': '' });
  for (const run of ['r1', 'r2']) {
    await local.waitFor('stderr', new RegExp(`#package=runs/${run}@`));
    expect(await bucket.keys(`.quilt/named_packages/runs/${run}/`)).toHaveLength(2);
    expect(
      (await runCli(['ls', `quilt+s3://${local.bucket}#package=runs/${run}`, '--json'], local)).json(),
    ).toHaveLength(41);
  }
  const [watch] = (await runCli(['watch', 'ls', '--json'], local)).json();
  expect(watch.pending).toContainEqual(expect.objectContaining({ folder: `${uri}r3/` }));

  expect((await runCli(['watch', 'rm', uri], local)).code).toBe(0);
  const queued = await runCli(['backfill', uri, '--depth', '2', '--json'], local);
  expect(queued.json()).toEqual([
    {
      source_prefix: `${uri}r3/`,
      name: 'runs/r3',
      entries: 20,
      bytes: 20,
      bytes_by_storage_class: { STANDARD: 20 },
      job_id: expect.any(String),
    },
  ]);
  await local.waitFor('stderr', /#package=runs\/r3@/);

  const pack = startCli(['pack', `${uri}r3`, '--wait-for', 'late', '--json'], local);
  onTestFinished(() => pack.stop('SIGKILL'));
  await pack.waitFor('stderr', /Waiting for "late"/);
  await bucket.put('runs/r3/', { late: 'x' });
  expect((await pack.finished).json()).toMatchObject({ status: 'created', entries: 21 });
}, 120_000);

it('says so when a watch would take its whole prefix for one folder', async () => {
  const local = await startLocal();
  onTestFinished(() => local.stop('SIGKILL'));
  const add = async (prefix) => (await runCli(['watch', 'add', `s3://lab-data/${prefix}`], local)).stdout;
  expect(await add('instruments/novaseq/')).toContain('the whole prefix as one folder');
  expect(await add('runs/')).toContain('each folder at depth 2');
});

it.each([
  [['watch', 'add', '--quiet', '5m'], 'from 0 to 604800'],
  [['watch', 'add', '--max-wait', '0'], 'from 1 to 604800'],
  [['watch', 'add', '--depth', '0'], 'from 1 to 32'],
  [['backfill', '--depth', 'two'], 'from 1 to 32'],
])('refuses %j with the range that the flag takes', async (args, range) => {
  const { code, stderr } = await runCli([...args, 's3://lab-data/runs/']);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(range) });
});
