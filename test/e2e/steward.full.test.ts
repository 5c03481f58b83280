import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { writeFiles } from '../support/exports.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

const DETAILS = ['--name', 'Plate', '--description', 'One plate', '--license', 'CC0-1.0'];

/** No endpoint is given, so any call to S3 would fail. */
async function stewardOf(files) {
  const cwd = await temporaryDir();
  const dir = await writeFiles(join(cwd, 'plate'), files);
  const baler = async (...args) => {
    const run = await runCli([...args, '--json'], { cwd });
    expect(run.code, run.stderr + run.stdout).toBe(0);
    return run.json();
  };
  return { dir, baler };
}

it('describes a folder as it grows, and says when an edit breaks the crate', async () => {
  const { dir, baler } = await stewardOf({ 'a.csv': '1', 'a.tmp': '' });
  await baler('crate', 'init', 'plate', '--exclude', '*.tmp', ...DETAILS);
  expect((await baler('crate', 'set', 'plate', 'a.csv', 'sample=S13')).warnings).toMatchObject([
    { message: expect.stringContaining('crate set WHERE @context NAME=URL') },
  ]);
  await baler('crate', 'set', 'plate', '@context', 'sample=https://example.org/terms#sample');
  await writeFiles(dir, { 'raw/x/1.fq': '1', 'qc/1.png': '1', 'qc/2.png': '2' });
  expect((await baler('crate', 'add', 'plate', 'dataset', 'raw', '--recursive')).ids).toEqual([
    'raw/',
    'raw/x/1.fq',
  ]);
  expect((await baler('crate', 'add', 'plate', 'file', '*.png', 'description=Plot')).ids).toHaveLength(2);
  await writeFiles(dir, { 'raw/late 50%.fq': '2' });
  expect((await baler('crate', 'rescan', 'plate', '--exclude', '*.tmp')).ids).toEqual([
    'raw/late%2050%25.fq',
  ]);

  expect(await baler('crate', 'get', 'plate', 'a.csv')).toMatchObject({ '@type': 'File', sample: 'S13' });
  expect(await baler('crate', 'ls', 'plate', '--type', 'dataset')).toMatchObject([
    { id: './' },
    { id: 'raw/' },
  ]);
  await baler('export', 'plate', '--format', 'eln', '--exclude', '*.tmp', '-o', 'plate.eln');
  await baler('bag', 'create', 'plate', '--exclude', '*.tmp', '-o', 'plate.zip');
  expect((await baler('crate', 'validate', 'plate.zip')).findings).toEqual([]);
  expect(await baler('crate', 'validate', 'plate.eln')).toMatchObject({ valid: true, findings: [] });
});

it('adds new files to a workbook without touching its sheets, and exports its crate', async () => {
  const { dir, baler } = await stewardOf({ 'a.csv': '1' });
  const typed = await stewardOf({ 'a.csv': '1' });
  const path = join(dir, 'ro-crate-metadata.xlsx');
  await typed.baler('crate', 'init', 'plate', ...DETAILS);
  await typed.baler('export', 'plate', '--format', 'xlsx', '-o', path);
  const before = unzipSync(await readFile(path));
  await writeFiles(dir, { 'R&D _x0041_.csv': '2' });
  expect((await baler('crate', 'rescan', 'plate')).ids).toEqual(['R&D%20_x0041_.csv']);
  const after = unzipSync(await readFile(path));
  const sheets = Object.keys(before).filter((name) => name.includes('worksheets/'));
  expect(sheets.length).toBeGreaterThan(1);
  expect(sheets.map((name) => after[name])).toEqual(sheets.map((name) => before[name]));
  await baler('export', 'plate', '--format', 'crate.zip', '-o', 'plate.crate.zip');
  expect(await baler('crate', 'validate', 'plate.crate.zip')).toMatchObject({ valid: true, findings: [] });
});

it('bags a folder, and never puts the last bag into the next', async () => {
  const { baler } = await stewardOf({ 'a.csv': '1', 'sub/é': '22' });
  const first = await baler('bag', 'create', 'plate', '-o', 'plate/');
  expect(await baler('bag', 'create', 'plate', '-o', 'plate/', '--force')).toEqual(first);
  expect(await baler('bag', 'verify', first.output)).toMatchObject({ ok: true, entries: 2, warnings: [] });
});

it('still notices new files in a folder that was described after its files, and names subcrates', async () => {
  const { dir, baler } = await stewardOf({ 'sub/a.csv': '1', 'sub/\u00e9': '' });
  await baler('crate', 'init', 'plate', ...DETAILS);
  await baler('crate', 'add', 'plate', 'dataset', 'sub', '--recursive');
  await writeFiles(dir, { 'sub/later.csv': '2', 'sub/e\u0301': '', 'child/b.csv': '3' });
  await baler('crate', 'add', 'plate', 'dataset', 'child', 'conformsTo@=https://w3id.org/ro/crate');
  expect((await baler('crate', 'rescan', 'plate')).ids).toEqual(['sub/later.csv']);
  expect((await baler('crate', 'show', 'plate')).subcrates).toEqual(['child/']);
});
