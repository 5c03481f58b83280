import { describe, expect, it } from 'vitest';
import { objectCreatedEvent } from '../../../../test/support/memory-stack.ts';
import { quiltCrate } from '../../../../test/support/quilt-crate.ts';
import { CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import { createWatchedStack } from '../../../../test/support/watched-stack.ts';
import { addRecipe } from '../stack/stored-recipes.ts';
import { changeSource } from '../stack/stored-sources.ts';

const RUNS = 's3://lab-data/runs/';
const RULES = {
  recipe: (lab, exclude) => addRecipe(lab.stack, { pattern: `${RUNS}{run}/`, defaults: { exclude } }),
  watch: (lab, ignore) => lab.watch({ prefix: RUNS, ignore }),
  source: (lab, exclude) =>
    changeSource(lab.stack, 'omics', { include_prefixes: [RUNS], defaults: { exclude } }),
};

describe.each(Object.keys(RULES))('what a %s leaves out', (rule) => {
  async function labWith(...globs: string[]) {
    const lab = createWatchedStack();
    await RULES[rule](lab, globs);
    lab.put({ a: 'a', key: 's', 'results/b': 'b', 'results/key': 's' }, 'runs/r1/');
    lab.put({ key: 'public' }, 'other/');
    const keysOf = async (message: object) => lab.logicalKeys((await lab.deliver(message)).top_hash);
    return { ...lab, keysOf };
  }

  it.each(['key', '/key'])('by %s stays out of a crate that lists it from elsewhere', async (glob) => {
    const lab = await labWith(glob);
    await changeSource(lab.stack, 'ro-crate', { defaults: { crate: { contents: 'listed' } } });
    lab.put({ [CRATE]: quiltCrate([`${RUNS}r1/`, 's3://lab-data/other/key']) }, 'curated/c1/');
    expect(await lab.keysOf(objectCreatedEvent(`curated/c1/${CRATE}`))).toEqual([
      'key',
      'r1/a',
      'r1/results/b',
      CRATE,
    ]);
  });

  it('stays out of an automatic job for a folder above, and out of a plain one only by a recipe', async () => {
    const lab = await labWith('key');
    const root = { source_prefix: 's3://lab-data/', package_name: 'all/files' };
    const kept = ['other/key', 'runs/r1/a', 'runs/r1/results/b'];
    expect(await lab.keysOf({ ...root, automatic: true })).toEqual(kept);
    expect(await lab.keysOf(root)).toHaveLength(rule === 'recipe' ? 3 : 5);
  });

  it('stays out of the package of a crate inside', async () => {
    const lab = await labWith(rule === 'source' ? 'key' : 'results/key');
    lab.put({ [CRATE]: crateText(['b', 'key']) }, 'runs/r1/results/');
    const job = await lab.deliver(objectCreatedEvent(`runs/r1/results/${CRATE}`));
    expect([lab.logicalKeys(job.top_hash), job.warnings]).toEqual([['b', CRATE], []]);
  });
});

it('names the rule that leaves a whole folder out', async () => {
  const lab = createWatchedStack();
  await RULES.watch(lab, ['work/']);
  lab.put({ a: 'a' }, 'runs/r1/work/');
  expect((await lab.deliver({ source_prefix: `${RUNS}r1/work/`, automatic: true })).error).toEqual({
    code: 'EmptyFolder',
    message: expect.stringContaining(`those of the watch on "${RUNS}"`),
  });
});
