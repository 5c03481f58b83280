import { setImmediate } from 'node:timers/promises';
import { backfill, consumeMessage, retryJob } from '@baler/service';
import { describe, expect, it } from 'vitest';
import { SHARED_READS_IN_FLIGHT } from '../packages/pack/src/hashes/read-gate.ts';
import { createLab } from './support/lab.ts';
import { createMemoryStack } from './support/memory-stack.ts';
import { burst, inWaves, withWaitingJobs } from './support/under-load.ts';

const files = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}.txt`, `${at}`]));

// The S3 adapter adds one to find the bucket's region and, on stores other than AWS's, one before each If-Match.
it('packages ten files in 9 round trips, and repeats that in 4', async () => {
  const lab = createLab();
  lab.put(files(10));
  for (const expected of [9, 4]) {
    const { through, count } = inWaves();
    await lab.pack({ metadata: { lane: 1 } }, { through });
    expect(count()).toBe(expected);
  }
});

describe('64 equal requests at once', () => {
  const outcome = { statuses: ['created', ...Array(63).fill('unchanged')], revisions: 1, listings: 64 };

  it('list once each, and read each file once, in one worker', async () => {
    expect(await burst({ jobs: 64, files: 20, workers: 1 })).toEqual({ ...outcome, reads: 20 });
  });

  it('list once each in separate workers', async () => {
    const found = await burst({ jobs: 64, files: 20, workers: 64 });
    expect({ ...found, statuses: found.statuses.sort() }).toMatchObject(outcome);
  });
});

describe('jobs that wait', () => {
  it('are read only to be shown', async () => {
    const { list } = await withWaitingJobs(60);
    expect(await list({ status: 'failed' })).toEqual({ shown: 1, read: 1 });
    expect(await list({ status: 'running' })).toEqual({ shown: 0, read: 0 });
    expect(await list({ name: 'RUN-7-' })).toEqual({ shown: 1, read: 1 });
    expect(await list({ status: 'waiting' })).toEqual({ shown: 50, read: 50 });
  });

  it('are read by a sweep only once they are due, and leave no marker behind', async () => {
    const { lab, sweep } = await withWaitingJobs(5);
    expect(await sweep()).toBe(0);
    lab.clock.advance(60);
    expect(await sweep()).toBe(5);
    await lab.drain();
    expect(lab.openMarkers()).toEqual([]);
  });

  it('are watched again once someone has them run early', async () => {
    const { lab, sweep } = await withWaitingJobs(5);
    await retryJob(lab.stack, 'message-2');
    expect(await sweep()).toBe(1);
  });
});

it('backfills 60 packaged folders, each in a project of its own, in as few round trips as one', async () => {
  const counts = [];
  for (const folders of [1, 60]) {
    const lab = createMemoryStack();
    for (let at = 0; at < folders; at += 1) {
      lab.put({ a: `${at}` }, `project-${at}/run/`);
      await lab.pack({ source_prefix: `s3://lab-data/project-${at}/run/` });
    }
    const { through, count } = inWaves();
    const packaged = [];
    const options = { root: { bucket: 'lab-data', prefix: '' }, by: 2, fields: new Map(), jobsPerSecond: 1 };
    const queued = backfill(lab.connect(through), { ...options, onPackaged: (one) => packaged.push(one) });
    expect([(await queued.next()).done, packaged.length]).toEqual([true, folders]);
    counts.push(count());
  }
  expect(counts[1]).toBe(counts[0]);
});

it('finishes a small job while eight large ones wait for a slow link, which they share', async () => {
  const lab = createMemoryStack();
  const stalled = [];
  let isSlow = true;
  const worker = lab.connect(async ({ method, key }, proceed) => {
    if (isSlow && method === 'read' && key.startsWith('large/')) await new Promise((go) => stalled.push(go));
    return proceed();
  });
  const start = async (folder, count) => {
    lab.put(files(count), folder);
    await lab.send({ source_prefix: `s3://lab-data/${folder}`, commit_message: folder });
    return consumeMessage(lab.queued.pop(), worker);
  };
  const large = [];
  for (let job = 0; job < 8; job += 1) {
    const before = stalled.length;
    large.push(start(`large/${job}/`, 130));
    while (stalled.length === before) await setImmediate();
  }
  await start('small/one/', 1);
  expect(lab.latest('small/one')).toBeDefined();
  expect(stalled.length).toBeLessThanOrEqual(SHARED_READS_IN_FLIGHT + 8 * 4);
  isSlow = false;
  for (const go of stalled) go();
  expect(await Promise.all(large)).toEqual(Array(8).fill({ kind: 'done' }));
});
