import { expect, it } from 'vitest';
import { sourceWithout } from './mutants/bundle-without.ts';
import { SAFEGUARDS } from './mutants/safeguards.ts';
import { SCENARIOS } from './scenarios/all.ts';
import { describeFailure, simulate, simulateBatch } from './simulate.ts';
import { FAULTS } from './world/network.ts';

const QUICK_RUNS = SCENARIOS.reduce((sum, { share }) => sum + share, 0);

it('keeps every guarantee through a batch that meets every scenario and fault', async () => {
  const { failed, tally } = await simulateBatch({ seed: 0, runs: QUICK_RUNS });
  expect(failed && describeFailure(failed)).toBeUndefined();
  const scenarios = SCENARIOS.map(({ name }) => `runs of ${name}`);
  const others = ['duplicate deliveries', 'pushes by another writer', 'jobs created', 'jobs unchanged'];
  expect(Object.keys(tally)).toEqual(expect.arrayContaining([...scenarios, ...FAULTS, ...others]));
});

it.each(['races', 'messages', 'large-jobs'])('replays a seed of %s exactly', async (scenario) => {
  const traceOf = async (seed: number) => (await simulate(seed, scenario, true)).world.trace;
  const [first, other, again] = [await traceOf(7), await traceOf(8), await traceOf(7)];
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

it('still finds each safeguard that the full suite removes', () => {
  for (const safeguard of SAFEGUARDS) expect(() => sourceWithout(safeguard)).not.toThrow();
});
