import { cp, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT, runCli, startLocal } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { docPage } from '../support/doc-pages.ts';
import { startSeek, TOKEN } from '../support/seek.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

const squeezed = (text: string) => text.replace(/\s+/g, ' ').trim();

/** A reader with a new stack and an empty directory. */
async function newReader(variables = {}) {
  const local = await startLocal(['--settle', '0']);
  onTestFinished(() => local.stop());
  const cwd = await temporaryDir();
  let exports = '';

  /** A block must fail exactly when the output shown for it starts with an error. "…" stands for any text. */
  async function follow(markdown: string) {
    const blocks = commandBlocks(markdown);
    expect(blocks).not.toEqual([]);
    let printed = '';
    for (const { commands, shown = '' } of blocks) {
      // The default hub is the live one.
      expect(commands).not.toMatch(/baler publish(?!.*(?:--dry-run|--url "\$HUB"))/);
      const { code, stdout, stderr } = await runAsWritten(exports + commands, cwd, {
        ...local.env,
        ...variables,
      });
      expect(code, commands + stdout + stderr).toBe(shown.startsWith('error') ? 1 : 0);
      for (const piece of shown.split('…')) expect(squeezed(stdout + stderr)).toContain(squeezed(piece));
      exports += commands.match(/^export .*\n/gm)?.join('') ?? '';
      printed += stdout + stderr;
    }
    return printed;
  }
  const json = async (...args) => (await runCli([...args, '--json'], { env: local.env })).json();
  return { local, cwd, follow, json };
}

async function followGuide(name: string) {
  const reader = await newReader();
  const printed = await reader.follow(docPage(`guides/${name}`));
  expect(printed).not.toMatch(/^warning [A-Z]/m);
  return { ...reader, printed };
}

it('packages pipeline runs', async () => {
  const { json } = await followGuide('runs');
  expect(await json('ls', 's3://lab-data')).toMatchObject([
    { name: 'omics/3395667' },
    { name: 'results/batch-13' },
  ]);
});

it("packages an instrument's uploads", async () => {
  const { json } = await followGuide('uploads');
  for (const sample of ['S1', 'S2']) {
    expect(await json('ls', `quilt+s3://raw#package=core-LIVER/${sample}`)).toMatchObject([
      { meta: { user_meta: { sample } } },
      { logical_key: 'done' },
      { logical_key: 'samplesheet.csv' },
    ]);
  }
});

it('corrects a package, and moves it', async () => {
  const { json } = await followGuide('correct');
  const physical_key = expect.stringMatching(/^s3:\/\/lab-archive\//);
  expect(await json('ls', 'quilt+s3://lab-archive#package=runs/r7')).toMatchObject([
    { logical_key: 'README.md', physical_key },
    { logical_key: 'S1.fastq', physical_key, meta: { user_meta: { sample: '007' } } },
    { logical_key: 'S2.fastq', physical_key },
  ]);
});

it('publishes and cites', async () => {
  const { json, printed } = await followGuide('publish');
  const [{ top_hash, held }] = await json('tag', 'ls', 'quilt+s3://lab-curated#package=rnaseq/r1');
  expect([held, printed]).toEqual([true, expect.stringContaining(`version = {${top_hash}}`)]);
});

it('writes a template, and checks a stack', async () => {
  const { cwd, json } = await followGuide('deploy');
  expect(await readFile(join(cwd, 'baler-stack/template.json'), 'utf8')).toContain('PackagerQueueUrl');
  expect(await json('jobs', '--status', 'failed')).toMatchObject([{ error: { code: 'EmptyFolder' } }]);
});

it("sends a folder again as the runbook says, with its edits and without a source's secret", async () => {
  const { json, follow } = await newReader();
  const section = docPage('runbook').split('## Sending a folder again')[1];
  const advice = commandBlocks(section)[0].commands.replace('BUCKET/FOLDER', 'lab-data/runs/r1');

  await follow(`\`\`\`sh
    baler sources set ro-crate enabled=true defaults='{"exclude": ["secret"]}'
    for file in a secret; do echo x | aws --endpoint-url "$AWS_ENDPOINT_URL" s3 cp - s3://lab-data/runs/r1/$file; done
    ${advice}
    baler edit runs/r1 --registry lab-data --set project=LIVER
    ${advice}\`\`\``);

  expect(await json('show', 'quilt+s3://lab-data#package=runs/r1')).toMatchObject({
    entries: 1,
    metadata: { project: 'LIVER' },
  });
  const { warnings } = await json('send', 's3://lab-data/runs/r1', '--dry-run');
  expect(warnings.map(({ code }) => code)).toEqual(['ExclusionIgnored', 'EditsDropped']);
});

it('runs the examples', async () => {
  const seek = await startSeek();
  const { local, cwd, follow } = await newReader({ HUB: seek.url, WORKFLOWHUB_TOKEN: TOKEN });
  await cp(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  expect(await follow(await readFile(join(ROOT, 'examples/README.md'), 'utf8'))).not.toContain(TOKEN);
  expect(await readFile(join(cwd, 'core-7.html'), 'utf8')).toMatch(
    />About<.*>Identifier<.*>Sampling<.*>Material</s,
  );
  expect(seek.workflows).toMatchObject([{ source: 'https://git.example.org/lab/greeting' }]);

  const call = [
    'publish',
    'quilt+s3://lab-data#package=pipelines/greeting',
    '--to',
    'workflowhub',
    '--team',
    '12',
  ];
  const dryRun = await runCli([...call, '--url', seek.url, '--dry-run', '--json'], { env: local.env });
  expect(dryRun.json()).toMatchObject({ status: 'dry-run', url: null, license: 'MIT', withheld: [] });
  expect(dryRun.json().sent).toHaveLength(3);
  expect(dryRun.json().crate['@graph']).toContainEqual(expect.objectContaining({ '@type': 'TestSuite' }));
});
