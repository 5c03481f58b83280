import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { expect, it, onTestFinished } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { runCli, startLocal } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { docPage } from '../support/doc-pages.ts';
import { DETAILS } from '../support/small-crates.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

/** Does the reader's part: types into the empty cells of the first sheet. */
async function fillIn(path: string) {
  const sheets = await readXlsxFile(path);
  for (const row of sheets[0].data) row[1] ??= DETAILS[row[0]];
  await writeFile(path, await writeXlsxFile(sheets).toBuffer());
}

it('runs the commands of docs/workbooks.md as written', async () => {
  const [start, upload, look] = commandBlocks(docPage('workbooks'));
  const local = await startLocal(['--settle', '0']);
  onTestFinished(() => local.stop());
  const { env } = local;
  const cwd = await temporaryDir();
  async function run({ commands }) {
    const { code, stdout, stderr } = await runAsWritten(commands, cwd, env);
    expect(code, stdout + stderr).toBe(0);
    return stdout;
  }

  await run(start);
  await fillIn(join(cwd, 'assay/ro-crate-metadata.xlsx'));
  await run(upload);
  await expect
    .poll(async () => (await runCli(['jobs', '--json'], { env })).json(), { timeout: 60_000, interval: 500 })
    .toMatchObject([{ status: 'created', name: 'bench/assay' }]);
  const shown = await run(look);
  expect(shown).toContain(DETAILS.description);
});
