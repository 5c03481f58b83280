import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { DIST, runCli, startProgram } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { filesIn } from '../support/packaged.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const emulator = await startTestEmulator();
emulator.createBucket('lab');
afterAll(() => emulator.stop());

const baler = (...args) => runCli(args, { env: emulator.env });
const LATEST = 'quilt+s3://lab#package=runs/r1';
const ODD = 'b/\u001b[2J.txt';
let old: string;

beforeAll(async () => {
  const lab = bucketAt(emulator.endpoint, 'lab');
  const pack = (message, id) =>
    baler('pack', 's3://lab/runs/r1', '-m', message, '--metadata', `{"id": ${id}}`, '--json');
  await lab.put('runs/r1/', { 'a.txt': 'old' });
  old = (await pack('first', '1.0')).json().uri;
  await lab.put('runs/r1/', { 'a.txt': 'new', [ODD]: 'x' });
  await pack('second', '9007199254740993');
});

it('lists packages, files and revisions', async () => {
  expect((await baler('ls', 's3://lab/', '--json')).json()).toMatchObject([
    { name: 'runs/r1', revisions: 2 },
  ]);
  expect((await baler('ls', LATEST)).stdout).toBe('       3 B  a.txt\n       1 B  b/\\u001b[2J.txt\n');
  const revisions = (await baler('log', LATEST, '--json')).json();
  expect(revisions).toMatchObject([{ message: 'second' }, { message: 'first', top_hash: old.slice(-64) }]);
});

it('shows a difference with every digit of its metadata', async () => {
  const run = await baler('diff', old, LATEST, '--json');
  expect(run.code).toBe(0);
  expect(run.json()).toMatchObject({ added: [ODD], removed: [], changed: ['a.txt'] });
  expect(run.stdout).toContain('{"path":["user_meta","id"],"before":1.0,"after":9007199254740993}');
});

it('exits 1 for a revision that is no longer whole, and names the file', async () => {
  const verified = await baler('verify', old, '--json');
  expect([verified.code, verified.json()]).toMatchObject([
    1,
    { ok: false, missing: [], changed: ['a.txt'], extra: [ODD] },
  ]);
  const dir = await temporaryDir();
  expect(await baler('install', old, dir)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/error BrokenFile: .*"a\.txt"/),
  });
  expect(await filesIn(dir)).toEqual({});
});

it('installs, verifies the copy and audits', async () => {
  const dir = await temporaryDir();
  expect(await baler('install', LATEST, dir)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Installing: '),
  });
  expect(await filesIn(dir)).toEqual({ 'a.txt': 'new', [ODD]: 'x' });
  expect(await baler('verify', LATEST, '--dir', dir)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^OK: 2 files/),
  });
  const audit = await baler('audit', 's3://lab', '--json');
  expect([audit.code, audit.json()]).toMatchObject([0, [{ ok: true }, { ok: true }]]);
});

it.each([
  [['verify', 'runs/r1'], 2, 'InvalidUsage'],
  [['ls', 's3://lab/runs/'], 2, 'InvalidUsage'],
  [['log', `${LATEST}0`], 1, 'NoSuchPackage'],
  [['audit', 's3://absent'], 1, 'NoSuchBucket'],
])('answers %j with exit %i and %s', async (args, code, error) => {
  const run = await baler(...args, '--json');
  expect([run.code, run.json()]).toMatchObject([code, { status: 'failed', error: { code: error } }]);
});

it('offers the same as a library', async () => {
  const script = `
    import * as baler from ${JSON.stringify(pathToFileURL(join(DIST, 'index.js')).href)};
    const [old, latest, dir] = process.argv.slice(1);
    const all = async (items) => { const list = []; for await (const item of items) list.push(item); return list; };
    console.log(JSON.stringify({
      packages: await all(baler.packages('s3://lab')),
      entries: await all(baler.entries(old)),
      log: await all(baler.log(latest)),
      audit: await all(baler.audit('s3://lab')),
      diff: await baler.diff(old, latest),
      verify: await baler.verify(old),
      install: await baler.install(latest, dir),
      failure: await baler.verify(latest + '0').catch((error) => error instanceof baler.PackagingError && error.code),
    }));`;
  const args = ['--input-type=module', '-e', script, old, LATEST, await temporaryDir()];
  expect((await startProgram(process.execPath, args, { env: emulator.env }).finished).json()).toMatchObject({
    packages: [{ name: 'runs/r1' }],
    entries: [{ logical_key: 'a.txt', size: 3, meta: {} }],
    log: [{ message: 'second' }, { message: 'first' }],
    audit: [{ ok: true }, { ok: true }],
    diff: { added: [ODD], changed: ['a.txt'] },
    verify: { ok: false, changed: ['a.txt'] },
    install: { status: 'installed', problems: [] },
    failure: 'NoSuchPackage',
  });
});
