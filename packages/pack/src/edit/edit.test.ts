import { describe, expect, it } from 'vitest';
import { before } from '../../../../test/support/intercept.ts';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { crateText } from '../../../../test/support/sample-crate.ts';
import { CONFIG_KEY, configWith } from '../../../../test/support/workflow-registry.ts';
import { parseEdit } from '../request/edit-request.ts';
import { editPackage, previewEdit } from './edit-package.ts';

const at = (key) => `s3://lab-data/${key}`;
const requestOf = (edit, fields = {}) =>
  parseEdit(JSON.stringify({ registry: 'lab-data', package_name: 'runs/r1', edit, ...fields }));

async function packaged(options = {}) {
  const lab = createLab({ runRows: 2, ...options });
  lab.put({ 'a.txt': 'alpha', 'scratch/1': 'one', 'scratch/2': 'two' });
  lab.put({ 'r1.md': 'notes', 'more/x': 'xx', 'more/y/z': '' }, 'notes/');
  return {
    ...lab,
    first: await lab.pack({ metadata: { project: 'LIVR', draft: true }, commit_message: 'First' }),
  };
}

it('changes what it names, and takes in nothing that has landed since', async () => {
  const lab = await packaged();
  lab.put({ 'late.txt': 'late', 'a.txt': 'changed' });

  const result = await lab.edit(
    {
      set: { project: 'LIVER' },
      unset: ['draft'],
      drop: ['scratch/'],
      add: { 'scratch/README.md': at('notes/r1.md'), extra: at('notes/more/') },
    },
    { commit_message: 'Fix' },
  );

  expect(result).toMatchObject({ status: 'created', entries: 4, bytes_read: 7, warnings: [] });
  expect(lab.manifest(result.top_hash)[0]).toEqual({
    version: 'v0',
    user_meta: { project: 'LIVER' },
    message: 'Fix',
  });
  expect(lab.logicalKeys(lab.latest())).toEqual(['a.txt', 'extra/x', 'extra/y/z', 'scratch/README.md']);
  expect(lab.entries(lab.latest())[0]).toEqual(lab.entries(lab.first.top_hash)[0]);
});

it('makes no revision of an edit that changes nothing, unless all it asks for is a message', async () => {
  const lab = await packaged();
  expect(
    await lab.edit({ set: { project: 'LIVR' }, unset: ['absent'] }, { commit_message: 'Again' }),
  ).toMatchObject({ status: 'unchanged', top_hash: lab.first.top_hash });
  expect(await lab.edit({ drop: ['scrach/'] })).toMatchObject({
    status: 'unchanged',
    warnings: [{ code: 'UnmatchedGlob' }],
  });
  expect(await lab.edit({}, { commit_message: 'Better words' })).toMatchObject({ status: 'created' });
});

describe('reads no file whose hash is known', () => {
  it.each([
    [
      'to the package',
      async (lab) => void (await lab.edit({ add: { first: at('notes/r1.md') } })),
      'notes/r1.md',
    ],
    [
      "to the package's folder",
      async (lab) => void (await lab.edit({ drop: ['scratch/'] })),
      'runs/r1/scratch/1',
    ],
    ['to a folder that was packaged', (lab) => lab.pack({ source_prefix: at('notes/more/') }), 'notes/more/'],
    ['to S3', (lab) => lab.store.put(lab.bucket, 'summed', 'x', { checksum: 'SHA256' }), 'summed'],
  ])('%s', async (_whom, prepare, key) => {
    const lab = await packaged();
    await prepare(lab);
    expect(await lab.edit({ add: { again: at(key) } })).toMatchObject({ status: 'created', bytes_read: 0 });
  });

  it('but reads one that was overwritten in an unversioned bucket', async () => {
    const lab = await packaged({ versioned: false });
    lab.put({ 'a.txt': 'omega' });
    const result = await lab.edit({ add: { b: at('runs/r1/a.txt') } });
    expect(result).toMatchObject({ bytes_read: 5, warnings: [{ code: 'UnversionedBucket' }] });
  });
});

it('combines packages, and parts of them', async () => {
  const lab = await packaged();
  const r1 = 'quilt+s3://lab-data#package=runs/r1';
  const add = { 'one/': r1, two: `${r1}&path=scratch`, 'b.txt': `${r1}&path=a.txt`, '.': `${r1}&path=a.txt` };
  const result = await lab.edit({ create: true, add }, { package_name: 'all/runs' });
  expect(result).toMatchObject({ status: 'created', name: 'all/runs', bytes_read: 0 });
  expect(lab.logicalKeys(result.top_hash)).toEqual([
    'a.txt',
    'b.txt',
    'one/a.txt',
    'one/scratch/1',
    'one/scratch/2',
    'two/1',
    'two/2',
  ]);
});

describe('racing edits', () => {
  const racing = (lab, more = {}) =>
    Promise.all([...'abcdefgh'].map((key) => lab.edit({ set: { [key]: 1 }, ...more })));

  it('all land', async () => {
    const lab = await packaged();
    expect((await racing(lab)).map(({ status }) => status)).toEqual(Array(8).fill('created'));
    expect(Object.keys(lab.metadata()).sort().join('')).toBe('abcddraftefghproject');
  });

  it('land once in all if they name their parent', async () => {
    const lab = await packaged();
    const outcomes = (await racing(lab, { parent: lab.first.top_hash })).map(
      ({ status, error }) => error?.code ?? status,
    );
    expect(outcomes.sort()).toEqual([...Array(7).fill('ParentNotLatest'), 'created']);
  });

  it('leave a key as the one sent last has it, and make the rest of their changes', async () => {
    const lab = await packaged();
    const rankMs = lab.clock.nowMs();
    lab.clock.advance(2);
    await lab.edit({ set: { status: 'approved' } });
    expect(warningCodes(await lab.edit({ set: { status: 'draft', lane: 2 } }, {}, { rankMs }))).toEqual([
      'Superseded',
    ]);
    expect(lab.metadata()).toMatchObject({ status: 'approved', lane: 2 });
  });

  it('hash what they add once, however often they start over', async () => {
    const lab = await packaged();
    const through = before(
      ({ method, key }) => method === 'write' && key.includes('/heads/'),
      () => lab.edit({ set: { a: 1 } }),
    );
    expect(await lab.edit({ add: { n: at('notes/r1.md') } }, {}, { through })).toMatchObject({
      status: 'created',
      bytes_read: 5,
    });
    expect(lab.history()).toHaveLength(3);
  });
});

describe('a refused edit changes nothing', () => {
  it.each([
    [{ add: { n: at('notes/typo') } }, {}, 'NoSuchPath'],
    [{ add: { n: at('typo/') } }, {}, 'EmptyFolder'],
    [{ add: { scratch: at('notes/r1.md') } }, {}, 'BadKeys'],
    [{ add: { 'a.txt/': at('notes/r1.md') } }, {}, 'BadKeys'],
    [{ add: { x: at('notes/r1.md'), '/': at('notes/more/') } }, {}, 'BadKeys'],
    [{ forget: ['typo'] }, {}, 'NoSuchPath'],
    [{ set: { a: 1 } }, { package_name: 'runs/typo' }, 'NoSuchPackage'],
    [{ set: { a: 1 } }, { workflow: 'qc' }, 'WorkflowRejected'],
  ])('%j %j', async (edit, fields, code) => {
    const lab = await packaged();
    const stored = lab.store.keys(lab.bucket);
    expect((await lab.edit(edit, fields)).error.code).toBe(code);
    expect(lab.store.keys(lab.bucket)).toEqual(stored);
  });

  it('and does not store a local file', async () => {
    const lab = await packaged();
    lab.store.put(lab.bucket, CONFIG_KEY, configWith('is_message_required: true'));
    const stored = lab.store.keys(lab.bucket);
    const add = [{ key: 'README.md', source: { kind: 'bytes', bytes: Buffer.from('# R1') } }];
    const run = (fields) =>
      editPackage({ ...requestOf({}, fields), add }, lab.engine, { jobId: 'local', rankMs: 0 });
    expect((await run({ workflow: 'qc' })).error.code).toBe('WorkflowRejected');
    expect(lab.store.keys(lab.bucket)).toEqual(stored);
    const { top_hash } = await run({ workflow: 'qc', commit_message: 'Add' });
    expect(lab.manifest(top_hash)[0].workflow.id).toBe('qc');
    expect((await lab.edit({ set: { a: 1 } })).error.message).toContain('message');
  });

  it("as when it would rewrite a crate's summary", async () => {
    const lab = createLab();
    lab.put({ 'ro-crate-metadata.json': crateText() });
    await lab.pack({ crate: { summary: true } });
    expect((await lab.edit({ unset: ['ro_crate'] })).error.message).toContain('baler crate set');
  });
});

it.each([
  [{ drops: ['a'] }, {}, 'Did you mean "drop"?'],
  [{ set: { a: 1 }, unset: ['a'] }, {}, 'both set and unset'],
  [{ add: { '../a': at('a') } }, {}, '".." segment'],
  [{ add: { a: '/etc/hostname' } }, {}, 'not an S3 URI'],
  [{ drop: 'a' }, {}, 'a list'],
  [{ parent: 'latest' }, {}, 'a top hash'],
  [{}, { metadata: { a: 1 } }, 'is for packaging a folder'],
  [{}, { registry: null }, 'needs "registry"'],
])('refuses the message %j %j', async (edit, fields, words) => {
  expect((await refusalOf(() => requestOf(edit, fields))).message).toContain(words);
});

it.each(['cold/', 'cold/a'])('warns in a preview that adding %s wakes objects', async (key) => {
  const lab = await packaged();
  lab.store.put(lab.bucket, 'cold/a', 'four', { storageClass: 'INTELLIGENT_TIERING' });
  expect(await previewEdit(requestOf({ add: { 'n/': at(key) } }), lab.engine)).toMatchObject({
    bytes_to_read_by_storage_class: { INTELLIGENT_TIERING: 4 },
    warnings: [{ code: 'WakesTieredObjects' }],
  });
});

it('previews an edit without reading a file or writing', async () => {
  const lab = await packaged();
  const stored = lab.store.keys(lab.bucket);
  const preview = await previewEdit(
    requestOf({ drop: ['scratch/'], add: { n: at('notes/r1.md'), b: at('runs/r1/a.txt') } }),
    lab.engine,
  );
  expect(preview).toMatchObject({ status: 'dry-run', entries: 3, bytes: 15, bytes_to_read: 5 });
  expect(lab.store.keys(lab.bucket)).toEqual(stored);
});
