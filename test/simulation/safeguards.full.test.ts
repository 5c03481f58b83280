import { expect, it } from 'vitest';
import { bundleWithout } from './mutants/bundle-without.ts';
import { SAFEGUARDS } from './mutants/safeguards.ts';
import { simulate } from './simulate.ts';

const MAX_RUNS = 5000;

it.for(SAFEGUARDS)('the simulation fails without $name', async (safeguard, { annotate }) => {
  const { scenario, breaks, firstSeed = 1 } = safeguard;
  const { failed } = await (await bundleWithout(safeguard)).simulateBatch({
    seed: firstSeed,
    runs: MAX_RUNS,
    scenario,
  });
  if (!failed) throw new Error(`${MAX_RUNS} runs passed without it.`);
  await annotate(`Seed ${failed.seed}: ${failed.failure?.message}`);
  expect(breaks).toContain(failed.failure?.rule);
  expect((await simulate(failed.seed, scenario)).failure).toBeUndefined();
});
