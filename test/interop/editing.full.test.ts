import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { bucketAt } from '../e2e/bucket.ts';
import { runCli } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { startQuilt3 } from '../support/quilt3.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

const emulator = await startTestEmulator({ versioning: true });
const quilt3 = await startQuilt3(emulator.clientConfig);
afterAll(() => Promise.all([quilt3.stop(), emulator.stop()]));
emulator.createBucket('lab');
const lab = bucketAt(emulator.endpoint, 'lab');
await lab.put('run/', { 'a.txt': 'alpha', 'fastq/S1.fq': 'ACGT', 'scratch/1': 'one', 'scratch/2': 'two' });
await lab.put('notes/', { 'r1.md': '# Notes', 'more/é x': 'x'.repeat(9 * 1024 ** 2), 'more/empty': '' });

async function baler(...args) {
  const cwd = await temporaryDir();
  await writeFile(join(cwd, 'files.csv'), 'path,sample,lane\nS1.fq,007,1\n');
  await writeFile(join(cwd, 'local.md'), '# Notes');
  const run = await runCli([...args, '--json'], { cwd, env: { ...emulator.env, BALER_REGISTRY: 'lab' } });
  expect(run.code, run.stderr).toBe(0);
  return run.json();
}

await runCli(['pack', 's3://lab/notes/more', '--name', 'other/more'], { env: emulator.env });

const SET = [
  '--set',
  'project=007',
  '--set-json',
  'depth={"x": 1.0, "n": 12345678901234567890}',
  '--unset',
  'draft',
];
const SET_IN_PYTHON =
  'package.set_meta({"lane": 2, "project": "007", "depth": {"x": 1.0, "n": 12345678901234567890}})';
const DESCRIBE_IN_PYTHON = 'package["fastq/S1.fq"].set_meta({"sample": "007", "lane": "1"})';
const DROP_IN_PYTHON = 'package.delete("scratch/1"); package.delete("scratch/2")';
const README_IN_PYTHON = 'package.set("README.md", "s3://lab/notes/r1.md")';
const merging = (folder, name) =>
  `for key, entry in browse("${name}").walk(): package.set("${folder}/" + key, entry)`;

it.each([
  ['metadata', SET, SET_IN_PYTHON],
  ['file-metadata', ['--file-metadata', 'files.csv'], DESCRIBE_IN_PYTHON],
  ['object', ['--add', 'README.md=s3://lab/notes/r1.md'], README_IN_PYTHON],
  ['local-file', ['--add', 'README.md=local.md'], README_IN_PYTHON],
  ['folder', ['--add', 'more/=s3://lab/notes/more/'], 'package.set_dir("more", "s3://lab/notes/more/")'],
  ['package', ['--add', 'more/=other/more'], merging('more', 'other/more')],
  ['drop', ['--drop', 'scratch/'], DROP_IN_PYTHON],
  [
    'combination',
    [
      ...SET,
      '--drop',
      'scratch/',
      '--add',
      'README.md=local.md',
      '--file-metadata',
      'files.csv',
      '-m',
      'All',
    ],
    [SET_IN_PYTHON, DROP_IN_PYTHON, README_IN_PYTHON, DESCRIBE_IN_PYTHON].join('\n'),
  ],
  [
    'create',
    ['--create', '--add', 'one/=other/more', '--add', 'two/=edited/create'],
    ['package = Package()', merging('one', 'other/more'), merging('two', 'edited/create')].join('\n'),
  ],
])("gives quilt3's top hash for the same change: %s", async (kind, flags, code) => {
  const pkg = { registry: 'lab', name: `edited/${kind}` };
  await baler(
    'pack',
    's3://lab/run',
    '--name',
    pkg.name,
    '--metadata',
    '{"lane": 2, "draft": true}',
    '-m',
    'First',
  );
  const message = flags.includes('-m') ? flags.at(-1) : undefined;
  const expected = await quilt3.revise({ ...pkg, code, message, target: `expected/${kind}` });

  expect(await baler('edit', pkg.name, ...flags)).toMatchObject({ status: 'created', top_hash: expected });
  expect(await quilt3.verify(pkg, await quilt3.install(pkg))).toBe(true);
});

it('keeps the metadata that quilt3 gave a package and its files, when a late file comes', async () => {
  const pkg = { registry: 'lab', name: 'pushed/r1' };
  await lab.put('pushed/r1/', { 'a.txt': 'alpha' });
  await baler('pack', 's3://lab/pushed/r1');
  await quilt3.revise({
    ...pkg,
    code: 'package.set_meta({"depth": 1.0}); package["a.txt"].set_meta({"n": 1})',
  });
  await lab.put('pushed/r1/', { 'late.txt': 'late' });
  const expected = await quilt3.revise({
    ...pkg,
    code: 'package.set("late.txt", "s3://lab/pushed/r1/late.txt")',
    target: 'expected/late',
  });

  expect(await baler('pack', 's3://lab/pushed/r1', '--keep-edits')).toMatchObject({
    top_hash: expected,
    warnings: [],
  });
});
