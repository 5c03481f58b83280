import { expect, it } from 'vitest';
import { createMemoryStack } from '../../../test/support/memory-stack.ts';
import { finishedMarkerKey } from '../../service/src/state/job-index.ts';
import { countOutcomes } from './count-outcomes.ts';

const HOUR_MS = 3_600_000;

async function stackWith(jobs: [status: string, hoursAgo: number][]) {
  const { stack } = createMemoryStack();
  for (const [index, [status, hoursAgo]] of jobs.entries()) {
    const created_ms = stack.clock.nowMs() - hoursAgo * HOUR_MS;
    const state = { kind: 'finished', result: { status } };
    await stack.state.write(finishedMarkerKey({ id: `job-${index}`, created_ms, generation: 1, state }));
  }
  return stack;
}

it('counts each outcome in the hour when its job arrived, and leaves out older jobs', async () => {
  const stack = await stackWith([
    ['created', 0.5],
    ['created', -0.1],
    ['failed', 23.5],
    ['failed', 24.5],
  ]);

  const { slots, cut_short } = await countOutcomes(stack.state, 'day');

  expect(slots.map(({ counts }) => counts.created)).toEqual([...Array(23).fill(0), 2]);
  expect(slots.map(({ counts }) => counts.failed)).toEqual([1, ...Array(23).fill(0)]);
  expect(cut_short).toEqual([]);
});

it('says which outcomes had more jobs in the period than it counted', async () => {
  const stack = await stackWith([...Array(1001).fill(['created', 1.5]), ...Array(1001).fill(['failed', 30])]);

  expect((await countOutcomes(stack.state, 'day')).cut_short).toEqual(['created']);
});
