import { editCrate, packageLocation } from '@baler/exchange';
import { retryJob } from '@baler/service';
import { describe, expect, it } from 'vitest';
import { type Entry, hashOf, topHashOf } from './simulation/oracle/quilt-format.ts';
import { before } from './support/intercept.ts';
import { createLab, warningCodes } from './support/lab.ts';
import { createMemoryStack, objectCreatedEvent } from './support/memory-stack.ts';
import { CRATE, crateText } from './support/sample-crate.ts';

const AUTOMATIC = { automatic: true };
const FOLDER = { source_prefix: 's3://lab-data/runs/r1/' };
const HEAD = '.quilt/baler/heads/runs/r1.json';
const NOTE = 's3://lab-data/notes/r1.md';
const EDIT = {
  set: { project: 'LIVER' },
  unset: ['site'],
  drop: ['scratch/'],
  add: { 'README.md': NOTE },
  file_metadata: { uri: 's3://lab-data/notes/files.csv' },
};

function filled<Lab>(lab: Lab): Lab {
  lab.put({ 'a.txt': 'alpha', 'scratch/1': 'one' });
  lab.put({ 'r1.md': 'notes', 'files.csv': 'path,sample\na.txt,007' }, 'notes/');
  return lab;
}

async function edited(request = { ...AUTOMATIC, metadata: { site: 'A', project: 'UNKNOWN' } }) {
  const lab = filled(createLab({ runRows: 2 }));
  await lab.pack(request);
  return { ...lab, request, editedHash: (await lab.edit(EDIT, { commit_message: 'Correct' })).top_hash };
}

function expectEdits(lab, ...moreKeys) {
  expect(lab.metadata().project).toBe('LIVER');
  expect(lab.metadata().site).toBeUndefined();
  expect(lab.logicalKeys(lab.latest())).toEqual(['README.md', 'a.txt', ...moreKeys]);
  expect(lab.entries(lab.latest())[1].meta).toEqual({ user_meta: { sample: '007' } });
}

/** Writes a changed copy of `latest`, as quilt3 would. */
function push(lab, change: (header, entries: Entry[]) => void) {
  const [header, ...entries] = lab.manifest(lab.latest());
  change(header, entries);
  const topHash = topHashOf(header, entries);
  lab.store.put(
    lab.bucket,
    `.quilt/packages/${topHash}`,
    [header, ...entries].map((line) => `${JSON.stringify(line)}\n`).join(''),
  );
  lab.clock.advance(60);
  for (const tag of [lab.clock.nowMs() / 1000, 'latest'])
    lab.store.put(lab.bucket, `.quilt/named_packages/runs/r1/${tag}`, topHash);
}

describe.each([
  ['a small job', {}],
  ['a large job', { fan_out: { inline_files: 0 } }],
])('%s', (_size, config) => {
  it('that a source began keeps every edit, and its repeat is unchanged and reads nothing', async () => {
    const lab = filled(createMemoryStack(config));
    lab.put({ [CRATE]: crateText() });
    await lab.deliver({ ...FOLDER, metadata: { site: 'A', lane: 2 } });
    const job = await lab.deliver({ registry: lab.bucket, package_name: 'runs/r1', edit: EDIT });
    expect(job).toMatchObject({ status: 'created', name: 'runs/r1', trigger: { type: 'message' } });
    expect(lab.events.at(-1)).toMatchObject({
      detailType: 'package-created',
      detail: { top_hash: job.top_hash },
    });
    lab.put({ 'late.txt': 'late', 'scratch/2': 'never read' });
    const fire = async () => {
      const id = await lab.send(objectCreatedEvent(`runs/r1/${CRATE}`));
      await lab.drain();
      await lab.after(300);
      return lab.job(id);
    };

    expect(await fire()).toMatchObject({ status: 'created', bytes_read: 4, entries: 4 });
    expectEdits(lab, 'late.txt', CRATE);
    expect(lab.metadata()).toMatchObject({ lane: 2, ro_crate: { name: 'Liver' } });
    expect(await fire()).toMatchObject({ status: 'unchanged', bytes_read: 0 });
  });

  it('for a slow draft leaves its approval as latest, until a person retries it', async () => {
    const lab = filled(createMemoryStack(config));
    const draft = await lab.send({ ...FOLDER, metadata: { status: 'draft' } });
    const failing = await lab.send({ ...FOLDER, metadata_uri: '../../notes/last.json' });
    const slow = lab.queued.splice(0);
    lab.clock.advance(2);
    const approved = await lab.deliver({ ...FOLDER, metadata: { status: 'approved' } });
    const shown = [];
    lab.queued.push(...slow);
    await lab.drain(lab.connect((_call, proceed) => proceed().finally(() => shown.push(lab.latest()))));

    const { top_hash, ...job } = await lab.job(draft);
    expect(job).toMatchObject({ status: 'created', warnings: [{ code: 'Superseded' }] });
    expect(lab.history()).toEqual([approved.top_hash, top_hash, approved.top_hash]);
    expect(new Set(shown)).toEqual(new Set([approved.top_hash]));

    lab.put({ 'last.json': '{"status": "retried"}' }, 'notes/');
    await retryJob(lab.stack, failing);
    await lab.drain();
    expect(lab.metadata()).toEqual({ status: 'retried' });
  });
});

it.each([
  [{ add: { a: 's3://elsewhere/a' } }],
  [{ add: { a: 's3://state/jobs/' } }],
  [{ add: { a: 'quilt+s3://lab-data#package=pins/elsewhere' } }],
  [{ file_metadata: { uri: 's3://elsewhere/a' } }],
])("keeps the queued edit %j within the stack's buckets", async (edit) => {
  const lab = filled(createMemoryStack());
  lab.store.createBucket('elsewhere');
  lab.store.put('elsewhere', 'a', 'secret');
  await lab.pack({ source_prefix: 's3://elsewhere/', registry: lab.bucket, package_name: 'pins/elsewhere' });
  await lab.pack();
  expect((await lab.deliver({ registry: lab.bucket, package_name: 'runs/r1', edit })).error.code).toBe(
    'BucketNotAllowed',
  );
});

describe('an automatic job', () => {
  it('makes no revision straight after an edit', async () => {
    const lab = await edited();
    expect(await lab.pack(lab.request)).toMatchObject({
      status: 'unchanged',
      top_hash: lab.editedHash,
      warnings: [],
    });
  });

  it("lets the folder's value win once it changes, and says so once", async () => {
    const lab = await edited();
    const request = { ...AUTOMATIC, metadata: { site: 'A', project: 'LUNG' } };
    expect((await lab.pack(request)).warnings).toMatchObject([
      { code: 'EditOverridden', message: expect.stringContaining('"project"') },
    ]);
    expect(lab.metadata()).toEqual({ project: 'LUNG' });
    expect(await lab.pack(request)).toMatchObject({ status: 'unchanged', warnings: [] });
  });

  it("keeps a person's value over a default that it brings for the first time", async () => {
    const lab = filled(createLab());
    await lab.pack({ metadata: { project: 'LIVER' } });
    await lab.pack({ ...AUTOMATIC, metadata: { project: 'UNKNOWN', site: 'A' } });
    await lab.pack(AUTOMATIC);
    expect(lab.metadata()).toEqual({ project: 'LIVER' });
  });

  it('follows a metadata file that a plain request has read too', async () => {
    const lab = filled(createLab());
    lab.put({ 'm.json': '{"lane": 1, "hold": true}' });
    await lab.pack({ metadata_uri: 'm.json' });
    lab.put({ 'm.json': '{"lane": 2}' });
    expect((await lab.pack({ ...AUTOMATIC, metadata_uri: 'm.json' })).warnings).toEqual([]);
    expect(lab.metadata()).toEqual({ lane: 2 });
  });

  it.each([
    ['is uploaded again', { 'a.txt': 'alpha' }, 'notes', []],
    ['changes', { 'a.txt': 'omega' }, 'omega', ['EditOverridden']],
  ])(
    "judges a replaced file by the folder's content, when that %s",
    async (_how, files, content, warnings) => {
      const lab = await edited();
      await lab.edit({ add: { 'a.txt': NOTE } });
      lab.put(files);
      expect(warningCodes(await lab.pack(lab.request))).toEqual(warnings);
      expect(lab.entries(lab.latest())[1].hash.value).toBe(hashOf(content));
    },
  );

  it.each([
    [{ 'README.md': 'own' }, ['README.md', 'a.txt', 'docs/1', 'docs/2']],
    [{ 'README.md/x': 'own' }, ['README.md/x', 'a.txt', 'docs/1', 'docs/2']],
    [{ docs: 'own' }, ['README.md', 'a.txt', 'docs']],
  ])('lets an added file give way to %j', async (files, keys) => {
    const lab = await edited();
    await lab.edit({ add: { 'docs/1': NOTE, 'docs/2': NOTE } });
    lab.put(files);
    expect(warningCodes(await lab.pack(lab.request))).toEqual(['EditOverridden']);
    expect(lab.logicalKeys(lab.latest())).toEqual(keys);
  });

  it('undoes the edits that were forgotten', async () => {
    const lab = await edited();
    expect(await lab.edit({ forget: ['project', 'site', 'scratch/', 'README.md', 'a.txt'] })).toMatchObject({
      status: 'unchanged',
    });
    expect(await lab.pack(lab.request)).toMatchObject({ top_hash: lab.history()[0], warnings: [] });
  });

  it('for another folder inherits nothing', async () => {
    const lab = await edited();
    const other = await lab.pack({
      ...AUTOMATIC,
      source_prefix: 's3://lab-data/notes/',
      package_name: 'runs/r1',
    });
    expect([warningCodes(other), lab.metadata(), lab.logicalKeys(lab.latest())]).toEqual([
      ['EditsDropped'],
      null,
      ['files.csv', 'r1.md'],
    ]);
  });

  it.each([
    ['that was written', { [CRATE]: crateText() }, {}],
    ['that was generated', {}, { create: {} }],
  ])('keeps a correction of a crate %s, and summarises that', async (_how, files, crate) => {
    const lab = filled(createLab());
    lab.put(files);
    const request = { ...AUTOMATIC, crate: { summary: true, ...crate } };
    const { uri } = await lab.pack(request);
    await editCrate(lab, packageLocation(lab.engine, uri), (found) => [
      found.update(found.root.id, { name: 'Heart' })?.id,
    ]);
    lab.put({ 'late.txt': 'late' });
    expect(await lab.pack(request)).toMatchObject({ status: 'created', entries: 4, warnings: [] });
    expect(lab.metadata().ro_crate.name).toBe('Heart');
  });
});

describe('a plain request', () => {
  it('gives the top hash that it would with no edits, and names what went and where it is', async () => {
    const lab = await edited();
    const { top_hash, warnings } = await lab.pack();
    expect(top_hash).toBe((await filled(createLab()).pack()).top_hash);
    expect(warnings).toMatchObject([{ code: 'EditsDropped' }]);
    for (const words of [lab.editedHash, '"project"', '"scratch/"', '"README.md"', '"a.txt"'])
      expect(warnings[0].message).toContain(words);
    expect(await lab.pack(AUTOMATIC)).toMatchObject({ status: 'unchanged', warnings: [] });
  });

  it('says so also if it dies just after its commit', async () => {
    const lab = await edited();
    const dying = before(
      ({ method, key }) => method === 'write' && key.includes('named_packages'),
      () => Promise.reject(new Error('Killed')),
    );
    await expect(lab.run({}, { jobId: 'twice', through: dying })).rejects.toThrow('Killed');
    expect(await lab.run({}, { jobId: 'twice' })).toMatchObject({
      status: 'created',
      warnings: [{ code: 'EditsDropped' }],
    });
  });

  it('keeps the edits that were made after it was sent', async () => {
    const lab = await edited();
    lab.put({ 'late.txt': 'late' });
    expect(
      (await lab.pack({ metadata: { site: 'B' } }, { rankMs: lab.clock.nowMs() - 2000 })).warnings,
    ).toEqual([]);
    expectEdits(lab, 'late.txt');
  });

  it('stores no new list when it is repeated', async () => {
    const lab = filled(createLab());
    for (let repeat = 0; repeat < 3; repeat += 1) {
      lab.clock.advance(60);
      await lab.pack({ metadata: { lane: 1 } });
    }
    expect(lab.store.keys(lab.bucket, '.quilt/baler/edits/')).toHaveLength(1);
  });

  it('whose metadata was skipped leaves none for a later job to add', async () => {
    const lab = filled(createLab());
    await lab.pack({ metadata: { lane: 1 } });
    await lab.pack({ metadata: { lane: 2 }, skip_if_files_unchanged: true });
    await lab.pack(AUTOMATIC);
    expect(lab.metadata()).toEqual({ lane: 1 });
  });
});

it("takes the metadata of a person's request that keeps edits, and keeps that too", async () => {
  const lab = filled(createLab());
  await lab.pack({ metadata: { status: 'draft', lane: 1 } });
  await lab.pack({ keep_edits: true, metadata: { status: 'approved' } });
  await lab.pack(AUTOMATIC);
  expect(lab.metadata()).toEqual({ status: 'approved', lane: 1 });
});

describe("a person's request that keeps edits", () => {
  const keeping = (project) => ({ keep_edits: true, metadata: { project } });

  it('outlasts a watch that goes on saying something else', async () => {
    const lab = filled(createLab());
    const watch = { ...AUTOMATIC, metadata: { project: 'UNKNOWN' } };
    for (const request of [watch, keeping('LIVER'), watch])
      expect((await lab.pack(request)).warnings).toEqual([]);
    expect(lab.metadata()).toEqual({ project: 'LIVER' });
  });

  it('leaves an edit alone while it only repeats itself, as a nightly script does', async () => {
    const lab = await edited({ metadata: { project: 'UNKNOWN' } });
    expect(await lab.pack(keeping('UNKNOWN'))).toMatchObject({ status: 'unchanged', warnings: [] });
    expect(warningCodes(await lab.pack(keeping('LUNG')))).toEqual(['EditOverridden']);
  });

  it("does not replace another folder's later request", async () => {
    const lab = await edited();
    const slow = { ...keeping('X'), source_prefix: 's3://lab-data/notes/', package_name: 'runs/r1' };
    expect(warningCodes(await lab.pack(slow, { rankMs: lab.clock.nowMs() - 2000 }))).toEqual(['Superseded']);
    expect(lab.latest()).toBe(lab.editedHash);
  });
});

it('does not forget edits that were sent after the request to', async () => {
  const lab = await edited();
  const slow = await lab.edit(
    { forget: ['project', 'scratch/', 'README.md'] },
    {},
    { rankMs: lab.clock.nowMs() - 2000 },
  );
  expect(warningCodes(slow)).toEqual(['Superseded']);
  expect(await lab.pack(lab.request)).toMatchObject({ status: 'unchanged' });
});

it.each([[{ drop: ['a.txt'] }], [{ add: { 'a.txt': 's3://lab-data/notes/files.csv' } }]])(
  'keeps a file that is added after %j was forgotten',
  async (first) => {
    const lab = await edited();
    await lab.edit(first);
    if (first.add) await lab.edit({ forget: ['a.txt'] });
    await lab.edit({ forget: first.drop, add: { 'a.txt': NOTE } });
    expect(await lab.pack(lab.request)).toMatchObject({ status: 'unchanged', warnings: [] });
  },
);

it('says that starting from nothing ends the edits', async () => {
  const lab = await edited();
  const create = () => lab.edit({ create: true, add: { note: NOTE } });
  expect([await create(), await create()].map(warningCodes)).toEqual([['EditsDropped'], []]);
});

describe("after another program's push, an automatic job", () => {
  const pushChanges = (lab) =>
    push(lab, (header, entries) => {
      header.user_meta = { reviewer: 'R' };
      const [a] = entries.splice(-1, 1, { ...entries.at(-1), logical_key: 'theirs', physical_keys: [NOTE] });
      entries.splice(1, 0, { ...a, meta: { user_meta: { by: 'quilt3' } } });
    });

  it("keeps the list's edits and the push's metadata, and names the files that it cannot keep", async () => {
    const lab = await edited();
    pushChanges(lab);
    expect((await lab.pack(lab.request)).warnings).toMatchObject([
      { code: 'EditsDropped', message: expect.stringContaining('"theirs", which another program added') },
    ]);
    expect(lab.metadata()).toEqual({ project: 'LIVER', reviewer: 'R' });
    expect(lab.entries(lab.latest())).toMatchObject([
      { logical_key: 'README.md' },
      { meta: { user_meta: { by: 'quilt3' } } },
    ]);
    expect(await lab.pack(lab.request)).toMatchObject({ status: 'unchanged', warnings: [] });
  });

  it('names a file that the push dropped, also if an edit came between', async () => {
    const lab = filled(createLab());
    await lab.pack();
    push(lab, (_header, entries) => entries.pop());
    await lab.edit({ set: { lane: 1 } });
    expect((await lab.pack(AUTOMATIC)).warnings[0].message).toContain(
      '"scratch/1", which another program dropped',
    );
  });
});

describe('without', () => {
  it.each([
    ['the head', () => [HEAD]],
    ['the list', (lab) => lab.store.keys(lab.bucket, '.quilt/baler/edits/')],
  ])('%s, a job keeps all metadata, and names the added file', async (_what, keysOf) => {
    const lab = await edited();
    await lab.store.delete(lab.bucket, keysOf(lab));
    expect((await lab.pack(AUTOMATIC)).warnings[0].message).toContain('"README.md"');
    expect([lab.metadata(), lab.entries(lab.latest())[0].meta]).toEqual([
      { project: 'LIVER' },
      { user_meta: { sample: '007' } },
    ]);
  });
});

it.each([
  ['is damaged', (text) => text.replace('LIVER', 'LOVER')],
  ['is damaged', (text) => text.slice(0, -20)],
  ['Upgrade Baler', () => '{"format":2}\n'],
])('refuses a list of edits that %s', async (words, change) => {
  const lab = await edited();
  const key = `.quilt/baler/edits/${JSON.parse(lab.store.text(lab.bucket, HEAD)).edits.list}`;
  lab.store.put(lab.bucket, key, change(lab.store.text(lab.bucket, key)));
  expect((await lab.fail(lab.request)).error).toMatchObject({
    code: 'UnreadableRecord',
    message: expect.stringContaining(words),
  });
  expect(lab.latest()).toBe(lab.editedHash);
});
