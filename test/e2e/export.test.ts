import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startProxy } from '../faults/faulty-proxy.ts';
import { DIST, runCli, startCli, startProgram } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { hex, unzipped } from '../support/exports.ts';
import { filesIn } from '../support/packaged.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const emulator = await startTestEmulator();
emulator.createBucket('lab');
afterAll(() => emulator.stop());

const { env } = emulator;
const baler = (...args) => runCli(args, { env });
const PACKAGE = 'quilt+s3://lab#package=runs/r1';
const FILES = { 'a.txt': 'calls' };

beforeAll(async () => {
  await bucketAt(emulator.endpoint, 'lab').put('runs/r1/', FILES);
  await baler('pack', 's3://lab/runs/r1');
});

it('exports a bag, unpacks it, and notices a later change', async () => {
  const dir = await temporaryDir();
  const { output } = (await baler('export', PACKAGE, '--format', 'bagit', '-o', dir, '--json')).json();
  const bag = join(dir, 'bag');
  expect((await baler('bag', 'unpack', output, bag)).code).toBe(0);
  expect(await filesIn(join(bag, 'data'))).toEqual(FILES);
  await writeFile(join(bag, 'data', 'a.txt'), 'edits');
  const run = await baler('bag', 'verify', bag, '--json');
  expect([run.code, run.json()]).toMatchObject([1, { ok: false, changed: ['data/a.txt'] }]);
});

it('leaves no partial file when its terminal is closed', async () => {
  const dir = await temporaryDir();
  const proxy = await startProxy(emulator.endpoint, (call, forward) =>
    call.key === 'runs/r1/a.txt' && call.method === 'GET' ? new Promise(() => undefined) : forward(call),
  );
  onTestFinished(proxy.stop);
  const proxied = { ...env, AWS_ENDPOINT_URL: proxy.endpoint, AWS_ENDPOINT_URL_S3: proxy.endpoint };
  const running = startCli(['export', PACKAGE, '--format', 'zip', '-o', dir], { env: proxied });
  await expect.poll(() => readdir(dir), { timeout: 30_000 }).toHaveLength(1);
  expect([(await running.stop('SIGHUP')).code, await readdir(dir)]).toEqual([129, []]);
});

it('keeps standard output for the export alone', async () => {
  const args = ['export', PACKAGE, '--format', 'sha256sums', '-o', '-'];
  expect(await baler(...args)).toMatchObject({ code: 0, stdout: `${hex('sha256', 'calls')}  a.txt\n` });
  const run = await baler(...args, '--json');
  expect([run.code, run.json().error.code]).toEqual([2, 'InvalidUsage']);
});

it('exports from the library, to a file and to S3', async () => {
  const path = join(await temporaryDir(), 'r1.zip');
  const script = `
    import { exportPackage } from '${pathToFileURL(join(DIST, 'index.js'))}';
    await exportPackage('${PACKAGE}', process.argv[1], { format: 'zip' });
    await exportPackage('${PACKAGE}', 's3://lab/out/sums', { format: 'sha256sums' });`;
  const run = await startProgram(process.execPath, ['--input-type=module', '-e', script, path], { env })
    .finished;
  expect(run.code, run.stderr).toBe(0);
  expect(await unzipped(await readFile(path))).toEqual(FILES);
  expect(await bucketAt(emulator.endpoint, 'lab').text('out/sums')).toBe(
    `${hex('sha256', 'calls')}  a.txt\n`,
  );
});
