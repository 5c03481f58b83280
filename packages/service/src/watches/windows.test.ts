import { StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { before, type Interceptor } from '../../../../test/support/intercept.ts';
import type { LabOptions } from '../../../../test/support/lab.ts';
import { sample } from '../../../../test/support/samples.ts';
import { createWatchedStack } from '../../../../test/support/watched-stack.ts';
import { listJobs } from '../jobs/list-jobs.ts';
import { sweep } from '../sweeper/sweep.ts';
import { catchUp } from './catch-up.ts';
import { removeWatch } from './change-watch.ts';
import { pendingFolders } from './pending-folders.ts';

async function watching(settings: object = {}, options: LabOptions = {}) {
  const lab = createWatchedStack({}, options);
  const added = await lab.watch(settings);
  const revisions = (name = 'runs/r1') => lab.history(name).map(lab.logicalKeys);
  const pending = async () => (await pendingFolders(lab.stack, 10)).folders;
  return { ...lab, added, revisions, pending };
}

const isRecordWrite = ({ method, key }: { method: string; key: string }) =>
  method === 'write' && key.startsWith('windows/');

describe('when a folder is ready', () => {
  it('is after the quiet time, and again after a late file', async () => {
    const lab = await watching();
    lab.upload('runs/r1/a');
    await lab.after(299);
    lab.upload('runs/r1/sub/b');
    await lab.after(299);
    expect(await lab.pending()).toMatchObject([
      { folder: 's3://lab-data/runs/r1/', waiting_for: 'quiet', due_at: '2026-01-01T00:09:59.000Z' },
    ]);
    await lab.after(1);
    expect(lab.events[0]).toEqual({
      source: 'baler',
      detailType: 'package-objects-ready',
      detail: { version: '0.1', bucket: 'lab-data', prefix: 'runs/r1/' },
    });
    lab.upload('runs/r1/late');
    await lab.after(300);
    expect(lab.revisions()).toEqual([
      ['a', 'sub/b'],
      ['a', 'late', 'sub/b'],
    ]);
    expect(lab.pendingMarkers()).toEqual([]);
  });

  it("is once for a sequencer's run, with its empty CopyComplete.txt", async () => {
    const lab = await watching({ sentinel: 'CopyComplete.txt' });
    lab.upload('runs/r1/RTAComplete.txt');
    lab.upload('runs/r1/CopyComplete.txt.tmp/x');
    await lab.after(3600);
    expect(lab.pendingMarkers()).toEqual([]);
    expect(await lab.pending()).toMatchObject([{ waiting_for: 'sentinel' }]);
    lab.upload('runs/r1/Data/L001.cbcl');
    await lab.after(3600);
    lab.upload('runs/r1/CopyComplete.txt', '');
    await lab.after(299);
    expect(lab.revisions()).toEqual([]);
    await lab.after(1);
    expect(lab.revisions()).toEqual([
      ['CopyComplete.txt', 'CopyComplete.txt.tmp/x', 'Data/L001.cbcl', 'RTAComplete.txt'],
    ]);
    expect(await lab.pending()).toEqual([]);
  });

  it('is shown as awaited again, though the clean-up of its last wait comes late', async () => {
    const lab = await watching({ sentinel: 'done' });
    lab.upload('runs/r1/a');
    await lab.after(300);
    lab.upload('runs/r1/b');
    const slowCleanUp = before(
      (call) => call.method === 'delete',
      () => lab.after(300),
    );
    await lab.fold(lab.connect(slowCleanUp));
    expect(lab.pendingMarkers()).toEqual([]);
    expect(await lab.pending()).toMatchObject([{ waiting_for: 'sentinel' }]);
    expect(lab.store.keys('state', 'parked/')).toHaveLength(1);
  });

  it('is on a sentinel that is itself ignored', async () => {
    const lab = await watching({ sentinel: '.done', ignore: ['.*'], max_files: 1 });
    lab.upload('runs/r1/a');
    await lab.after(300);
    expect(lab.announced()).toEqual([]);
    lab.upload('runs/r1/.done');
    await lab.after(300);
    expect(lab.revisions()).toEqual([['a']]);
  });

  it('is after max_files, however often their events repeat', async () => {
    const lab = await watching({ max_files: 3 });
    for (const [index, name] of ['a', 'b', 'c', 'd', 'e', 'f'].entries()) {
      lab.upload(`runs/r1/${name}`);
      for (let repeat = 0; repeat < 4; repeat += 1) {
        await lab.after(1);
        lab.notify(`runs/r1/${name}`);
      }
      expect(lab.revisions()).toHaveLength(Math.floor((index + 1) / 3));
    }
  });

  it('is after the longest wait, for a folder that never falls quiet', async () => {
    const lab = await watching({ max_wait_seconds: 600 });
    for (let minute = 1; minute <= 25; minute += 1) {
      lab.upload(`runs/r1/${minute}`);
      await lab.after(60);
    }
    expect(lab.revisions().map((keys) => keys.length)).toEqual([10, 20]);
  });

  it('is not while S3 shows a file whose event lags', async () => {
    const lab = await watching();
    lab.upload('runs/r1/a');
    await lab.after(200);
    lab.store.put(lab.bucket, 'runs/r1/b', 'b');
    await lab.after(200);
    expect(lab.announced()).toEqual([]);
    await lab.after(100);
    lab.notify('runs/r1/b');
    await lab.after(300);
    expect(lab.announced()).toEqual(['runs/r1/']);
    expect(lab.revisions()).toEqual([['a', 'b']]);
  });

  it('follows the events of a folder that is too large to list in a sweep', async () => {
    const lab = await watching({}, { pageSize: 1 });
    for (let file = 10; file < 50; file += 1) lab.upload(`runs/r1/${file}`);
    await lab.after(300);
    lab.upload('runs/r1/z');
    await lab.after(300);
    expect(lab.revisions().map((keys) => keys.length)).toEqual([40, 41]);
  });
});

describe('what is packaged', () => {
  it('starts with nothing shallow, ignored, unwatched or in the registry, and with no marker or junk', async () => {
    const lab = await watching({ prefix: 's3://lab-data/', ignore: ['*.tmp'] });
    for (const key of ['top', 'runs/notes', 'runs/r1/', 'runs/r1/sub/', 'runs/r1/x.tmp', '.quilt/packages/x'])
      lab.upload(key, '');
    lab.objectEvents.push({ id: 'junk', body: '{', receiveCount: 1, sentMs: 0 });
    await lab.fold();
    expect(lab.store.keys('state', '')).toEqual(['settings/watches.json']);
    expect(lab.objectEvents).toEqual([]);
  });

  it("takes the watch's defaults, and leaves out what it ignores", async () => {
    const lab = await watching({
      ignore: ['*.tmp'],
      defaults: { exclude: ['*.log'], commit_message: 'auto' },
    });
    for (const name of ['a', 'b.tmp', 'c.log']) lab.upload(`runs/r1/${name}`);
    await lab.after(300);
    expect(lab.revisions()).toEqual([['a']]);
    expect(lab.manifest(lab.latest())[0].message).toBe('auto');
  });

  it('is nothing when the watch only announces', async () => {
    const lab = await watching({ announce_only: true });
    lab.upload('runs/r1/a');
    await lab.after(300);
    expect(lab.announced()).toEqual(['runs/r1/']);
    expect(lab.revisions()).toEqual([]);
    expect((await listJobs(lab.stack, { limit: 5 })).jobs).toMatchObject([
      { status: 'ignored', reason: expect.stringContaining('only announces') },
    ]);
  });

  it.each([
    ['runs/a+b 50%/x', 'runs/a+b 50%/'],
    ['runs/a%2Bb+50%25/x', 'runs/a+b 50%/'],
    ['runs/c+d/x', 'runs/c+d/'],
    ['runs/c+d/y', 'runs/c d/'],
    ['runs%2Fc+d%2Fy', 'runs/c d/'],
  ])('is the folder that the key %j stands for', async (key, folder) => {
    const lab = await watching();
    lab.put({ 'a+b 50%/x': '1', 'c+d/x': '2', 'c d/y': '3' }, 'runs/');
    lab.notify(key);
    await lab.after(300);
    expect(lab.announced()).toEqual([folder]);
    expect(lab.details('package-created')).toMatchObject([{ entries: 1 }]);
  });

  it("is noted although a key's other reading may not be listed", async () => {
    const lab = await watching({ prefix: 's3://lab-data/a+b/' });
    lab.notify('a+b/r1/since-deleted');
    await lab.fold(
      lab.connect(async ({ key }, proceed) => {
        if (key.startsWith('a b/')) throw new StoreError('access-denied', 'lab-data', 'Refused.');
        return proceed();
      }),
    );
    expect(lab.objectEvents).toEqual([]);
    expect(await lab.pending()).toMatchObject([{ folder: 's3://lab-data/a+b/r1/' }]);
  });

  it('is nothing that was pending when its watch was removed, even if the prefix is watched again', async () => {
    const lab = await watching();
    lab.upload('runs/r1/a');
    await lab.fold();
    await removeWatch(lab.stack, 's3://lab-data/runs/');
    await lab.watch();
    expect(await lab.pending()).toEqual([]);
    await lab.after(300);
    expect([lab.announced(), lab.pendingMarkers()]).toEqual([[], []]);
  });
});

it('turns the sample of an object event into the sample of an announcement', async () => {
  const lab = await watching({ prefix: 's3://lab-data/novaseq/', sentinel: 'CopyComplete.txt' });
  lab.put({ 'CopyComplete.txt': '' }, 'novaseq/run-7/');
  const body = JSON.stringify(sample('watched/sentinel-written'));
  lab.objectEvents.push({ id: 'sample', body, receiveCount: 1, sentMs: lab.clock.nowMs() });
  await lab.after(300);
  const { source, 'detail-type': detailType, detail } = sample('outgoing/package-objects-ready');
  expect(lab.events[0]).toEqual({ source, detailType, detail });
});

describe('no file is lost', () => {
  it.each(['before', 'after'])('to a crash %s any request', async (when) => {
    for (let fatal = 1, hasCrashed = true; hasCrashed; fatal += 1) {
      const lab = await watching({ sentinel: 'done' });
      let calls = 0;
      const dying: Interceptor = async (_call, proceed) => {
        calls += 1;
        if (calls < fatal) return proceed();
        if (calls === fatal && when === 'after') await proceed();
        throw new Error('killed');
      };
      for (const name of ['a', 'done', 'late']) {
        lab.upload(`runs/r1/${name}`);
        await lab.fold(lab.connect(dying));
        lab.clock.advance(300);
        await sweep(lab.connect(dying)).catch(() => undefined);
        await lab.drain(lab.stack);
      }
      hasCrashed = calls >= fatal;
      await lab.after(301);
      expect(lab.revisions().at(-1)).toEqual(['a', 'done', 'late']);
      expect(lab.revisions()).not.toContainEqual(['a']);
      expect(lab.pendingMarkers()).toEqual([]);
    }
  });

  it('when it lands while its window is being closed', async () => {
    const lab = await watching();
    lab.upload('runs/r1/a');
    await lab.after(0);
    lab.clock.advance(300);
    const lateFile = before(isRecordWrite, async () => {
      await lab.drain(lab.stack);
      lab.upload('runs/r1/late');
      await lab.fold();
    });
    await sweep(lab.connect(lateFile));
    await lab.after(300);
    expect(lab.revisions()).toEqual([['a'], ['a', 'late']]);
  });

  it('when the sweeper clears the marker of a fold that has stalled', async () => {
    const lab = await watching();
    lab.upload('runs/r1/a');
    await lab.fold(lab.connect(before(isRecordWrite, () => lab.after(600))));
    await lab.after(1);
    expect(lab.revisions()).toEqual([['a']]);
  });

  it('when a restart takes object events and an announcement with it', async () => {
    const lab = createWatchedStack();
    lab.put({ a: 'from before the watch' }, 'runs/old/');
    lab.clock.advance(5);
    const watch = await lab.watch();
    lab.upload('runs/done/a');
    await lab.after(300);
    lab.upload('runs/announced/a');
    await lab.fold();
    lab.clock.advance(300);
    await sweep(lab.stack);
    lab.upload('runs/unheard/a');
    for (const lost of [lab.queued, lab.objectEvents, lab.events]) lost.length = 0;

    await catchUp(lab.stack, watch);
    await lab.after(300);
    expect(lab.announced().sort()).toEqual(['runs/announced/', 'runs/unheard/']);
    expect(lab.details('package-created')).toHaveLength(2);
  });
});

it('makes 20 complete revisions of 20,000 interleaved uploads, with duplicates and a restart', async () => {
  const lab = await watching();
  let calls = 0;
  const dying = lab.connect(async (_call, proceed) => {
    if (++calls > 30) throw new Error('killed');
    return proceed();
  });
  for (let file = 0; file < 20_000; file += 1) {
    lab.upload(`runs/r${file % 20}/${file}.dat`, 'x');
    if (file % 7 === 0) lab.notify(`runs/r${Math.floor(file / 2) % 20}/${Math.floor(file / 2)}.dat`);
    if (file % 1000 !== 999) continue;
    lab.objectEvents.reverse();
    if (file === 9999) {
      await lab.fold(dying);
      expect(lab.objectEvents).not.toEqual([]);
    }
    await lab.after(60);
  }
  lab.clock.advance(300);
  await Promise.all([sweep(lab.stack), sweep(lab.connect())]);
  lab.notify('runs/r0/0.dat');
  await lab.after(300);

  const sizes = Array.from({ length: 20 }, (_, run) =>
    lab.revisions(`runs/r${run}`).map((keys) => keys.length),
  );
  expect(sizes).toEqual(Array(20).fill([1000]));
  expect(lab.pendingMarkers()).toEqual([]);
}, 120_000);
