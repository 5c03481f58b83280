import { describe, expect, it } from 'vitest';
import { createMemoryStack, omicsEvent } from '../../../../test/support/memory-stack.ts';
import { changeSource, listJobs, retryJob, viewOf } from '../index.ts';

describe('a retry', () => {
  it('that SQS refuses says that the job will run all the same, and it does', async () => {
    const lab = createMemoryStack();
    const { id } = await lab.deliver({ source_prefix: 's3://lab-data/runs/r1/' });
    lab.put({ 'a.txt': 'a' });
    const queue = { send: () => Promise.reject(new Error('Access denied.')) };

    expect(viewOf(await retryJob({ ...lab.stack, queue }, id))).toMatchObject({
      status: 'waiting',
      retries: 1,
    });
    expect((await lab.job(id)).last_cause).toMatch(/the sweeper will queue it.*Access denied/);
    await lab.after(300);
    expect(await lab.job(id)).toMatchObject({ status: 'created', retries: 1 });
  });

  it('of a job that waits for late files runs it now, and one that waits for a file still needs it', async () => {
    const lab = createMemoryStack();
    await changeSource(lab.stack, 'omics', { settle_seconds: 3600 });
    lab.put({ 'out.txt': 'out' }, 'omics-quilt/3395667/');
    const settling = await lab.deliver(omicsEvent());
    const gated = await lab.deliver({
      source_prefix: 's3://lab-data/omics-quilt/3395667/',
      wait_for: 'done',
    });
    expect([settling.waiting_for, gated.waiting_for]).toEqual(['settle', 'wait_for']);

    for (const { id } of [settling, gated]) await retryJob(lab.stack, id);
    await lab.drain();

    expect([await lab.job(settling.id), await lab.job(gated.id)]).toMatchObject([
      { status: 'created' },
      { waiting_for: 'wait_for' },
    ]);
  });
});

it('finds a job by its name, folder, URI or id, however it ended', async () => {
  const lab = createMemoryStack();
  lab.put({ 'a.txt': 'a' }, 'runs/Plate 7é/');
  const plate = await lab.deliver({
    source_prefix: 's3://lab-data/runs/Plate%207%C3%A9/',
    package_name: 'screens/p7',
  });
  const refused = await lab.deliver({ source_prefix: 's3://lab-data/odd/one/', package_name: 'no name' });
  const found = async (search, status?) =>
    (await listJobs(lab.stack, { search, status, limit: 5 })).jobs.map(({ id }) => id);

  for (const search of [
    'plate 7e\u0301 ',
    'SCREENS/',
    's3://lab-data/runs/Plate 7é',
    'Plate%207',
    plate.uri,
    plate.id,
  ])
    expect(await found(search)).toEqual([plate.id]);
  expect(await found('s3://lab-data/odd/one')).toEqual([refused.id]);
  expect(await found(plate.id, 'failed')).toEqual([]);
});
