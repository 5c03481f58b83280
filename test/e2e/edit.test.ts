import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { DIST, runCli, startLocal, startProgram } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const local = await startLocal();
afterAll(() => local.stop());

const { bucket } = local;
const env = { ...local.env, BALER_REGISTRY: bucket };
let cwd = '';
beforeEach(async () => {
  cwd = await temporaryDir();
});

const baler = (...args) => runCli(args, { env, cwd });
const json = async (...args) => (await baler(...args, '--json')).json();
const keysOf = async (name) => (await json('ls', name)).map(({ logical_key }) => logical_key);

async function packed(name) {
  await bucketAt(local.endpoint, bucket).put(`${name}/`, { 'a.txt': 'alpha', 'scratch/1': 'one' });
  return (await json('pack', `s3://${bucket}/${name}`)).top_hash;
}

it('makes every kind of change, and lists the edits', async () => {
  const parent = await packed('runs/all');
  await writeFile(join(cwd, 'notes.md'), '# Notes');
  await writeFile(join(cwd, 'files.csv'), 'file,sample\na.txt,007\n');
  const flags = [
    ...['--set', 'lane=2=b', '--set-json', 'ratio=1.0', '--unset', 'site', '--drop', 'scratch/'],
    ...['--add', 'docs/=notes.md', '--add', `day=1/b.txt=s3://${bucket}/runs/all/a.txt`],
    ...['--file-metadata', 'files.csv', '--file-column', 'file'],
  ];
  expect(await json('edit', 'runs/all', ...flags, '--dry-run')).toMatchObject({ status: 'dry-run' });
  expect(await json('edit', `runs/all@${parent}`, ...flags)).toMatchObject({
    status: 'created',
    entries: 3,
    warnings: [{ code: 'UnmatchedKey' }],
  });

  const shown = await baler('show', 'runs/all', '--json');
  expect(shown.stdout).toContain('"metadata":{"lane": "2=b", "ratio": 1.0}');
  expect(shown.json().edits).toMatchObject([
    { kind: 'unset', key: 'site' },
    { kind: 'set', key: 'lane', value: '2=b' },
    { kind: 'set', key: 'ratio' },
    { kind: 'drop', key: 'scratch/' },
    { kind: 'file_metadata', key: 'a.txt', value: { sample: '007' } },
    { kind: 'add', key: 'day=1/b.txt' },
    { kind: 'add', key: 'docs/notes.md' },
  ]);
  expect((await baler('cat', 'runs/all', 'docs/notes.md')).stdout).toBe('# Notes');
  expect((await json('diff', 'runs/all&path=docs')).added).toEqual(['docs/notes.md']);
  expect((await json('diff', 'runs/all&path=none')).error.code).toBe('NoSuchPath');
  expect((await json('show', `runs/all@${parent}`)).edits).toEqual([]);
  expect((await json('edit', `runs/all@${parent}`, '--set', 'a=b')).error.code).toBe('ParentNotLatest');
});

it('combines packages that are named in short', async () => {
  await Promise.all([packed('runs/one'), packed('runs/two')]);
  await mkdir(join(cwd, 'runs/one'), { recursive: true });
  await baler('edit', 'study/both', '--create', '--add', '.=runs/one', '--add', 'n=2/=runs/two&path=scratch');
  expect(await keysOf('study/both')).toEqual(['a.txt', 'n=2/1', 'scratch/1']);
  for (const flags of [['--create'], ['--drop', '*']])
    expect((await json('edit', 'study/both', ...flags)).error.code).toBe('EmptyFolder');
});

it('shows a revision whose edits cannot be read, and says so', async () => {
  await packed('runs/damaged');
  await bucketAt(local.endpoint, bucket).put('.quilt/baler/heads/runs/', { 'damaged.json': '{' });
  expect(await json('show', 'runs/damaged')).toMatchObject({
    entries: 2,
    warnings: [{ code: 'EditsUnread' }],
  });
});

it.each([
  [[], /Say what to change/],
  [['--set', 'project'], /needs a key and "="/],
  [['--set', 'a=1', '--set-json', 'a=2'], /set twice/],
  [['--add', 'a=-', '--add', 'b=-'], /read once/],
  [['--add', 'a=s3://lab-data/1', '--add', 'a=s3://lab-data/2'], /added twice/],
  [['--add', 'data/=.'], /local folder. Upload it/],
  [['--add', '../x=s3://lab-data/x'], /The key "..\/x"/],
  [['--file-column', 'path', '-m', 'x'], /Give that too/],
])('takes %j for a wrong call', async (flags, message) => {
  expect(await baler('edit', 'runs/none', ...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

it('takes a message through pack, send and the library', async () => {
  await packed('runs/sent');
  const message = (edit) => ({ registry: bucket, package_name: 'runs/sent', edit });
  await writeFile(join(cwd, 'edit.json'), JSON.stringify(message({ set: { by: 'pack' } })));
  expect((await json('pack', '--request', 'edit.json')).status).toBe('created');
  expect((await json('send', '--request', 'edit.json', '--wait')).status).toBe('unchanged');

  const script = `
    import { edit, previewEdit } from ${JSON.stringify(pathToFileURL(join(DIST, 'index.js')).href)};
    const request = ${JSON.stringify(message({ drop: ['scratch/'] }))};
    request.edit.add = { 'b.txt': Buffer.from('bytes') };
    const missing = { ...request, package_name: 'runs/missing' };
    console.log(JSON.stringify([await previewEdit(request), await edit(request), await previewEdit(missing)]));`;
  const run = await startProgram(process.execPath, ['--input-type=module', '-e', script], { env }).finished;
  expect(run.json()).toMatchObject([
    { status: 'dry-run', bytes: 10 },
    { status: 'created', bytes: 10 },
    { status: 'failed', error: { code: 'NoSuchPackage' } },
  ]);
  expect(await keysOf('runs/sent')).toEqual(['a.txt', 'b.txt']);
});
