import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { runCli, startLocal } from '../support/cli.ts';
import { CRATE, crateText } from '../support/sample-crate.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const FILES = { 'main.nf': 'workflow {}', 'a b.csv': '1,2', 'test.yml': '-' };

let local: Awaited<ReturnType<typeof startLocal>>;
beforeAll(async () => {
  local = await startLocal();
});
afterAll(() => local?.stop());

async function baler(args, input?: string) {
  const run = await runCli([...args, '--json'], { env: local.env, input });
  expect(run.code, run.stderr).toBe(0);
  return run.json();
}

async function directoryWith(files) {
  const dir = await temporaryDir();
  for (const [path, text] of Object.entries(files)) await writeFile(join(dir, path), text);
  return dir;
}

async function locationOfKind(kind) {
  if (kind === 'directory') return directoryWith(FILES);
  await bucketAt(local.endpoint, local.bucket).put(`crates/${kind}/`, FILES);
  const folder = `s3://${local.bucket}/crates/${kind}`;
  return kind === 'folder' ? folder : (await baler(['pack', folder])).uri.replace(/@.*/, '');
}

it.each(['directory', 'folder', 'package'])(
  'builds a valid crate in a %s',
  { timeout: 120_000 },
  async (kind) => {
    const where = await locationOfKind(kind);
    const crate = (command, ...args) => baler(['crate', command, where, ...args]);
    await crate('init', '--name', 'Draft', '--description', 'Counts', '--license', 'MIT');
    expect(await crate('add', 'workflow', 'main.nf', '--language-version', '25.04')).toMatchObject({
      ids: ['main.nf'],
    });
    await crate('set', './', 'name=a=b', 'keywords=liver', 'keywords=rna');
    await baler(
      ['crate', 'patch', where, '-'],
      '{"@id": "./", "author": {"@id": "#lab", "@type": "Organization", "name": "Lab"}}',
    );
    await crate('remove', 'a b.csv');
    expect(await crate('preview')).toMatchObject({ status: 'created' });
    expect(await crate('show')).toMatchObject({
      root_id: './',
      name: 'a=b',
      people: [{ name: 'Lab' }],
      profiles: [expect.stringContaining('workflow-ro-crate')],
      counts: { files: 2 },
    });
    expect(await crate('validate')).toMatchObject({ valid: true, findings: [{ rule: 'UnlistedFiles' }] });
  },
);

it('adds every other kind of entity', { timeout: 120_000 }, async () => {
  const dir = await directoryWith({ ...FILES, [CRATE]: crateText() });
  for (const args of [
    ['workflow', 'main.nf'],
    ['file', 'a b.csv', 'rows:=9007199254740993', 'about@=#lab'],
    ['dataset', 'https://example.org/reads/'],
    ['person', 'Operator', '--role', 'creator'],
    ['Organization', 'lab', 'name=Lab'],
    ['test-suite', 'smoke'],
    [
      'test-instance',
      'https://ci.example.org',
      '--suite',
      'smoke',
      '--service',
      'jenkins',
      '--resource',
      'job/a',
    ],
    ['test-definition', 'test.yml', '--suite', 'smoke', '--engine-version', '0.75'],
  ]) {
    await baler(['crate', 'add', dir, ...args]);
  }
  await baler(['crate', 'set', join(dir, CRATE), '#lab', '--rename', '#core', '--unset', 'name']);
  const text = await readFile(join(dir, CRATE), 'utf8');
  const nodes = Object.fromEntries(JSON.parse(text)['@graph'].map((node) => [node['@id'], node]));
  expect(text).toContain('"rows": 9007199254740993');
  expect(nodes['#core']).toEqual({ '@id': '#core', '@type': 'Organization' });
  expect(nodes).toMatchObject({
    './': { creator: { '@id': '#Operator' } },
    'a%20b.csv': { about: { '@id': '#core' } },
    'https://example.org/reads/': { '@type': 'Dataset' },
    '#smoke': { definition: { '@id': 'test.yml' }, instance: [{ '@id': '#test-instance-1' }] },
  });
});

it('prints the id that it gave a new entity', async () => {
  const dir = await directoryWith({ [CRATE]: crateText() });
  const { stdout } = await runCli(['crate', 'add', dir, 'person', 'Zoë Müller']);
  expect(stdout).toBe(`updated ${join(dir, CRATE)}\n  #Zoë-Müller\n`);
});

it.each([
  [['add', 'file', 'qc'], '"qc" is a folder'],
  [['set', './', 'publisher@=lab'], 'Did you mean "#lab"?'],
  [['add', 'person', 'A', 'subjectOf@=qc'], 'Did you mean "qc/"?'],
])('refuses %j, which just misses an entity', async ([command, ...args], advice) => {
  const text = crateText(['qc/'], {}, [{ '@id': '#lab', '@type': 'Organization' }]);
  const dir = await directoryWith({ [CRATE]: text });
  await mkdir(join(dir, 'qc'));
  expect(await runCli(['crate', command, dir, ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(advice),
  });
  expect(await readFile(join(dir, CRATE), 'utf8')).toBe(text);
});

it('says whether a page was created or replaced, or why it was not written', async () => {
  const dir = await directoryWith({ [CRATE]: crateText() });
  const preview = (path) => ['crate', 'preview', dir, '-o', join(dir, path)];
  expect((await baler(preview('page.html'))).status).toBe('created');
  expect((await baler(preview('page.html'))).status).toBe('updated');
  expect(await runCli(preview('absent/page.html'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('a folder that exists'),
  });
});

it('checks and previews a metadata file alone, and a directory with its files', async () => {
  const text = crateText(['gone'], { name: '<script>' });
  const dir = await directoryWith({ [CRATE]: text, 'copy.json': text });
  expect(await runCli(['crate', 'validate', dir])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/B14 +gone: /),
  });
  expect(await baler(['crate', 'validate', join(dir, 'copy.json')])).toMatchObject({ valid: true });
  await baler(['crate', 'preview', join(dir, 'copy.json'), '-o', join(dir, 'page.html')]);
  expect(await readFile(join(dir, 'page.html'), 'utf8')).not.toContain('<script>');
});

it.each([
  [['add', 'file', 'typo.csv'], 'no file "typo.csv"'],
  [['add', 'flie', 'a'], 'not a kind'],
  [['add', 'person', 'A', '--main'], '--main does not apply'],
  [['set', './', 'name'], 'sets no property'],
  [['remove', './'], 'cannot be removed'],
  [['validate', '--profile', 'workflow-ro-crate', '--profile', 'ro-crate-1.1'], 'Give --profile once'],
  [['validate', '--profile', 'https://w3id.org/ro/wfrun/process/0.5'], 'process-run-crate'],
])('answers the wrong call %j with exit 2, and changes nothing', async ([command, ...args], advice) => {
  const dir = await directoryWith({ [CRATE]: crateText() });
  expect(await runCli(['crate', command, dir, ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(advice),
  });
  expect(await readFile(join(dir, CRATE), 'utf8')).toBe(crateText());
});

it('passes the crate flags of pack on', async () => {
  const bucket = bucketAt(local.endpoint, local.bucket);
  await bucket.put('crates/flags/', FILES);
  const flags = [
    '--crate-summary',
    '--crate-validate',
    'reject',
    '--crate-name',
    'Liver',
    '--crate-license',
    'MIT',
  ];
  const { top_hash } = await baler(['pack', `s3://${local.bucket}/crates/flags`, ...flags]);
  expect(JSON.parse((await bucket.manifest(top_hash)).header).user_meta.ro_crate).toMatchObject({
    name: 'Liver',
    license: 'MIT',
  });
});
