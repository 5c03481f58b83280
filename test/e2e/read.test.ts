import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { DIST, runCli, startLocal, startProgram } from '../support/cli.ts';
import { filesIn } from '../support/packaged.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const local = await startLocal();
afterAll(() => local.stop());

const { bucket } = local;
const env = { ...local.env, BALER_REGISTRY: bucket };
const baler = (...args) => runCli(args, { env });
const uriOf = (name) => `quilt+s3://${bucket}#package=${name}`;
const METADATA = '{"id": 9007199254740993, "ratio": 1.0}';
const ODD = 'qc/50% + é?.txt';
let [first, second, foreign] = ['', '', ''];

beforeAll(async () => {
  const lab = bucketAt(local.endpoint, bucket);
  const pack = async (name, ...flags) =>
    (await baler('pack', `s3://${bucket}/${name}`, '--json', ...flags)).json().top_hash;
  await lab.put('runs/r1/', { 'a.txt': 'old', 'b.bam': 'reads', [ODD]: 'odd' });
  await lab.put('runs/r2/', { 'theirs.txt': 'x' });
  [first, foreign] = await Promise.all([pack('runs/r1'), pack('runs/r2', '--crate-create')]);
  await lab.put('runs/r1/', { 'a.txt': 'new' });
  second = await pack('runs/r1', '-m', 'second', '--metadata', METADATA);
  await lab.put('runs/r1/', { 'late.bam': 'x', 'late.txt': 'x', [ODD]: 'overwritten' });
});

it('shows a revision, with its metadata as stored', async () => {
  const run = await baler('show', 'runs/r1', '--json');
  expect(run.stdout).toContain(`"metadata":${METADATA}`);
  expect(run.json()).toMatchObject({
    registry: bucket,
    uri: `${uriOf('runs/r1')}@${second}`,
    time: (await baler('log', 'runs/r1', '--json')).json()[0].time,
    message: 'second',
    entries: 3,
    bytes: 11,
    tags: [],
    edits: [{ key: 'id' }, { key: 'ratio' }],
    is_latest: true,
  });
  expect((await baler('show', 'runs/r1')).stdout).toContain(METADATA);
  expect((await baler('show', `runs/r1@${first}`, '--json')).json()).toMatchObject({
    is_latest: false,
    warnings: [],
  });
});

it('prints and links to the pinned version of a file', async () => {
  expect(await baler('cat', `runs/r1@${first}`, 'a.txt')).toMatchObject({
    code: 0,
    stdout: 'old',
    stderr: '',
  });
  const { url, expires } = (await baler('link', 'runs/r1', ODD, '--expires', '7d', '--json')).json();
  expect(await (await fetch(url)).text()).toBe('odd');
  expect((Date.parse(expires) - Date.now()) / 86_400_000).toBeCloseTo(7, 2);
});

it('says when temporary credentials end a link sooner', async () => {
  const end = new Date(Date.now() + 3_600_000).toISOString().replace(/\.\d+/, '');
  const temporary = { ...env, AWS_SESSION_TOKEN: 'token', AWS_CREDENTIAL_EXPIRATION: end };
  const run = await runCli(['link', 'runs/r1', 'a.txt', '--expires', '12h', '--json'], { env: temporary });
  expect(run.json()).toMatchObject({ expires: end, warnings: [{ code: 'TemporaryCredentials' }] });
});

it('lists, installs, verifies and exports only the chosen files', async () => {
  const dir = await temporaryDir();
  const globs = ['--include', '*.txt', '--exclude', 'qc/'];
  expect((await baler('ls', 'runs/r1', ...globs, '--json')).json()).toMatchObject([{ logical_key: 'a.txt' }]);
  await baler('install', 'runs/r1', dir, ...globs);
  expect(await filesIn(dir)).toEqual({ 'a.txt': 'new' });
  await writeFile(join(dir, 'mine.bam'), '');
  expect((await baler('verify', 'runs/r1', '--dir', dir, ...globs, '--json')).json()).toMatchObject({
    ok: true,
    entries: 1,
  });
  expect((await baler('verify', 'runs/r1', ...globs, '--json')).json().extra).toEqual(['late.txt']);
  const bag = (await baler('export', 'runs/r1', '--format', 'bagit', '-o', '-', ...globs)).stdout;
  expect(bag).toContain('chosen by --include "*.txt" --exclude "qc/"\nPayload-Oxum: 3.1\n');
  const crate = ['runs/r2', '--format', 'eln', '-o', dir, '--exclude', 'theirs.txt', '--json'];
  expect((await baler('export', ...crate)).json().warnings).toMatchObject([{ code: 'PartialCrate' }]);
});

it('compares one argument with latest, or latest with the one before', async () => {
  const pair = {
    from: `${uriOf('runs/r1')}@${first}`,
    to: `${uriOf('runs/r1')}@${second}`,
    changed: ['a.txt'],
  };
  const [implied, named] = await Promise.all([
    baler('diff', 'runs/r1', '--json'),
    baler('diff', `runs/r1@${first}`, '--exit-code', '--json'),
  ]);
  expect([implied.code, implied.json(), named.code, named.json()]).toMatchObject([0, pair, 1, pair]);
  expect(await baler('diff', `runs/r1@${second}`, '--exit-code')).toMatchObject({
    code: 0,
    stdout: 'No differences.\n',
  });
});

it("never stamps a name on another package's hash", async () => {
  const dir = await temporaryDir();
  const run = await baler('export', `runs/r1@${foreign}`, '--format', 'bagit', '-o', dir, '--json');
  expect(run.json()).toMatchObject({
    uri: `${uriOf('runs/r2')}@${foreign}`,
    warnings: [{ code: 'OtherPackage' }],
  });
  const name = `runs-r2-${foreign.slice(0, 12)}.bag.zip`;
  expect(await readdir(dir)).toEqual([name]);
  expect(await readFile(join(dir, name), 'latin1')).not.toMatch(/runs.r1/);
  for (const command of [['ls'], ['crate', 'show']])
    expect(await baler(...command, `runs/r1@${foreign}`)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('warning OtherPackage'),
    });
});

it('lets a directory win over a package of its name', async () => {
  const cwd = await temporaryDir();
  await mkdir(join(cwd, 'runs/r2'), { recursive: true });
  expect((await runCli(['crate', 'init', 'runs/r2', '--name', 'Mine'], { env, cwd })).code).toBe(0);
  expect(await readdir(join(cwd, 'runs/r2'))).toEqual(['ro-crate-metadata.json']);
});

it('lists the registry of the variable, which does not steer pack', async () => {
  expect((await baler('ls', '--json')).json()).toMatchObject([{ name: 'runs/r1' }, { name: 'runs/r2' }]);
  const run = await runCli(['pack', `s3://${bucket}/runs/r2`, '--dry-run', '--json'], {
    env: { ...env, BALER_REGISTRY: 'elsewhere' },
  });
  expect(run.json()).toMatchObject({ status: 'dry-run', registry: bucket });
});

it.each([
  ['cat runs/r1 qc', 1, 'has a folder "qc"'],
  ['cat runs/r1 a.txt --json', 2, 'Leave out --json'],
  ['link runs/r1 absent', 1, 'NoSuchPath'],
  ['link runs/r1 a.txt --expires 8d', 2, 'the most that S3 allows'],
  ['ls runs/r1 --include *.bma', 1, '*.bma'],
  ['ls --include *.bam', 2, 'Name a package'],
  ['diff runs/r2', 1, 'no revision before'],
  ['install runs/r1 s3://curated/x', 2, 'not a local directory'],
  ['install runs/r1 -', 2, 'not a local directory'],
  ['crate set runs/r1@FOREIGN ./ name=x', 1, 'NotARevision'],
  ['publish runs/r1@FOREIGN --to workflowhub --team 1 --dry-run', 1, 'NotARevision'],
  ['pack quilt+s3://b#package=a/b', 2, 'is a package already'],
])('answers "%s" with exit %i', async (typed, code, words) => {
  const cwd = await temporaryDir();
  const run = await runCli(typed.replace('FOREIGN', foreign).split(' '), { env, cwd });
  expect([run.code, run.stderr, await readdir(cwd)]).toEqual([code, expect.stringContaining(words), []]);
});

it('tells a table from broken JSON', async () => {
  const run = await runCli(['pack', `s3://${bucket}/runs/r1`, '--metadata', '-'], {
    env,
    input: 'sample,lane\nS1,2\n',
  });
  expect(run.stderr).toMatch(/InvalidMetadata: .* looks like a CSV or TSV table/);
});

it('offers the same, and the stack, as a library', async () => {
  const script = `
    import * as baler from ${JSON.stringify(pathToFileURL(join(DIST, 'index.js')).href)};
    const [root, foreign, dir] = process.argv.slice(1);
    const all = async (items) => { const list = []; for await (const item of items) list.push(item); return list; };
    const heard = [];
    const sent = await baler.send({ source_prefix: root + 'later/', package_name: 'sent/one' }, { wait: true });
    const bag = await baler.exportPackage('runs/r1', dir, { format: 'bagit', include: ['*.bam'] });
    console.log(JSON.stringify({
      show: await baler.show('runs/r1'),
      cat: String(Buffer.concat(await all(baler.cat('runs/r1@' + foreign, 'theirs.txt', { onWarning: (w) => heard.push(w.code) })))),
      heard,
      link: await (await fetch((await baler.link('runs/r1', 'a.txt')).url)).text(),
      entries: await all(baler.entries('runs/r1', { include: ['*.bam'] })),
      diff: await baler.diff('runs/r1'),
      bags: [await baler.verifyBag(bag.output), await baler.unpackBag(bag.output, dir + '/bag')],
      publish: await baler.publish('runs/r1@' + foreign, { teams: [1], dryRun: true }).catch((error) => error.code),
      sent,
      job: await baler.job(sent.job_id),
      jobs: await all(baler.jobs({ status: 'failed' })),
      retry: await baler.retry(sent.job_id, { wait: true }),
      event: await baler.event({ source: 'nobody', 'detail-type': 'nothing' }),
      set: await baler.setSource('omics', { settle_seconds: 77 }),
      sources: await baler.sources(),
      reset: await baler.resetSource('omics', ['settle_seconds']),
      added: await baler.addWatch({ prefix: root + 'novaseq/', quiet_seconds: 9 }),
      watches: await baler.watches(),
      removed: await baler.removeWatch(root + 'novaseq/'),
      backfill: await all(baler.backfill(root + 'unpacked/', { depth: 2, dryRun: true })),
      doctor: (await baler.doctor()).findings.map(({ check }) => check),
    }));`;
  await bucketAt(local.endpoint, bucket).put('unpacked/u1/', { 'a.txt': 'x' });
  const args = ['--input-type=module', '-e', script, `s3://${bucket}/`, foreign, await temporaryDir()];
  const run = await startProgram(process.execPath, args, { env }).finished;
  expect(run.code, run.stderr).toBe(0);
  const failed = { status: 'failed', name: 'sent/one', error: { code: 'EmptyFolder' } };
  expect(run.json()).toMatchObject({
    show: { top_hash: second, metadata: { ratio: 1 }, edits: [{ key: 'id' }, { kind: 'set', value: 1 }] },
    cat: 'x',
    heard: ['OtherPackage'],
    link: 'new',
    entries: [{ logical_key: 'b.bam' }],
    diff: { changed: ['a.txt'] },
    bags: [
      { ok: true, entries: 1 },
      { ok: true, directory: expect.stringMatching(/bag$/) },
    ],
    publish: 'NotARevision',
    sent: failed,
    job: failed,
    jobs: [failed],
    retry: failed,
    event: { job_ids: [] },
    set: { settle_seconds: 77 },
    sources: { omics: { settle_seconds: 77 } },
    reset: { settle_seconds: 5 },
    added: { quiet_seconds: 9 },
    watches: [{ quiet_seconds: 9, pending: [] }],
    removed: { quiet_seconds: 9 },
    backfill: [{ name: 'unpacked/u1' }],
    doctor: expect.arrayContaining(['queue']),
  });
});
