import { collect } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { before } from '../../../../test/support/intercept.ts';
import { warningCodes } from '../../../../test/support/lab.ts';
import { omicsEvent } from '../../../../test/support/memory-stack.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { createWatchedStack } from '../../../../test/support/watched-stack.ts';
import { backfill } from '../backfill/backfill.ts';
import { retryJob } from '../jobs/retry-job.ts';
import { addRecipe, changeRecipe, listRecipes, removeRecipe } from '../stack/stored-recipes.ts';
import { changeSource } from '../stack/stored-sources.ts';
import { explainFolder } from './explain.ts';

const PATTERN = 's3://lab-data/{project}/{sample}/';
const NAME = 'p-{project}/{sample}';

async function labWith(recipe: object = {}, config: object = {}) {
  const lab = createWatchedStack(config);
  await addRecipe(lab.stack, { pattern: PATTERN, name: NAME, ...recipe });
  /** Fills the folder, and sends a message for it. */
  const sendFor = (prefix: string, fields: object = {}) => {
    lab.put({ a: 'a', 'b.tmp': 'b', 'c.log': 'c' }, prefix);
    return lab.deliver({ source_prefix: `s3://lab-data/${prefix}`, ...fields });
  };
  return { ...lab, sendFor };
}

describe('a job', () => {
  it('takes its name, message and metadata from the parts, and says which recipe applied', async () => {
    const metadata = { sample: '{sample}', where: [{ at: '{project}/{{raw}}' }], lanes: 2 };
    const lab = await labWith({ defaults: { metadata, commit_message: 'Sample {sample}' } });
    const job = await lab.sendFor('LIVER/S 1.é/');
    expect(job).toMatchObject({ status: 'created', name: 'p-LIVER/S-1-é', recipe: PATTERN, warnings: [] });
    expect(lab.manifest(job.top_hash)[0]).toMatchObject({
      message: 'Sample S 1.é',
      user_meta: { sample: 'S 1.é', where: [{ at: 'LIVER/{raw}' }], lanes: 2 },
    });
  });

  it('treats a value as text, and not as a template or an escape', async () => {
    const lab = await labWith({
      defaults: { metadata_uri: '/sheets/{sample}.json', commit_message: '{sample}' },
    });
    lab.put({ '{project} 50%41?.json': '{"found": true}' }, 'sheets/');
    lab.put({ a: 'a' }, 'P/{project} 50%41?/');
    const job = await lab.deliver({ source_prefix: 's3://lab-data/P/{project} 50%2541?/' });
    expect(lab.manifest(job.top_hash)[0]).toMatchObject({
      message: '{project} 50%41?',
      user_meta: { found: true },
    });
  });

  it("puts the request's fields first, merges metadata and adds up exclusions", async () => {
    const defaults = { metadata: { site: 'A', lane: 1 }, exclude: ['*.tmp'], commit_message: 'Recipe' };
    const lab = await labWith({ defaults });
    const fields = {
      package_name: 'my/own',
      metadata: { lane: 2 },
      exclude: ['*.log'],
      commit_message: null,
    };
    const job = await lab.sendFor('P/S/', fields);
    expect([job.name, lab.logicalKeys(job.top_hash)]).toEqual(['my/own', ['a']]);
    expect(lab.manifest(job.top_hash)[0]).toMatchObject({
      message: 'Recipe',
      user_meta: { site: 'A', lane: 2 },
    });
  });

  it("lays a request's metadata file over the recipe's metadata", async () => {
    const lab = await labWith({ defaults: { metadata: { site: 'A', lane: 1 } } });
    lab.put({ 'm.json': '{"lane": 2}' }, 'P/S/');
    const job = await lab.sendFor('P/S/', { metadata_uri: 'm.json' });
    expect(lab.metadata(job.top_hash)).toEqual({ site: 'A', lane: 2 });
  });

  it.each([
    ['P/S/', PATTERN, 'p-P/S'],
    ['LIVER/S/', 's3://lab-data/LIVER/{sample}/', 'liver/S'],
    ['LIVER/S/x/', 's3://lab-data/{a}/{b}/{c}/', 'deep/x'],
    ['LIVER/S/x/y/', 's3://lab-data/{a}/{b}/{c}/', 'LIVER_S_x/y'],
    ['P/', undefined, 'package/P'],
  ])('for %s follows the longest pattern', async (prefix, recipe, name) => {
    const lab = await labWith();
    await addRecipe(lab.stack, { pattern: 's3://lab-data/{a}/{b}/{c}', name: 'deep/{c}' });
    await addRecipe(lab.stack, { pattern: 's3://lab-data/LIVER/{sample}/', name: 'liver/{sample}' });
    expect(await lab.sendFor(prefix)).toMatchObject({ recipe, name });
  });

  it('leaves out what any matching recipe excludes, and takes its other fields from the longest', async () => {
    const lab = await labWith({ defaults: { exclude: ['*.tmp'] } });
    await addRecipe(lab.stack, {
      pattern: 's3://lab-data/',
      defaults: { exclude: ['/c.log'], commit_message: 'Short' },
    });
    const job = await lab.sendFor('P/S/');
    expect([job.recipe, lab.logicalKeys(job.top_hash)]).toEqual([PATTERN, ['a']]);
    expect(lab.manifest(job.top_hash)[0].message ?? null).toBeNull();
  });

  it("for a subfolder reads no file that is relative to the pattern's folder", async () => {
    const lab = await labWith({ defaults: { metadata_uri: 'm.json', file_metadata: { uri: 'sheet.csv' } } });
    expect((await lab.sendFor('P/S/')).error.code).toBe('InvalidMetadata');
    expect(await lab.sendFor('P/S/qc/')).toMatchObject({ status: 'created', name: 'P_S/qc' });
    await changeRecipe(lab.stack, PATTERN, { defaults: { metadata_uri: '/{project}.json' } });
    lab.put({ 'P.json': '{"site": "A"}' }, '');
    expect(lab.metadata((await lab.sendFor('P/S/qc/')).top_hash)).toEqual({ site: 'A' });
  });

  it("with no parts reads each folder's own file", async () => {
    const lab = await labWith({
      pattern: 's3://lab-data/',
      name: undefined,
      defaults: { metadata_uri: 'm.json' },
    });
    lab.put({ 'm.json': '{"site": "A"}' }, 'runs/r1/');
    expect(lab.metadata((await lab.deliver({ source_prefix: 's3://lab-data/runs/r1/' })).top_hash)).toEqual({
      site: 'A',
    });
  });

  it('warns when two folders come to one name', async () => {
    const lab = await labWith();
    await lab.sendFor('P/v1.2/');
    expect((await lab.sendFor('P/v1-2/', { commit_message: 'Other' })).warnings).toEqual([
      { code: 'NameCollision', message: expect.stringContaining('"p-P/v1-2" was derived') },
    ]);
  });

  it("uses a source's values, also in a folder inside the pattern's", async () => {
    const lab = await labWith({
      pattern: 's3://lab-data/omics-quilt/',
      name: '{omics.workflow_name}/{omics.run_name}',
    });
    lab.put({ a: 'a' }, 'omics-quilt/3395667/');
    expect(await lab.deliver(omicsEvent({ runName: 'liver #2' }))).toMatchObject({
      name: 'nf-core/liver--2',
    });
  });

  it('fails by the name of a missing value, unless the request gives that field, and is retried by the new recipe', async () => {
    const lab = await labWith({ name: 'runs/{omics.run_name}' });
    const job = await lab.sendFor('P/S/');
    expect(job).toMatchObject({
      recipe: PATTERN,
      error: {
        code: 'MissingValue',
        message: expect.stringContaining('{omics.run_name} for "package_name"'),
      },
    });
    expect(await lab.sendFor('P/S/', { package_name: 'my/own' })).toMatchObject({ status: 'created' });
    await changeRecipe(lab.stack, PATTERN, { name: NAME });
    await retryJob(lab.stack, job.id);
    await lab.drain();
    expect(await lab.job(job.id)).toMatchObject({ status: 'created', name: 'p-P/S' });
  });

  it('keeps the recipe that it was admitted under', async () => {
    const lab = await labWith();
    const { id } = await lab.sendFor('P/S/', { wait_for: 'done' });
    await changeRecipe(lab.stack, PATTERN, { name: 'other/{sample}' });
    lab.put({ done: '' }, 'P/S/');
    await lab.after(60);
    expect(await lab.job(id)).toMatchObject({ status: 'created', name: 'p-P/S' });
  });

  it("makes the recipe's metadata afresh, and keeps a person's until the recipe's own value changes", async () => {
    const lab = await labWith({ defaults: { metadata: { site: 'A', lane: 1, old: true } } });
    await lab.sendFor('P/S/', { metadata: { lane: 2 } });
    await changeRecipe(lab.stack, PATTERN, { defaults: { metadata: { site: 'B', lane: 1 } } }, ['metadata']);
    const kept = await lab.sendFor('P/S/', { automatic: true });
    expect([lab.metadata(kept.top_hash), kept.warnings]).toEqual([{ site: 'B', lane: 2 }, []]);
    await changeRecipe(lab.stack, PATTERN, { defaults: { metadata: { lane: 3 } } }, ['metadata']);
    const overridden = await lab.sendFor('P/S/', { keep_edits: true });
    expect([lab.metadata(overridden.top_hash), warningCodes(overridden)]).toEqual([
      { lane: 3 },
      ['EditOverridden'],
    ]);
  });
});

describe('backfill', () => {
  const run = (lab, fields = new Map()) =>
    collect(
      backfill(lab.stack, {
        root: { bucket: lab.bucket, prefix: '' },
        by: 2,
        fields,
        dryRun: false,
        jobsPerSecond: 1000,
      }),
    );

  it.each([
    ['no metadata', new Map()],
    ["a person's metadata", new Map([['metadata', new Map([['by', 'hand']])]])],
  ])('with %s follows the recipe and the triggers, and finds its packages again', async (_case, fields) => {
    const lab = await labWith();
    await changeSource(lab.stack, 'ro-crate', { defaults: { exclude: ['secret'] } });
    lab.put({ a: 'a', secret: 's' }, 'P/S/');
    const [item] = await run(lab, fields);
    await lab.drain();
    const job = await lab.job(item.job_id);
    expect(item).toMatchObject({ name: 'p-P/S', entries: 1 });
    expect(job).toMatchObject({ name: 'p-P/S', recipe: PATTERN, entries: 1, warnings: [] });
    expect(await run(lab, fields)).toEqual([]);
  });

  it("takes the caller's metadata in place of the watch's file, and the exclusions of a source with another registry", async () => {
    const lab = await labWith({}, { buckets: ['lab-data', 'public'] });
    await lab.watch({ prefix: 's3://lab-data/P/', defaults: { metadata_uri: 'm.json' } });
    lab.store.createBucket('public');
    await changeSource(lab.stack, 'ro-crate', { defaults: { exclude: ['secret'], registry: 'public' } });
    lab.put({ a: 'a', secret: 's' }, 'P/S/');
    const [item] = await run(lab, new Map([['metadata', new Map([['by', 'hand']])]]));
    await lab.drain();
    const { top_hash } = await lab.job(item.job_id);
    expect([lab.metadata(top_hash), lab.logicalKeys(top_hash)]).toEqual([{ by: 'hand' }, ['a']]);
  });

  it('lists a folder that the recipe cannot name, and goes on', async () => {
    const lab = await labWith();
    await addRecipe(lab.stack, { pattern: 's3://lab-data/A/{run}/', name: 'runs/{omics.run_name}' });
    lab.put({ 'A/1/a': 'a', 'B/1/a': 'a' }, '');
    expect(await run(lab)).toMatchObject([
      { invalid_name: expect.stringContaining('{omics.run_name}') },
      { name: 'p-B/1', job_id: expect.any(String) },
    ]);
  });
});

it('explains what each trigger would do, and where each field comes from', async () => {
  const lab = await labWith({ defaults: { exclude: ['*.tmp'], crate: { validate: 'reject' } } });
  await changeSource(lab.stack, 'omics', { enabled: false });
  await changeSource(lab.stack, 'ro-crate', { defaults: { exclude: ['secret'] } });
  await lab.watch({ prefix: 's3://lab-data/P/', depth: 3 });
  const { triggers, ...summary } = await explainFolder(lab.stack, 's3://lab-data/P/S');
  expect(summary).toEqual({
    folder: 's3://lab-data/P/S/',
    recipe: PATTERN,
    name: 'p-P/S',
    registry: 'lab-data',
  });
  expect(triggers).toMatchObject([
    {
      trigger: 'message',
      other_triggers: [{ by: 'the ro-crate source', exclude: ['secret'], binds: false }],
    },
    { trigger: 'watch', ignored: expect.stringContaining('depth 3') },
    { trigger: 'omics', ignored: 'The omics source is off.' },
    {
      request: { exclude: ['*.tmp', 'secret'], crate: { summary: true, validate: 'reject' } },
      origins: { package_name: ['recipe'], exclude: ['trigger', 'recipe'], crate: ['recipe', 'built in'] },
    },
  ]);
});

it("explains both a trigger's metadata file and the recipe's metadata, since the job has both", async () => {
  const lab = await labWith({ defaults: { metadata: { site: 'A' } } });
  await lab.watch({ prefix: 's3://lab-data/P/', defaults: { metadata_uri: 'm.json' } });
  expect((await explainFolder(lab.stack, 's3://lab-data/P/S')).triggers[1]).toMatchObject({
    request: { metadata: { site: 'A' }, metadata_uri: 'm.json' },
    origins: { metadata: ['recipe'], metadata_uri: ['trigger'] },
  });
});

describe('a recipe', () => {
  it.each([
    [{ pattern: 'lab-data/{a}/' }, 'must look like s3://'],
    [{ pattern: 's3://{bucket}/a/' }, 'must name its bucket'],
    [{ pattern: 's3://theirs/{a}/' }, "not one of this stack's"],
    [{ pattern: 's3://lab-data/*/x/' }, 'not a glob'],
    [{ pattern: 's3://lab-data/run-{id}/' }, 'one whole segment'],
    [{ pattern: 's3://lab-data/{a/' }, 'one whole segment'],
    [{ pattern: 's3://lab-data/{a}/{a}/x/' }, '{a} twice'],
    [{ pattern: 's3://lab-data/.quilt/{a}/' }, 'registry'],
    [{ name: 'x/{smaple}' }, 'Did you mean {sample}?'],
    [{ defaults: { metadata: { a: ['{omics.name}'] } } }, 'no value for "{omics.name}"'],
    [{ defaults: { commit_message: '{}' } }, 'write two'],
    [{ defaults: { exclude: ['*.{a,b}', '{sample}.key'] } }, '{sample} would not be filled in "exclude"'],
    [{ defaults: { wait_for: '{omics.run_id}.done' } }, 'filled in "wait_for"'],
    [{ defaults: { crate: { create: { name: '{sample}' } } } }, 'filled in "crate.create"'],
    [{ defaults: { metadata: { '{sample}': 1 } } }, 'filled in "metadata.{sample}"'],
    [{ name: '{sample}' }, 'not two parts'],
    [{ name: 'a b/{sample}' }, 'contains " "'],
    [{ defaults: { exlude: ['a'] } }, 'Did you mean "exclude"?'],
    [{ defaults: { registry: 'theirs' } }, "not one of this stack's"],
    [{ pattern: 's3://lab-data/{x}/{y}/' }, 'ties with'],
    [{ pattern: 's3://lab-data/{x}/qc/' }, 'ties with the recipe for "s3://lab-data/LIVER/{sample}/"'],
  ])('is refused for %j', async (settings, words) => {
    const lab = await labWith({}, { recipes: [{ pattern: 's3://lab-data/LIVER/{sample}/' }] });
    const adding = () => addRecipe(lab.stack, { pattern: 's3://lab-data/{sample}/', ...settings });
    expect((await refusalOf(adding)).message).toContain(words);
    expect(await listRecipes(lab.stack)).toHaveLength(2);
  });

  it('takes both of two changes that are made at once, and loses only what is unset', async () => {
    const table = { uri: 'a.csv', columns: ['r1'] };
    const lab = await labWith({ defaults: { workflow: '', file_metadata: table, crate: { summary: true } } });
    const theirs = () =>
      changeRecipe(lab.stack, PATTERN, { defaults: { exclude: ['secret'], crate: { validate: 'warn' } } });
    const slow = lab.connect(before(({ method }) => method === 'write', theirs));
    await changeRecipe(slow, PATTERN, { defaults: { file_metadata: { uri: 'b.csv' } } }, [
      'workflow',
      'name',
    ]);
    const defaults = {
      exclude: ['secret'],
      file_metadata: { ...table, uri: 'b.csv' },
      crate: { summary: true, validate: 'warn' },
    };
    expect(await listRecipes(lab.stack)).toEqual([{ pattern: PATTERN, defaults, declared: false }]);
  });

  it('adds up lists and merges metadata by key, and replaces a field that is also unset', async () => {
    const lab = await labWith({ defaults: { exclude: ['a'], metadata: { site: 'A', lanes: [1] } } });
    const defaults = { exclude: ['b'], metadata: { lanes: [2] } };
    expect((await changeRecipe(lab.stack, PATTERN, { defaults })).defaults).toEqual({
      exclude: ['a', 'b'],
      metadata: { site: 'A', lanes: [2] },
    });
    expect((await changeRecipe(lab.stack, PATTERN, { defaults }, ['exclude', 'metadata'])).defaults).toEqual(
      defaults,
    );
  });

  it('that is declared cannot be changed, and puts out an added one that ties with it', async () => {
    const lab = await labWith();
    const declared = { pattern: 's3://lab-data/{a}/{b}/', name: 'declared/{b}', defaults: {} };
    const stack = { ...lab.stack, config: { ...lab.stack.config, recipes: [declared] } };
    await expect(removeRecipe(stack, declared.pattern)).rejects.toThrow('declared in the construct');
    expect((await explainFolder(stack, 's3://lab-data/P/S/')).name).toBe('declared/S');
    await removeRecipe(stack, PATTERN);
    expect(await listRecipes(lab.stack)).toEqual([]);
  });
});
