import { describe, expect, it } from 'vitest';
import { warningCodes } from '../../../../test/support/lab.ts';
import { objectCreatedEvent, omicsEvent } from '../../../../test/support/memory-stack.ts';
import { quiltCrate } from '../../../../test/support/quilt-crate.ts';
import { CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import { createWatchedStack } from '../../../../test/support/watched-stack.ts';
import { prefixWarnings } from '../sources/source-prefixes.ts';
import { addRecipe } from '../stack/stored-recipes.ts';
import { changeSource } from '../stack/stored-sources.ts';

const FOLDER = 'LIVER/3395667/';
const URI = `s3://lab-data/${FOLDER}`;
const SECRET = 'nextflow.config';

function labWithRun() {
  const lab = createWatchedStack();
  lab.put(
    { 'counts.tsv': '1', [SECRET]: 'token', 'x.tmp': '', [CRATE]: crateText(['counts.tsv', SECRET]) },
    FOLDER,
  );
  const fire = {
    message: (fields = {}) => lab.deliver({ source_prefix: URI, ...fields }),
    crate: () => lab.deliver(objectCreatedEvent(FOLDER + CRATE)),
    omics: () => lab.deliver(omicsEvent({ runOutputUri: URI })),
    async watch() {
      lab.notify(`${FOLDER}counts.tsv`);
      await lab.after(300);
      return lab.job(lab.events.at(-1).detail.job_id);
    },
  };
  return { ...lab, fire };
}

function ordersOf(items: string[]): string[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) =>
    ordersOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

it.each(ordersOf(['message', 'watch', 'crate', 'omics']))(
  'gives one package under a recipe for a %s, a %s, a %s and a %s',
  async (...order) => {
    const lab = labWithRun();
    const defaults = { exclude: [SECRET], metadata: { project: '{project}' }, crate: { validate: 'reject' } };
    await addRecipe(lab.stack, {
      pattern: 's3://lab-data/{project}/{run}/',
      name: '{project}/run-{run}',
      defaults,
    });
    await lab.watch({ prefix: 's3://lab-data/LIVER/' });

    for (const trigger of order) {
      const job = await lab.fire[trigger]();
      expect(job, trigger).toMatchObject({
        name: 'LIVER/run-3395667',
        top_hash: expect.any(String),
        warnings: [{ code: 'UnlistedFiles', message: expect.stringContaining('list "x.tmp". ') }],
      });
    }

    const names = lab.store
      .keys(lab.bucket, '.quilt/named_packages/')
      .filter((key) => key.endsWith('/latest'));
    expect(names).toHaveLength(1);
    for (const topHash of lab.history('LIVER/run-3395667')) {
      expect(lab.logicalKeys(topHash)).toEqual(['counts.tsv', CRATE, 'x.tmp']);
      expect(lab.metadata(topHash).project).toBe('LIVER');
    }
  },
);

describe("with no recipe, what one of a folder's triggers leaves out", () => {
  async function disagreeing(crateSettings: object = {}) {
    const lab = labWithRun();
    await changeSource(lab.stack, 'ro-crate', { defaults: { exclude: [SECRET] }, ...crateSettings });
    await lab.watch({ prefix: 's3://lab-data/LIVER/', ignore: ['*.tmp'] });
    return lab;
  }

  it.each(['watch', 'crate', 'omics'])('stays out of the package of the %s', async (trigger) => {
    const lab = await disagreeing();
    const job = await lab.fire[trigger]();
    expect([lab.logicalKeys(job.top_hash), job.warnings]).toEqual([['counts.tsv', CRATE], []]);
  });

  it('stays out before the crate has landed, and out of an automatic message', async () => {
    const lab = await disagreeing();
    lab.store.remove(lab.bucket, FOLDER + CRATE);
    expect(lab.logicalKeys((await lab.fire.watch()).top_hash)).toEqual(['counts.tsv']);
    expect(await lab.fire.message({ automatic: true })).toMatchObject({ status: 'unchanged' });
  });

  it('is packaged by a plain message, which names the files', async () => {
    const { warnings, entries } = await (await disagreeing()).fire.message();
    expect(entries).toBe(4);
    expect(warnings).toMatchObject([
      {
        code: 'ExclusionIgnored',
        message: expect.stringContaining(`the ro-crate source leaves out: "${SECRET}"`),
      },
      { code: 'ExclusionIgnored', message: expect.stringContaining('leaves out: "x.tmp"') },
    ]);
  });

  it('is no cause for a warning if the message leaves it out too', async () => {
    expect(warningCodes(await (await disagreeing()).fire.message({ exclude: [SECRET, '*.tmp'] }))).toEqual(
      [],
    );
  });

  it.each([
    ['is off', { enabled: false }],
    ['looks elsewhere', { include_prefixes: ['s3://lab-data/other/'] }],
    ['ignores the folder', { ignore_prefixes: ['s3://lab-data/LIVER/'] }],
  ])('does not count if that trigger %s', async (_case, settings) => {
    const lab = await disagreeing(settings);
    expect(lab.logicalKeys((await lab.fire.watch()).top_hash)).toContain(SECRET);
  });

  it('does not count for a package in another registry', async () => {
    const lab = createWatchedStack({ buckets: ['lab-data', 'public'] });
    lab.put({ [SECRET]: 'token' }, FOLDER);
    lab.store.createBucket('public');
    await changeSource(lab.stack, 'ro-crate', { defaults: { exclude: [SECRET], registry: 'public' } });
    expect(await lab.deliver(omicsEvent({ runOutputUri: URI }))).toMatchObject({ entries: 1 });
  });

  it('counts for an automatic message that names no registry, and one that names another is told so', async () => {
    const lab = createWatchedStack({ buckets: ['lab-data', 'public'] });
    lab.put({ a: 'a', [SECRET]: 'token' }, FOLDER);
    lab.store.createBucket('public');
    await lab.watch({ prefix: 's3://lab-data/LIVER/', ignore: [SECRET], defaults: { registry: 'public' } });
    const resend = { source_prefix: URI, automatic: true };
    expect(await lab.deliver(resend)).toMatchObject({ entries: 1, warnings: [] });
    expect(await lab.deliver({ ...resend, registry: 'lab-data' })).toMatchObject({
      entries: 2,
      warnings: [{ code: 'ExclusionIgnored', message: expect.stringContaining('makes it another package') }],
    });
  });

  it('stays out of an automatic message that gives the name which a recipe takes from the run', async () => {
    const lab = await disagreeing();
    await addRecipe(lab.stack, { pattern: 's3://lab-data/LIVER/', name: 'runs/{omics.run_name}' });
    const job = await lab.fire.message({ automatic: true, package_name: 'runs/liver' });
    expect([lab.logicalKeys(job.top_hash), job.warnings]).toEqual([['counts.tsv', CRATE], []]);
  });

  it('by following the crate counts once the crate is there', async () => {
    const lab = await disagreeing({ defaults: { crate: { contents: 'listed' } } });
    lab.put({ [CRATE]: quiltCrate(['counts.tsv']) }, FOLDER);
    for (const job of [await lab.fire.watch(), await lab.fire.message({ automatic: true })])
      expect(lab.logicalKeys(job.top_hash)).toEqual(['counts.tsv', CRATE]);
    expect(await lab.fire.message()).toMatchObject({ entries: 4 });
    lab.store.remove(lab.bucket, FOLDER + CRATE);
    expect(lab.logicalKeys((await lab.fire.omics()).top_hash)).toEqual(['counts.tsv', SECRET]);
  });

  it('by "include" counts only in a folder of its kind', async () => {
    const lab = await disagreeing({ defaults: { include: ['*.tsv', CRATE] } });
    expect(lab.logicalKeys((await lab.fire.omics()).top_hash)).toEqual(['counts.tsv', CRATE]);
    lab.store.remove(lab.bucket, FOLDER + CRATE);
    expect(lab.logicalKeys((await lab.fire.omics()).top_hash)).toEqual(['counts.tsv', SECRET]);
  });
});

it.each([
  ['s3://b/*/scratch/', 'like a glob'],
  ['s3://b/{a,b}/', 'like a glob'],
  ['s3://b/a/, s3://b/b/', 'like a list'],
  ['s3://b/a/ s3://b/b/', 'like a list'],
  ['s3://b/a/ ', 'white space'],
])('warns of the prefix %j', (prefix, words) => {
  expect(prefixWarnings({ ignore_prefixes: ['s3://b/Smith, J/', 's3://b', prefix] })).toEqual([
    { code: 'UnlikelyPrefix', message: expect.stringContaining(words) },
  ]);
});
