import { expect, it, onTestFinished } from 'vitest';
import { runCli, startLocal } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { docPage } from '../support/doc-pages.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

it('runs the page on editing as written', async () => {
  const local = await startLocal();
  onTestFinished(() => local.stop());
  const commands = commandBlocks(docPage('editing')).map((block) => block.commands);

  const run = await runAsWritten(commands.join(''), await temporaryDir(), local.env);

  expect(run.code, run.stderr).toBe(0);
  expect(run.stderr).not.toContain('warning');
  expect(run.stdout).toContain('"project": "LIVER"');
  const files = await runCli(['ls', 'quilt+s3://lab-data#package=runs/r1', '--json'], { env: local.env });
  expect(files.json()).toMatchObject([
    { logical_key: 'README.md' },
    { logical_key: 'S1.fastq', meta: { user_meta: { sample: '007' } } },
    { logical_key: 'S2.fastq' },
  ]);
});
