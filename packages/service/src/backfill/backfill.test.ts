import { collect } from '@baler/store';
import { expect, it } from 'vitest';
import { createWatchedStack } from '../../../../test/support/watched-stack.ts';
import { type BackfillOptions, backfill } from './backfill.ts';

function withFolders(files: Record<string, string>) {
  const lab = createWatchedStack({}, { pageSize: 2 });
  lab.put(files, '');
  async function run(options: Partial<BackfillOptions> = {}, stack = lab.stack) {
    const root = { bucket: lab.bucket, prefix: '' };
    const items = await collect(
      backfill(stack, { root, by: 2, fields: new Map(), dryRun: false, jobsPerSecond: 5, ...options }),
    );
    await lab.drain();
    return items;
  }
  return { ...lab, run };
}

it('queues each folder that has no package, once', async () => {
  const lab = withFolders({
    'runs/r1/a': 'a',
    'runs/50% #2/a': 'abc',
    'runs/50% #2/b/c': 'de',
    'runs/empty/': '',
    'runs/notes': 'n',
  });
  await lab.pack();
  const found = [
    {
      source_prefix: 's3://lab-data/runs/50%25 #2/',
      name: 'runs/50---2',
      entries: 2,
      bytes: 5,
      bytes_by_storage_class: { STANDARD: 5 },
    },
  ];
  expect(await lab.run({ dryRun: true })).toEqual(found);
  expect(lab.history('runs/50---2')).toEqual([]);
  expect(await lab.run()).toEqual([{ ...found[0], job_id: expect.any(String) }]);
  expect(await lab.run()).toEqual([]);
  expect(lab.history('runs/50---2').map(lab.logicalKeys)).toEqual([['a', 'b/c']]);
});

it('gives the bytes of each storage class, and warns of the folders whose hashing wakes objects', async () => {
  const lab = withFolders({ 'runs/cold/a': 'a', 'runs/warm/a': 'a' });
  for (const key of ['runs/cold/b', 'runs/cold/b.tmp', 'runs/warm/b.tmp'])
    lab.store.put(lab.bucket, key, 'four', { storageClass: 'INTELLIGENT_TIERING' });
  const items = await lab.run({ dryRun: true, fields: new Map([['exclude', ['*.tmp']]]) });
  expect(items.map((item) => [item.bytes_by_storage_class, item.warnings?.map(({ code }) => code)])).toEqual([
    [{ STANDARD: 1, INTELLIGENT_TIERING: 4 }, ['WakesTieredObjects']],
    [{ STANDARD: 1 }, undefined],
  ]);
});

it('never gives two folders one history, and goes on reporting the one that is left out', async () => {
  const lab = withFolders({ 'x/v1-2/a': 'one', 'x/v1.2/a': 'two' });
  const leftOut = {
    source_prefix: 's3://lab-data/x/v1.2/',
    name: 'x/v1-2',
    entries: 1,
    bytes: 3,
    bytes_by_storage_class: { STANDARD: 3 },
    collides_with: 's3://lab-data/x/v1-2/',
  };
  expect((await lab.run())[1]).toEqual(leftOut);
  expect(await lab.run()).toEqual([leftOut]);
  expect(lab.history('x/v1-2')).toHaveLength(1);
});

it('finds a folder in the history of a shared name, with no head record', async () => {
  const lab = withFolders({ 'x/v1-2/a': 'one', 'x/v1.2/a': 'two', 'x/v1 2/a': 'three' });
  for (const folder of ['v1-2', 'v1.2']) await lab.pack({ source_prefix: `s3://lab-data/x/${folder}/` });
  lab.store.remove(lab.bucket, '.quilt/baler/heads/x/v1-2.json');
  expect(await lab.run()).toMatchObject([
    { source_prefix: 's3://lab-data/x/v1 2/', collides_with: 'quilt+s3://lab-data#package=x/v1-2' },
  ]);
});

it('finds folders by their crate, at any depth', async () => {
  const lab = withFolders({
    'a/b/c/ro-crate-metadata.json': '{}',
    'a/d/old-ro-crate-metadata.json': '{}',
    'e/f/ro-crate-metadata.json': '{}',
  });
  expect((await lab.run({ by: 'crate' })).map(({ name }) => name)).toEqual(['a_b/c', 'e/f']);
  expect(await lab.run({ by: 'crate' })).toEqual([]);
});

it("keeps to a watch's sentinel and ignore globs, beside the caller's fields", async () => {
  const lab = withFolders({ 'runs/r1/done': '', 'runs/r1/a.tmp': '', 'runs/r1/b.log': '', 'runs/r2/a': '' });
  await lab.watch({ sentinel: 'done', ignore: ['*.tmp'] });
  const items = await lab.run({ fields: new Map([['exclude', ['*.log']]]) });
  expect(items).toMatchObject([{ entries: 1 }, { missing_sentinel: 'done' }]);
  expect([lab.logicalKeys(lab.latest()), lab.history('runs/r2')]).toEqual([['done'], []]);
});

it('queues no faster than its rate', async () => {
  const lab = withFolders({ 'runs/r1/a': '', 'runs/r2/a': '', 'runs/r3/a': '' });
  const clock = { ...lab.clock, sleep: async (ms: number) => lab.clock.advance(ms / 1000) };
  const items = await lab.run({ jobsPerSecond: 0.5 }, { ...lab.stack, clock });
  const jobs = await Promise.all(items.map(({ job_id = '' }) => lab.job(job_id)));
  expect(jobs.map((job) => job?.created_at.slice(17, 19))).toEqual(['00', '02', '04']);
});
