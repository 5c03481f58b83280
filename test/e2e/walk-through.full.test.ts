import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT, startCli } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

it("runs the README's walk-through as written", async () => {
  const readme = await readFile(join(ROOT, 'README.md'), 'utf8');
  const section = readme.split(/^## /m).find((text) => text.startsWith('From a run'));
  const [serve, steps] = commandBlocks(section).map(({ commands }) => commands);

  const local = startCli(serve.trim().split(' ').slice(1));
  onTestFinished(() => local.stop());
  const [exports] = await local.waitFor('stdout', /(?:^export .*\n)+\n/m);
  expect(exports).toMatch(/AWS_ENDPOINT_URL='http:\/\/127\.0\.0\.1:\d+'\n/);

  const cwd = await temporaryDir();
  const run = await runAsWritten(exports + steps, cwd);

  expect(run.code, run.stderr).toBe(0);
  expect(run.stdout).toMatch(/^S1,4000$/m);
  expect(run.stdout).toMatch(/Liver counts.*package=trial\/r1@[\da-f]{64}/);
  expect(await readFile(join(cwd, 'trial-copy/counts.csv'), 'utf8')).toBe('S1,4000\n');
});
