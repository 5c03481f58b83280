import { expect, it, onTestFinished } from 'vitest';
import { runCli, startLocal } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { docPage } from '../support/doc-pages.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

async function startStack() {
  const local = await startLocal();
  onTestFinished(() => local.stop());
  const json = async (...args) => (await runCli([...args, '--json'], { env: local.env })).json();
  return { json, shell: async (commands) => runAsWritten(commands, await temporaryDir(), local.env) };
}

it('runs the page on recipes as written', async () => {
  const { json, shell } = await startStack();

  const run = await shell(
    commandBlocks(docPage('recipes'))
      .map((block) => block.commands)
      .join(''),
  );

  expect(run.code, run.stderr).toBe(0);
  expect(run.stderr).not.toContain('warning');
  for (const [name, sample, id] of [
    ['S-1', 'S 1', '007'],
    ['S2', 'S2', '008'],
  ]) {
    const uri = `quilt+s3://raw#package=core-LIVER/${name}`;
    expect(await json('show', uri)).toMatchObject({
      message: `Sample ${sample} of LIVER`,
      metadata: { project: 'LIVER', sample },
    });
    const described = { meta: { user_meta: { sample: id } } };
    expect(await json('ls', uri)).toMatchObject([
      described,
      described,
      { logical_key: 'done' },
      { logical_key: 'samplesheet.csv' },
    ]);
    expect(await json('log', uri)).toHaveLength(1);
  }
});

it("sends a folder again as the runbook says, with its edits and without a source's secret", async () => {
  const { json, shell } = await startStack();
  const section = docPage('runbook').split('## Sending a folder again')[1];
  const advice = commandBlocks(section)[0].commands.replace('BUCKET/FOLDER', 'lab-data/runs/r1');

  const run = await shell(`baler sources set ro-crate enabled=true defaults='{"exclude": ["secret"]}'
    for file in a secret; do echo x | aws --endpoint-url "$AWS_ENDPOINT_URL" s3 cp - s3://lab-data/runs/r1/$file; done
    ${advice}
    baler edit runs/r1 --registry lab-data --set project=LIVER
    ${advice}`);

  expect(run.code, run.stderr).toBe(0);
  expect(await json('show', 'quilt+s3://lab-data#package=runs/r1')).toMatchObject({
    entries: 1,
    metadata: { project: 'LIVER' },
  });
  const { warnings } = await json('send', 's3://lab-data/runs/r1', '--dry-run');
  expect(warnings.map(({ code }) => code)).toEqual(['ExclusionIgnored', 'EditsDropped']);
});
