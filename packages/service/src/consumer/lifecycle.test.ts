import { StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { before, type Interceptor } from '../../../../test/support/intercept.ts';
import { createMemoryStack, type MemoryStack } from '../../../../test/support/memory-stack.ts';
import { listJobs } from '../jobs/list-jobs.ts';
import { retryJob } from '../jobs/retry-job.ts';
import { finishedMarkerKey } from '../state/job-index.ts';
import { readJob } from '../state/job-record.ts';
import { sweep } from '../sweeper/sweep.ts';
import { consumeMessage } from './consume-message.ts';

const REQUEST = { source_prefix: 's3://lab-data/runs/r1/' };

function withFolder(config = {}) {
  const lab = createMemoryStack(config);
  lab.put({ a: 'a' });
  return lab;
}

const sourceIsDown: Interceptor = async (call, proceed) => {
  if (call.key.startsWith('runs/')) throw new StoreError('unavailable', 'lab-data', 'S3 is down.');
  return proceed();
};

/** Delivers one message to a worker that dies at its first call that matches, and loses the message. */
async function deliverAndDie(lab: MemoryStack, diesAt: (key: string) => boolean) {
  let isDead = false;
  const dies: Interceptor = async (call, proceed) => {
    isDead ||= diesAt(call.key);
    if (isDead) throw new Error('killed');
    return proceed();
  };
  await consumeMessage({ ...lab.queued.shift(), receiveCount: 1 }, lab.connect(dies));
}

describe('a job', () => {
  it('has the id of its message, and announces its result once', async () => {
    const lab = withFolder({ package_revision_events: true });
    const job = await lab.deliver({ ...REQUEST, metadata: { patient: 'confidential' } });
    expect(job).toMatchObject({
      id: 'message-1',
      status: 'created',
      attempts: 1,
      request: REQUEST,
      entries: 1,
    });
    const { status, registry, name, top_hash, uri, entries, bytes, bytes_read, warnings } = job;
    expect(lab.events).toEqual([
      {
        source: 'baler',
        detailType: 'package-created',
        detail: {
          status,
          registry,
          name,
          top_hash,
          uri,
          entries,
          bytes,
          bytes_read,
          warnings,
          job_id: job.id,
        },
      },
      {
        source: 'com.quiltdata',
        detailType: 'package-revision',
        detail: { version: '0.1', type: 'created', bucket: registry, handle: name, topHash: top_hash },
      },
    ]);
    expect(lab.openMarkers()).toEqual([]);
    expect(lab.logs).toContainEqual(expect.objectContaining({ message: 'job finished', job_id: job.id }));
    expect(JSON.stringify(lab.logs)).not.toContain('confidential');
  });

  it('runs once when its message is delivered during and after the run', async () => {
    const lab = withFolder();
    const id = await lab.send(REQUEST);
    const twin = { ...lab.queued[0], receiveCount: 2 };
    await lab.drain(
      lab.connect(
        before(
          (call) => call.key === 'runs/r1/a',
          () => consumeMessage(twin, lab.stack),
        ),
      ),
    );
    await consumeMessage(twin, lab.stack);
    expect(await lab.job(id)).toMatchObject({ status: 'created', attempts: 1 });
    expect(lab.events).toHaveLength(1);
  });

  it('ends as a dead letter when every attempt meets a passing fault, and can then be retried', async () => {
    const lab = withFolder();
    const id = await lab.send(REQUEST);
    await lab.drain(lab.connect(sourceIsDown));
    expect(await lab.job(id)).toMatchObject({
      attempts: 5,
      error: { code: 'RetriesExhausted', message: expect.stringContaining('S3 is down.') },
    });
    expect(lab.deadLetters).toMatchObject([{ id }]);

    await retryJob(lab.stack, id);
    await lab.drain();
    expect((await lab.job(id)).status).toBe('created');
    expect((await listJobs(lab.stack, { limit: 10 })).jobs).toMatchObject([{ id, status: 'created' }]);
    await expect(retryJob(lab.stack, id)).rejects.toThrow('is created');
  });

  it('stays in the list when its retry fails again before the old outcome is cleared away', async () => {
    const lab = createMemoryStack();
    const { id } = await lab.deliver(REQUEST);
    const slowCleanUp = before(
      (call) => call.method === 'delete',
      () => lab.after(6 * 60),
    );
    await retryJob(lab.connect(slowCleanUp), id);
    await lab.drain();
    expect(lab.events.map(({ detailType }) => detailType)).toEqual(['package-failed', 'package-failed']);
    expect((await listJobs(lab.stack, { limit: 10 })).jobs).toMatchObject([{ id, status: 'failed' }]);
    expect(lab.store.keys('state', 'finished/')).toHaveLength(1);
  });

  it('runs again when its dead letter is redriven', async () => {
    const lab = withFolder();
    const id = await lab.send({ ...REQUEST, wait_for: 'done' });
    await lab.drain();
    lab.put({ done: '' });
    lab.clock.advance(1);
    await sweep(lab.stack);
    await lab.drain(lab.connect(sourceIsDown));
    lab.clock.advance(1);
    await lab.deliver(lab.deadLetters[0].body);
    expect((await lab.job(id)).status).toBe('created');
  });
});

describe('the sweeper', () => {
  it('queues a job again once the lease of its dead worker has run out', async () => {
    const lab = withFolder();
    const id = await lab.send(REQUEST);
    await deliverAndDie(lab, (key) => key === 'runs/r1/a');
    await lab.after(89);
    expect((await lab.job(id)).status).toBe('running');
    await lab.after(1);
    expect(await lab.job(id)).toMatchObject({ status: 'created', attempts: 2 });
  });

  it('fails a job that kills every worker', async () => {
    const lab = withFolder();
    const id = await lab.send(REQUEST);
    while (lab.queued.length > 0) {
      await deliverAndDie(lab, (key) => key === 'runs/r1/a');
      lab.clock.advance(90);
      await sweep(lab.stack);
    }
    expect(await lab.job(id)).toMatchObject({ attempts: 5, error: { code: 'RetriesExhausted' } });
    expect(lab.events).toMatchObject([{ detailType: 'package-failed' }]);
    expect(lab.openMarkers()).toEqual([]);
  });

  it.each([
    ['its commit', (lab: MemoryStack) => () => lab.latest() !== undefined],
    ['its record was closed', () => (key: string) => key.startsWith('finished/')],
  ])('announces a job whose worker died just after %s', async (_case, diesAt) => {
    const lab = withFolder();
    const id = await lab.send(REQUEST);
    await deliverAndDie(lab, diesAt(lab));
    expect(lab.events).toEqual([]);
    await lab.after(90);
    expect(lab.events).toMatchObject([{ detailType: 'package-created', detail: { job_id: id } }]);
    expect(lab.history()).toHaveLength(1);
    expect(lab.openMarkers()).toEqual([]);
  });

  it('announces a job that the bus refused', async () => {
    const lab = withFolder();
    await lab.send(REQUEST);
    await lab.drain(lab.connect(undefined, { events: { put: () => Promise.reject(new Error('refused')) } }));
    await lab.after(60);
    expect(lab.events).toMatchObject([{ detailType: 'package-created' }]);
  });

  it('goes on past a record that it cannot read, and says so', async () => {
    const lab = withFolder();
    const [bad, good] = [
      await lab.send({ ...REQUEST, wait_for: 'b' }),
      await lab.send({ ...REQUEST, wait_for: 'b' }),
    ];
    await lab.drain();
    lab.store.put('state', `jobs/${bad}.json`, '{"format": 2}');
    lab.put({ b: 'b' });
    lab.clock.advance(1);
    await expect(sweep(lab.stack)).rejects.toThrow('1 open jobs');
    await lab.drain();
    expect((await lab.job(good)).status).toBe('created');
    expect(lab.store.text('state', `jobs/${bad}.json`)).toBe('{"format": 2}');
  });
});

describe('wait_for', () => {
  const waiting = { ...REQUEST, wait_for: 'ro-crate-metadata.json' };

  it('takes in a file that arrives two seconds after the message', async () => {
    const lab = withFolder();
    const id = await lab.send(waiting);
    await lab.drain();
    await lab.after(2);
    expect(await lab.job(id)).toMatchObject({ status: 'waiting', waiting_for: 'wait_for', attempts: 0 });
    lab.put({ 'ro-crate-metadata.json': '{}' });
    await lab.after(1);
    expect(lab.logicalKeys((await lab.job(id)).top_hash)).toEqual(['a', 'ro-crate-metadata.json']);
  });

  it('gives up after thirty minutes, naming the file', async () => {
    const lab = withFolder();
    const id = await lab.send(waiting);
    await lab.drain();
    await lab.after(1800);
    expect((await lab.job(id)).error).toEqual({
      code: 'WaitTimedOut',
      message: expect.stringContaining('runs/r1/ro-crate'),
    });
    expect(lab.latest()).toBeUndefined();
  });

  it('is kept by a job that runs without a queue', async () => {
    const lab = withFolder();
    const through = before(
      (call) => call.method === 'versioning',
      () => lab.put({ late: 'x' }),
    );
    expect((await lab.pack({ wait_for: './late' }, { through })).entries).toBe(2);
  });

  it.each(['../x', '/x', 'dir/', '', 's3://lab-data/runs/r1/x'])('refuses %j', async (wait_for) => {
    expect((await withFolder().deliver({ ...REQUEST, wait_for })).error.message).toContain(
      'inside the folder',
    );
  });
});

describe('the list of jobs', () => {
  async function withJobs() {
    const lab = createMemoryStack({}, { pageSize: 3 });
    lab.put({ a: 'a' });
    const kinds = [{}, { wait_for: 'never' }, { exclude: ['*'] }];
    const ids = [];
    for (let n = 0; n < 20; n += 1) {
      const package_name = `${n === 4 ? 'é'.repeat(100) : 'lab'}/Run-${n}`;
      ids.unshift(await lab.send({ ...REQUEST, package_name, ...kinds[n % 3] }));
      lab.clock.advance(1);
    }
    await lab.drain();
    async function all(query: object) {
      const found = [];
      let cursor: string | undefined;
      do {
        const page = await listJobs(lab.stack, { limit: 4, cursor, ...query });
        found.push(...page.jobs.map((job) => job.id));
        cursor = page.cursor;
      } while (cursor !== undefined);
      return found;
    }
    return { ids, all };
  }

  it('pages through open and ended jobs, newest first', async () => {
    const { ids, all } = await withJobs();
    expect(await all({})).toEqual(ids);
  });

  it('takes the same requests for its first page with 100,000 older jobs as with none', async () => {
    const lab = withFolder();
    for (let n = 0; n < 10; n += 1) await lab.deliver({ ...REQUEST, commit_message: `${n}` });
    async function firstPage() {
      const calls = [];
      const watched = lab.connect((call, proceed) => {
        calls.push(call);
        return proceed();
      });
      return { calls, jobs: (await listJobs(watched, { limit: 10 })).jobs };
    }
    const few = await firstPage();
    const { value: job } = await readJob(lab.stack.state, 'message-1');
    for (let n = 1; n <= 100_000; n += 1) {
      lab.store.put(
        'state',
        finishedMarkerKey({ ...job, id: `old-${n}`, created_ms: job.created_ms - n }),
        '',
      );
    }
    expect(few.jobs).toHaveLength(10);
    expect(await firstPage()).toEqual(few);
  });

  it('filters by status and by part of the name', async () => {
    const { all } = await withJobs();
    const ids = (...numbers: number[]) => numbers.map((n) => `message-${n + 1}`);
    expect(await all({ status: 'failed' })).toEqual(ids(17, 14, 11, 8, 5, 2));
    expect(await all({ status: 'waiting', name: 'b/run-1' })).toEqual(ids(19, 16, 13, 10, 1));
    expect(await all({ name: 'run-4' })).toEqual(ids(4));
    expect(await all({ name: 'run-3' })).toEqual(ids(3));
  });
});
