import { expect, it } from 'vitest';
import { before } from '../../../../test/support/intercept.ts';
import { warningCodes } from '../../../../test/support/lab.ts';
import { createWatchedStack } from '../../../../test/support/watched-stack.ts';
import { addRecipe } from '../stack/stored-recipes.ts';
import { listWatches } from '../stack/stored-watches.ts';
import { changeWatch, removeWatch } from './change-watch.ts';
import { sweepWindows } from './sweep-windows.ts';

const PREFIX = 's3://lab-data/runs/';

async function waitingOn(settings: object, ...keys: string[]) {
  const lab = createWatchedStack();
  await lab.watch(settings);
  for (const key of keys) lab.upload(key);
  await lab.fold();
  return lab;
}

it('keeps the waiting folders, and judges them by the new settings', async () => {
  const lab = await waitingOn({ quiet_seconds: 3600 }, 'runs/r1/a', 'runs/r1/b.tmp');
  await changeWatch(lab.stack, PREFIX, { quiet_seconds: 60, ignore: ['*.tmp'] });
  await lab.after(60);
  expect(lab.logicalKeys(lab.latest())).toEqual(['a']);
});

it.each([
  ['corrected', { sentinel: 'done' }, []],
  ['removed', {}, ['sentinel']],
])('wakes a folder whose sentinel is %s', async (_case, changes, unset) => {
  const lab = await waitingOn({ sentinel: 'dnoe' }, 'runs/r1/done');
  await lab.after(300);
  await changeWatch(lab.stack, PREFIX, changes, unset);
  await lab.after(1);
  expect(lab.announced()).toEqual(['runs/r1/']);
});

it('wakes one that a sweep parks by the old settings', async () => {
  const lab = await waitingOn({ sentinel: 'dnoe' }, 'runs/r1/done');
  lab.clock.advance(300);
  const correct = () => changeWatch(lab.stack, PREFIX, { sentinel: 'done' });
  await sweepWindows(lab.connect(before(({ key }) => key.startsWith('parked/'), correct)));
  await lab.after(1);
  expect(lab.announced()).toEqual(['runs/r1/']);
});

it.each([
  [2, 3, ['runs/p/s1/', 'runs/p/s2/']],
  [3, 2, ['runs/p/']],
])('moves waiting files from depth %i to their folders at %i', async (from, depth, folders) => {
  const lab = await waitingOn({ depth: from }, 'runs/p/s1/a', 'runs/p/s2/a');
  await changeWatch(lab.stack, PREFIX, { depth });
  await lab.after(300);
  await lab.after(1);
  expect([lab.announced().sort(), lab.pendingMarkers()]).toEqual([folders, []]);
});

it('takes both of two changes that are made at once, and neither a bad one nor a new prefix', async () => {
  const lab = await waitingOn({ defaults: { workflow: '' } });
  const theirs = () => changeWatch(lab.stack, PREFIX, { ignore: ['secret'] });
  const slow = lab.connect(before(({ method }) => method === 'write', theirs));
  await changeWatch(slow, PREFIX, { prefix: 's3://lab-data/', defaults: { allow_empty: true } });
  await expect(changeWatch(lab.stack, PREFIX, { max_wait_seconds: 1 })).rejects.toThrow('shorter than');
  await expect(changeWatch(lab.stack, PREFIX, {}, ['sentinal'])).rejects.toThrow('Did you mean "sentinel"?');
  expect(await listWatches(lab.stack)).toMatchObject([
    { prefix: PREFIX, ignore: ['secret'], defaults: { workflow: '', allow_empty: true } },
  ]);
});

it('adds to what it ignores, unless that is unset too', async () => {
  const lab = await waitingOn({ ignore: ['secret'] });
  const ignored = async (ignore, unset) => (await changeWatch(lab.stack, PREFIX, { ignore }, unset)).ignore;
  expect(await ignored(['*.tmp', 'secret'], [])).toEqual(['secret', '*.tmp']);
  expect(await ignored(['*.log'], ['ignore'])).toEqual(['*.log']);
});

it('names the folders that a removal drops', async () => {
  const lab = await waitingOn({ sentinel: 'done' }, 'runs/parked/a');
  await lab.watch({ prefix: 's3://lab-data/other/' });
  await lab.after(300);
  for (const key of ['runs/busy/a', 'other/r1/a']) lab.upload(key);
  await lab.fold();
  expect((await removeWatch(lab.stack, PREFIX)).dropped).toEqual([`${PREFIX}busy/`, `${PREFIX}parked/`]);
});

it('says when a depth would merge runs', async () => {
  const lab = createWatchedStack();
  await addRecipe(lab.stack, {
    pattern: 's3://lab-data/raw/{project}/{sample}/',
    name: '{project}/{sample}',
  });
  const added = [
    await lab.watch({ prefix: 's3://lab-data/seq/novaseq/' }),
    await lab.watch({ prefix: 's3://lab-data/raw/' }),
  ];
  for (const { warnings } of added)
    expect(warnings).toEqual([
      { code: 'MergedFolders', message: expect.stringContaining('set the depth to 3') },
    ]);
  for (const { prefix } of added)
    expect(warningCodes(await changeWatch(lab.stack, prefix, { depth: 3 }))).toEqual([]);
});
