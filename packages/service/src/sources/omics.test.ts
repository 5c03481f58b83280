import { describe, expect, it } from 'vitest';
import { warningCodes } from '../../../../test/support/lab.ts';
import { createMemoryStack, objectCreatedEvent, omicsEvent } from '../../../../test/support/memory-stack.ts';
import { CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import { addRecipe } from '../stack/stored-recipes.ts';
import { changeSource } from '../stack/stored-sources.ts';

describe('a run with a crate in output/', () => {
  const RUN = 'omics-quilt/3395667/';
  const crateEvent = (run = RUN) => objectCreatedEvent(`${run}output/${CRATE}`);
  const FILES = { [`output/${CRATE}`]: crateText(['key']), 'output/key': 'secret', 'pubdir/counts.tsv': '1' };

  it.each([
    ['the crate', [crateEvent(), omicsEvent()]],
    ['the run', [omicsEvent(), crateEvent()]],
  ])('is one package with both keys when the event of %s comes first', async (_first, events) => {
    const lab = createMemoryStack();
    await changeSource(lab.stack, 'ro-crate', { defaults: { exclude: ['/key'] } });
    lab.put(FILES, RUN);
    for (const event of events) {
      const job = await lab.deliver(event);
      expect(job).toMatchObject({ name: 'omics-quilt/3395667', warnings: [] });
      expect(lab.logicalKeys(job.top_hash)).toEqual([`output/${CRATE}`, 'pubdir/counts.tsv']);
    }
    expect(lab.metadata(lab.latest('omics-quilt/3395667'))).toMatchObject({
      omics: { run_id: '3395667' },
      ro_crate: { name: 'Liver' },
    });
  });

  it("is left to the run's job if the recipe needs the run's values", async () => {
    const lab = createMemoryStack();
    await addRecipe(lab.stack, { pattern: 's3://lab-data/omics-quilt/', name: 'runs/{omics.run_name}' });
    lab.put({ 'pubdir/counts.tsv': '1' }, RUN);
    await lab.deliver(omicsEvent({ runName: 'liver' }));
    lab.put(FILES, RUN);
    expect(await lab.deliver(crateEvent())).toMatchObject({
      status: 'ignored',
      reason: expect.stringContaining("only the run's own job"),
    });
    const job = await lab.deliver(omicsEvent({ runName: 'liver' }));
    expect([job.name, lab.metadata(job.top_hash).ro_crate.name]).toEqual(['runs/liver', 'Liver']);
  });

  it('gets the summary with the crate source off', async () => {
    const lab = createMemoryStack({ sources: { omics: { enabled: true } } });
    lab.put(FILES, RUN);
    expect(lab.metadata((await lab.deliver(omicsEvent())).top_hash).ro_crate.name).toBe('Liver');
  });

  it.each([
    ['runs/12/', FILES, {}, 'runs/12'],
    ['runs/2026/', { [`output/${CRATE}`]: crateText() }, {}, 'runs_2026/output'],
    ['runs/r1/', FILES, {}, 'runs_r1/output'],
    [RUN, FILES, { enabled: false }, 'omics-quilt_3395667/output'],
  ])('is told from other folders: %s', async (run, files, omics, name) => {
    const lab = createMemoryStack();
    await changeSource(lab.stack, 'omics', omics);
    lab.put(files, run);
    expect(await lab.deliver(crateEvent(run))).toMatchObject({ status: 'created', name });
  });
});

describe.each([
  ['shared/', 'shared'],
  ['', 'package'],
])('runs that share the folder %j', (prefix, namespace) => {
  const uri = `s3://lab-data/${prefix}`;
  const completed = (runId: string) => omicsEvent({ runId, runOutputUri: uri.slice(0, -1) });
  const FILES = {
    'out/a.bam': 'a',
    'out/a.bam.bai': 'i',
    'out/b b.vcf': 'b',
    'out/qc/1': '1',
    'out/qc-old': 'x',
  };

  it('each get a package of the files that their summary lists', async () => {
    const lab = createMemoryStack({}, { pageSize: 2 });
    const wdl = {
      'W.bam': [`${uri}out/a.bam`],
      'W.qc': `${uri}out/qc`,
      'W.n': 3,
      'W.reference': 's3://other/ref.fa',
    };
    const cwl = {
      vcf: {
        class: 'File',
        location: `${uri}out/b%20b.vcf`,
        secondaryFiles: [{ location: `${uri}out/a.bam.bai` }],
      },
    };
    lab.put(
      { ...FILES, 'logs/1/outputs.json': JSON.stringify(wdl), 'logs/2/output.json': JSON.stringify(cwl) },
      prefix,
    );
    const [first, second, again] = [
      await lab.deliver(completed('1')),
      await lab.deliver(completed('2')),
      await lab.deliver(completed('1')),
    ];
    expect([first, second, again]).toMatchObject([
      { name: `${namespace}/1`, warnings: [] },
      { name: `${namespace}/2`, warnings: [] },
      { status: 'unchanged', bytes_read: 0 },
    ]);
    expect(lab.logicalKeys(first.top_hash)).toEqual(['out/a.bam', 'out/qc/1']);
    expect(lab.logicalKeys(second.top_hash)).toEqual(['out/a.bam.bai', 'out/b b.vcf']);
    expect(lab.metadata(first.top_hash).omics.run_id).toBe('1');
  });

  it('use a summary that lands while they settle, and fail if a file that it lists is gone', async () => {
    const lab = createMemoryStack();
    lab.put(FILES, prefix);
    const id = await lab.send(completed('1'));
    await lab.drain();
    lab.put({ 'logs/1/outputs.json': JSON.stringify([`${uri}out/a.bam`, `${uri}out/gone`]) }, prefix);
    await lab.after(60);
    expect((await lab.job(id)).error).toEqual({
      code: 'NoSuchPath',
      message: expect.stringContaining('out/gone'),
    });
  });

  it('name the missing summary if the recipe needs their values', async () => {
    const lab = createMemoryStack();
    await addRecipe(lab.stack, { pattern: uri, name: 'runs/{omics.run_name}' });
    lab.put(FILES, prefix);
    expect((await lab.deliver(completed('1'))).error).toEqual({
      code: 'MissingValue',
      message: expect.stringContaining('has no "logs/1/outputs.json"'),
    });
  });

  it('warn, and claim nothing, if there is no summary', async () => {
    const lab = createMemoryStack();
    lab.put(FILES, prefix);
    const job = await lab.deliver(completed('1'));
    expect([warningCodes(job), job.entries]).toEqual([['SharedOutputFolder'], 5]);
    expect(lab.metadata(job.top_hash)?.omics).toBeUndefined();
  });
});
