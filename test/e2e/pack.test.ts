import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { DIST, runCli, startCli, startProgram } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const emulator = await startTestEmulator();
emulator.createBucket('lab');
emulator.createBucket('registry');
const lab = bucketAt(emulator.endpoint, 'lab');
afterAll(() => emulator.stop());

const pack = (args, options = {}) => runCli(['pack', ...args], { env: emulator.env, ...options });

it('packages the folder it is given, with or without a final slash', async () => {
  await lab.put('runs/', { 'Plate #3/a.txt': 'abc', 'Plate #3/b/c.txt': 'de', 'Plate #30/x.txt': 'other' });

  const first = await pack(['s3://lab/runs/Plate #3', '--name', 'runs/plate', '--json']);
  const top_hash = await lab.latest('runs/plate');
  expect(first.code).toBe(0);
  expect(first.json()).toEqual({
    status: 'created',
    registry: 'lab',
    name: 'runs/plate',
    top_hash,
    uri: `quilt+s3://lab#package=runs/plate@${top_hash}`,
    entries: 2,
    bytes: 5,
    bytes_read: 5,
    warnings: [{ code: 'UnversionedBucket', message: expect.any(String) }],
  });
  expect(first.stderr).toMatch(/^(Hashing|Writing): /m);

  const second = await pack(['s3://lab/runs/Plate #3/', '--name', 'runs/plate']);
  expect(second.stdout).toBe(`No change to runs/plate: 2 files, 5 B, 0 B read\n  ${first.json().uri}\n`);
  expect(second.stderr).toContain('warning UnversionedBucket: ');
  expect(await lab.revisions('runs/plate')).toHaveLength(1);
});

it('passes every flag on, with numbers exactly as typed', async () => {
  await lab.put('flags/', { 'a.csv': '1', 'b.tsv': '2', 'c.txt': '3', 'tmp.csv': '4', 'x//y.csv': '5' });
  const metadata = '{"ratio": 1.0, "id": 9007199254740993, "10": 1e-07, "9": null}';
  const flags = ['--name', 'all/flags', '--registry', 'registry', '--metadata', metadata, '--workflow', ''];
  flags.push('--include', '*.csv', '--include', '*.tsv', '--exclude', 'tmp*', '--checksum', 'CRC64NVME');
  flags.push('--on-bad-key', 'skip', '--json');

  const { top_hash } = (await pack(['s3://lab/flags', ...flags, '--message', 'First'])).json();
  const { header, entries } = await bucketAt(emulator.endpoint, 'registry').manifest(top_hash);
  expect(header).toContain(`"user_meta": ${metadata}`);
  expect(header).toContain('"message": "First"');
  expect(entries.map((entry) => [entry.logical_key, entry.hash.type])).toEqual([
    ['a.csv', 'CRC64NVME'],
    ['b.tsv', 'CRC64NVME'],
  ]);

  const again = await pack(['s3://lab/flags', ...flags, '-m', 'Second', '--skip-if-files-unchanged']);
  expect(again.json()).toMatchObject({ status: 'unchanged', top_hash });
  const empty = await pack(['s3://lab/no/files', '--allow-empty', '--json']);
  expect(empty.json()).toMatchObject({ status: 'created', entries: 0 });
});

it('gives one package whether metadata comes as text, a file, a URI or inside a request', async () => {
  const saved = '\ufeff{\r\n  // From the plate reader\r\n  "µl": 2.0,\r\n}\r\n';
  const cwd = await temporaryDir();
  await writeFile(join(cwd, 'meta.json'), Buffer.from(saved, 'utf16le'));
  await lab.put('ways/', { 'r1/a.txt': 'a', 'meta.json': saved });
  const request = '{"source_prefix": "s3://lab/ways/r1/", "metadata": {"µl": 2.0}}';

  const runs = [
    await pack(['s3://lab/ways/r1', '--metadata', '{"µl": 2.0}', '--json']),
    await pack(['s3://lab/ways/r1', '--metadata', 'meta.json', '--json'], { cwd }),
    await pack(['s3://lab/ways/r1', '--metadata-uri', '../meta.json', '--json']),
    await pack(['--request', '-', '--json'], { input: Buffer.from(`\ufeff${request}`, 'utf16le') }),
  ];
  expect(runs.map((run) => run.json().status)).toEqual(['created', 'unchanged', 'unchanged', 'unchanged']);
  expect((await lab.manifest(runs[0].json().top_hash)).header).toContain('{"µl": 2.0}');
});

it('writes nothing on a dry run', async () => {
  await lab.put('dry/r1/', { 'a.txt': 'abc' });
  const before = await lab.keys('');
  const run = await pack(['s3://lab/dry/r1', '--dry-run', '--json']);
  expect(run.code).toBe(0);
  expect(run.json()).toMatchObject({ status: 'dry-run', name: 'dry/r1', entries: 1, bytes_to_read: 3 });
  expect(await lab.keys('')).toEqual(before);
});

it.each([
  [['s3://lab/mistyped/r1'], 'EmptyFolder', 'mistyped/r1'],
  [['s3://no-such-bucket/r1'], 'NoSuchBucket', 'no-such-bucket'],
  [['s3://lab/a/b', '--metadata', '{\n"a" 1}'], 'InvalidMetadata', 'line 2, column 5'],
  [['s3://lab/a/b', '--metadata', '{}', '--metadata-uri', 'm.json'], 'ConflictingMetadata', 'Remove one'],
])('reports the failure of %j as a result, with exit 1', async (args, code, named) => {
  const run = await pack([...args, '--json']);
  expect(run.code).toBe(1);
  expect(run.json()).toMatchObject({
    status: 'failed',
    bytes_read: 0,
    error: { code, message: expect.stringContaining(named) },
  });
  expect(run.stderr).toContain(`error ${code}: `);
});

it('fails with the cause when S3 cannot be reached', async () => {
  const stopped = await startTestEmulator();
  await stopped.stop();
  const run = await pack(['s3://lab/a/b', '--json'], { env: stopped.env });
  expect(run.code).toBe(1);
  expect(run.json().error).toEqual({
    code: 'RetriesExhausted',
    message: expect.stringContaining(stopped.endpoint),
  });
});

it.each([[['pack', 's3://lab/a/b']], [['pack', 's3://lab/a/b', '--dry-run']], [['ls', 's3://lab']]])(
  'ends %j as AccessDenied when there are no credentials',
  async (args) => {
    const env = { ...emulator.env, AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };
    const run = await runCli([...args, '--json'], { env });
    expect([run.code, run.json().error]).toEqual([
      1,
      { code: 'AccessDenied', message: expect.stringContaining('No usable AWS credentials') },
    ]);
  },
);

it('refuses a request that is too large without reading all of it', async () => {
  const running = startCli(['pack', '--request', '-', '--json'], { input: null });
  running.child.stdin.write(Buffer.alloc(5 * 2 ** 20, ' '));
  expect((await running.finished).json().error.code).toBe('LimitExceeded');
});

it('stops on Ctrl-C while S3 is silent, and still prints one JSON value', async () => {
  const silent = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void silent.close().closeAllConnections());
  await once(silent, 'listening');
  const env = { AWS_ENDPOINT_URL: `http://127.0.0.1:${silent.address().port}` };
  const running = startCli(['pack', 's3://lab/a/b', '--json'], { env });
  await once(silent, 'request');

  const run = await running.stop('SIGINT');
  expect(run.code).toBe(130);
  expect(run.json().error.code).toBe('Interrupted');
});

describe('the built package', () => {
  it('packs and previews from the library', async () => {
    await lab.put('library/r1/', { 'a.txt': 'abc' });
    const script = `
      import { pack, preview } from '${pathToFileURL(join(DIST, 'index.js'))}';
      const request = { source_prefix: 's3://lab/library/r1/', metadata: { id: 9007199254740993n } };
      const bad = { ...request, metadata: { ratio: NaN } };
      console.log(JSON.stringify([await preview(request), await pack(request), await pack(bad)]));`;
    const run = startProgram(process.execPath, ['--input-type=module', '-e', script], { env: emulator.env });

    const [previewed, packed, refused] = (await run.finished).json();
    expect(previewed).toMatchObject({ status: 'dry-run', entries: 1 });
    expect(packed).toMatchObject({ status: 'created', top_hash: await lab.latest('library/r1') });
    expect((await lab.manifest(packed.top_hash)).header).toContain('9007199254740993');
    expect(refused).toMatchObject({ status: 'failed', error: { code: 'InvalidRequest' } });
  });

  it('gives a failed preview from the library when S3 cannot be reached', async () => {
    const stopped = await startTestEmulator();
    await stopped.stop();
    const script = `
      import { preview } from '${pathToFileURL(join(DIST, 'index.js'))}';
      console.log(JSON.stringify(await preview({ source_prefix: 's3://lab/a/', package_name: 'a/b' })));`;
    const run = await startProgram(process.execPath, ['--input-type=module', '-e', script], {
      env: stopped.env,
    }).finished;
    expect(run.json()).toMatchObject({ status: 'failed', error: { code: 'RetriesExhausted' } });
  });

  it('keeps the emulator and the console out of what pack loads, and the SDK out of what --help loads', () => {
    const read = (file) => readFileSync(join(DIST, file), 'utf8');
    const codeOf = (entry) => {
      const files = new Set([entry]);
      for (const file of files) {
        for (const [name] of read(file).matchAll(/(?<=(?:from|import) "\.\/)[^"]+\.js(?=";)/g))
          files.add(name);
      }
      return [...files].map(read).join('\n');
    };
    const chunk = (name) => read('cli.js').match(new RegExp(`${name}-\\w+\\.js`))[0];

    expect(codeOf(chunk('run-local')).includes('function startEmulator')).toBe(true);
    expect(codeOf(chunk('run-pack')).includes('function startEmulator')).toBe(false);
    expect(codeOf(chunk('run-local')).includes('function startConsole')).toBe(true);
    expect(codeOf(chunk('run-pack')).includes('function startConsole')).toBe(false);
    expect(codeOf(chunk('run-pack')).includes('var S3Client =')).toBe(true);
    expect(codeOf('cli.js').includes('var S3Client =')).toBe(false);
  });
});
