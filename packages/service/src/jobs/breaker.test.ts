import { expect, it } from 'vitest';
import { before } from '../../../../test/support/intercept.ts';
import { objectCreatedEvent } from '../../../../test/support/memory-stack.ts';
import { createWatchedStack, type WatchedStack } from '../../../../test/support/watched-stack.ts';
import type { Metric } from '../stack/running-stack.ts';
import { tripBreaker } from './breaker.ts';
import { listJobs } from './list-jobs.ts';
import { retryJob } from './retry-job.ts';

const failedJobs = async ({ stack }: WatchedStack) =>
  (await listJobs(stack, { status: 'failed', limit: 10 })).jobs;
const stamped = (stamp: number) => ({ source_prefix: 's3://lab-data/runs/r1/', metadata: { stamp } });

/** Trips the breaker and kills the worker, just before its first write of such a key. */
function tripsAndDies(lab: WatchedStack, key: string) {
  return before(
    (call) => call.method === 'write' && call.key.includes(key),
    async () => {
      await tripBreaker(lab.stack.state, { registry: lab.bucket, name: 'runs/r1' }, 'it loops');
      throw new Error('killed');
    },
  );
}

/** Sweeps each minute. `act` gets the minute, and whether a revision has just been made. */
async function runFor(
  lab: WatchedStack,
  minutes: number,
  act: (minute: number, wasRevised: boolean) => unknown,
) {
  for (let minute = 1; minute <= minutes; minute += 1) {
    const revisions = lab.history().length;
    await lab.after(60);
    await act(minute, lab.history().length > revisions);
  }
}

it('stops a fast loop of messages until a retry resets it, and holds up no other package', async () => {
  const lab = createWatchedStack();
  const metrics: Metric[] = [];
  const consumer = lab.connect(undefined, { count: (metric) => void metrics.push(metric) });
  lab.put({ a: 'a' });
  for (let stamp = 1; stamp <= 101; stamp += 1) {
    await lab.send(stamped(stamp));
    await lab.drain(consumer);
  }
  const [job] = await failedJobs(lab);
  expect(lab.history()).toHaveLength(100);
  expect(job?.error).toEqual({
    code: 'BreakerTripped',
    message: expect.stringMatching(`100 within 10 minutes.*baler retry ${job?.id}`),
  });
  expect(metrics).toContain('BreakerTrips');

  lab.clock.advance(86_400);
  expect(await lab.deliver(stamped(0))).toMatchObject({ error: { code: 'BreakerTripped' } });
  expect(await lab.deliver({ ...stamped(0), package_name: 'runs/other' })).toMatchObject({
    status: 'created',
  });
  await retryJob(lab.stack, job?.id ?? '');
  await lab.drain();
  await lab.deliver(stamped(0));
  expect(lab.history()).toHaveLength(102);
});

it('watches the package that a folder with a percent sign really makes', async () => {
  const lab = createWatchedStack({ breaker: { revisions: 2 } });
  lab.put({ a: 'a' }, 'runs/my%20run/');
  const request = { source_prefix: 's3://lab-data/runs/my%20run/' };
  expect(await lab.deliver({ ...request, wait_for: 'done' })).toMatchObject({
    status: 'waiting',
    name: 'runs/my-20run',
  });
  for (const stamp of [1, 2]) await lab.deliver({ ...request, metadata: { stamp } });
  expect(await lab.deliver(request)).toMatchObject({
    name: 'runs/my-20run',
    error: { code: 'BreakerTripped' },
  });
  expect(lab.history('runs/my-20run')).toHaveLength(2);
});

it.each([
  ['before it has committed', '.quilt/baler/heads/', { error: { code: 'BreakerTripped' } }, 0],
  ['after it has committed', '/latest', { status: 'created' }, 1],
])(
  'is heeded by the second attempt of a job that was cut short %s',
  async (_when, key, outcome, revisions) => {
    const lab = createWatchedStack();
    lab.put({ a: 'a' });
    const id = await lab.send(stamped(1));
    await lab.drain(lab.connect(tripsAndDies(lab, key)));
    expect(await lab.job(id)).toMatchObject({ attempts: 2, ...outcome });
    expect(lab.history()).toHaveLength(revisions);
  },
);

it('is not reset again by the second attempt of a retry', async () => {
  const lab = createWatchedStack();
  const { id } = await lab.deliver(stamped(1));
  lab.put({ a: 'a' });
  await retryJob(lab.stack, id);
  await lab.drain(lab.connect(tripsAndDies(lab, '.quilt/baler/heads/')));
  expect(await lab.job(id)).toMatchObject({ attempts: 2, error: { code: 'BreakerTripped' } });
});

it('counts only the revisions since a reset, within the time that the stack sets', async () => {
  const lab = createWatchedStack({ breaker: { revisions: 3, minutes: 60 } });
  lab.put({ a: 'a' });
  for (let stamp = 1; stamp <= 4; stamp += 1) await lab.deliver(stamped(stamp));
  await retryJob(lab.stack, (await failedJobs(lab))[0]?.id ?? '');
  for (let stamp = 5; stamp <= 12; stamp += 1) {
    await lab.deliver(stamped(stamp));
    lab.clock.advance(1800);
  }
  expect(lab.history()).toHaveLength(12);
});

it('stops a loop through the crate source, which its settle time slows', async () => {
  const lab = createWatchedStack({ breaker: { revisions: 15 } });
  const writeCrate = (minute: number) => {
    lab.put({ 'ro-crate-metadata.json': `{"minute": ${minute}}` });
    return lab.send(objectCreatedEvent('runs/r1/ro-crate-metadata.json'));
  };
  await writeCrate(0);
  await runFor(lab, 40, (minute, wasRevised) => wasRevised && writeCrate(minute));
  expect(lab.history()).toHaveLength(15);
  expect(await failedJobs(lab)).toMatchObject([{ error: { code: 'BreakerTripped' } }]);
});

it("stops a loop whose period is a watch's quiet time, and a retry packages what it left", async () => {
  const lab = createWatchedStack();
  await lab.watch();
  lab.upload('runs/r1/a');
  await runFor(lab, 300, (minute, wasRevised) => wasRevised && lab.upload('runs/r1/report', `${minute}`));
  const [job, ...others] = await failedJobs(lab);
  expect(job?.error?.message).toContain('changed right after each of its last 22 announcements');
  expect([others, lab.pendingMarkers()]).toEqual([[], []]);
  expect(lab.announced()).toHaveLength(22);

  await retryJob(lab.stack, job?.id ?? '');
  await lab.drain();
  lab.upload('runs/r1/b');
  await lab.after(300);
  expect(lab.history()).toHaveLength(24);
});

it.each([
  ['every 6 minutes', {}, (minute: number) => minute % 6 === 0],
  ['every minute, with max_files', { max_files: 1 }, () => true],
  ['with a pause at each hold', {}, (minute: number) => minute % 6 === 0 && minute % 156 <= 126],
])('never stops an instrument that adds a file %s', async (_pace, settings, isDue) => {
  const lab = createWatchedStack({ breaker: { revisions: 5 } });
  await lab.watch(settings);
  let last = '';
  await runFor(lab, 'max_files' in settings ? 90 : 480, (minute) => {
    if (!isDue(minute)) return;
    last = `${minute}`;
    lab.upload('runs/r1/frames.log', 'x'.repeat(minute));
  });
  await runFor(lab, 40, () => undefined);
  expect(await failedJobs(lab)).toEqual([]);
  expect(lab.history().length).toBeGreaterThan(50);
  expect(lab.entries(lab.latest())).toMatchObject([{ size: Number(last) }]);
});
