import { expect, it } from 'vitest';
import { before } from '../../../../test/support/intercept.ts';
import { createMemoryStack } from '../../../../test/support/memory-stack.ts';
import { consumeMessage } from './consume-message.ts';

it('makes no revision from a stalled worker whose job another has finished', async () => {
  const lab = createMemoryStack();
  lab.put({ a: 'A' });
  const { top_hash } = await lab.pack();
  const id = await lab.send({ source_prefix: 's3://lab-data/runs/r1/' });
  const stall = before(
    ({ key }) => key.startsWith('.quilt/baler/heads/'),
    async () => {
      await lab.after(100);
      lab.put({ a: 'B' });
    },
  );
  // A stalled process does not renew its lease.
  const sleep = (_ms, signal) => new Promise((_, reject) => signal.addEventListener('abort', reject));
  const stalled = { ...lab.connect(stall), clock: { ...lab.clock, sleep } };

  await consumeMessage({ ...lab.queued.shift(), receiveCount: 1 }, stalled);

  expect(await lab.job(id)).toMatchObject({ status: 'unchanged' });
  expect(lab.history()).toEqual([top_hash]);
});
