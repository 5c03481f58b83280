import { appendFile, mkdir, rm, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { GetObjectCommand, ListObjectVersionsCommand } from '@aws-sdk/client-s3';
import { collect } from '@baler/store';
import { describe, expect, it } from 'vitest';
import * as baler from '../../index.ts';
import { startProxy } from '../faults/faulty-proxy.ts';
import { runCli } from '../support/cli.ts';
import { warningCodes } from '../support/lab.ts';
import { refusalOf } from '../support/refusal.ts';
import { createBucket } from '../support/s3-client.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { CONFIG_KEY } from '../support/workflow-registry.ts';
import { bucketAt } from './bucket.ts';
import { startLibraryEmulator } from './library-emulator.ts';

const { endpoint, env, client } = await startLibraryEmulator();

let buckets = 0;
async function newBucket(versioned = true) {
  const name = `bucket-${++buckets}`;
  await createBucket(client, name, { versioned });
  const bucket = bucketAt(endpoint, name);
  const uri = (pkg = 'runs/r1') => `quilt+s3://${name}#package=${pkg}`;
  const pack = async (files, fields = {}) => {
    await bucket.put('runs/r1/', files);
    return baler.pack({ source_prefix: `s3://${name}/runs/r1/`, ...fields });
  };
  const pins = async (pkg = 'runs/r1') =>
    (await collect(baler.entries(uri(pkg)))).map(({ physical_key }) => physical_key);
  const history = async (pkg = 'runs/r1') =>
    (await collect(baler.log(uri(pkg)))).map(({ top_hash }) => top_hash);
  return { ...bucket, name, url: `s3://${name}`, uri, pack, pins, history };
}

async function directoryOf(files) {
  const directory = await temporaryDir();
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(directory, name)), { recursive: true });
    await writeFile(join(directory, name), text);
  }
  return directory;
}

describe('push', () => {
  const push = (directory, lab, fields = {}, options = {}) =>
    baler.push(directory, { source_prefix: `${lab.url}/runs/r1/`, ...fields }, options);

  it("packages only the directory's files, sends what differs, and deletes nothing", async () => {
    const [lab, directory] = [await newBucket(), await directoryOf({ a: 'one', 'd/b': 'two', gone: 'x' })];
    await lab.put('runs/r1/', { a: 'one', stray: 'not ours' });
    expect(await push(directory, lab, {}, { dryRun: true })).toMatchObject({
      status: 'dry-run',
      bytes_written: 4,
    });
    expect(await push(directory, lab)).toMatchObject({ status: 'created', entries: 3, bytes_written: 4 });

    await writeFile(join(directory, 'a'), 'ONE');
    await rm(join(directory, 'gone'));
    expect(await push(directory, lab)).toMatchObject({ entries: 2, bytes_written: 3, bytes_read: 0 });
    expect(await lab.keys('runs/r1/')).toEqual(['a', 'd/b', 'gone', 'stray']);
    expect(await baler.verify(lab.uri(), { dir: directory })).toMatchObject({ ok: true });
  });

  it.each([
    ['a loop of directories', '..', /is a loop/],
    ['a link to itself', 'link', /is a loop/],
    ['a link to nothing', 'nothing', /link to nothing/],
  ])('refuses %s before it uploads, unless that is excluded', async (_what, target, message) => {
    const [lab, directory] = [await newBucket(), await directoryOf({ 'd/a': 'one' })];
    await symlink(target, join(directory, 'd', 'link'));
    expect((await push(directory, lab)).error).toMatchObject({
      code: 'UnreadableFile',
      message: expect.stringMatching(message),
    });
    expect(await lab.keys('')).toEqual([]);
    expect(await push(directory, lab, { exclude: ['link'] })).toMatchObject({ entries: 1 });
  });

  it('notices a file that grows while it is sent, and makes no object of it', async () => {
    const [lab, directory] = [await newBucket(), await directoryOf({ log: Buffer.alloc(9 * 1024 ** 2) })];
    const proxy = await startProxy(endpoint, async (call, forward) => {
      if (call.query.has('partNumber')) await appendFile(join(directory, 'log'), 'more');
      return forward(call);
    });
    const run = await runCli(['push', directory, `${lab.url}/runs/r1`, '--endpoint-url', proxy.endpoint]);
    proxy.stop();
    expect(run).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('changed while it was being read'),
    });
    expect(await lab.keys('')).toEqual([]);
  });

  it('overwrites no other bytes in a bucket with no versions', async () => {
    const lab = await newBucket(false);
    await lab.put('runs/r1/', { a: 'old' });
    expect((await push(await directoryOf({ a: 'new' }), lab)).error.code).toBe('OverwriteRefused');
    expect(await lab.text('runs/r1/a')).toBe('old');
  });

  it.each([{ metadata_uri: 'm.json' }, { file_metadata: { uri: 'm.json' } }, { wait_for: 'm.json' }])(
    'takes %j from the directory, and never from an earlier upload',
    async (fields) => {
      const lab = await newBucket();
      await lab.put('runs/r1/', { 'm.json': '{"stale": true}' });
      const { error } = await push(await directoryOf({ a: 'one' }), lab, fields);
      expect([error.message, await lab.keys('runs/r1/')]).toEqual([
        expect.stringContaining('would not upload'),
        ['m.json'],
      ]);
    },
  );

  it('points at a corrected folder, unless another name uses the manifest', async () => {
    const [lab, directory] = [await newBucket(), await directoryOf({ 'm.json': '{"lane": 1}' })];
    const to = (folder, package_name) =>
      push(directory, lab, { source_prefix: `${lab.url}/${folder}/`, package_name, metadata_uri: 'm.json' });
    await to('typo', 'runs/r1');
    expect(warningCodes(await to('right', 'runs/r1'))).toEqual(['Repinned']);
    expect(warningCodes(await to('other', 'other/name'))).toEqual(['SharedManifest']);
    expect(await lab.pins()).toEqual([expect.stringContaining('/right/m.json')]);
  });

  it("hears a workflow's refusal before it uploads", async () => {
    const lab = await newBucket();
    await lab.put('', { [CONFIG_KEY]: 'version: "1"\nworkflows:\n  qc:\n    name: QC\n' });
    expect((await push(await directoryOf({ a: 'one' }), lab)).error.code).toBe('WorkflowRejected');
    expect(await lab.keys('runs/')).toEqual([]);
  });
});

describe('copy', () => {
  async function staged() {
    const [staging, curated] = [await newBucket(), await newBucket()];
    const { top_hash } = await staging.pack({ a: 'one' }, { metadata: { lane: 1 } });
    const copy = (options = {}) => baler.copy(staging.uri(), curated.url, options);
    const promote = (options = {}) => copy({ withData: `${curated.url}/runs/r1/`, ...options });
    return { staging, curated, top_hash, copy, promote };
  }
  const within = ({ url }) => [expect.stringContaining(`${url}/runs/r1/a?versionId=`)];

  it('repoints a copy that was made without its data, and says so', async () => {
    const { staging, curated, top_hash, copy, promote } = await staged();
    expect(await copy()).toMatchObject({ status: 'created', top_hash, bytes_copied: 0 });
    expect(await curated.pins()).toEqual(within(staging));
    expect(await promote()).toMatchObject({ top_hash, bytes_copied: 3, warnings: [{ code: 'Repinned' }] });
    expect(await curated.pins()).toEqual(within(curated));
  });

  it('repoints the manifest of another name only when asked, and a tagged one never', async () => {
    const { staging, curated, copy, promote } = await staged();
    await copy({ name: 'other/name' });
    expect((await promote()).error).toMatchObject({
      code: 'ManifestShared',
      message: expect.stringContaining('other/name'),
    });
    await baler.addTag(curated.uri('other/name'), 'cited');
    expect((await promote({ repin: true })).error.code).toBe('RevisionTagged');
    expect([await curated.keys('runs/'), await curated.pins('other/name')]).toEqual([[], within(staging)]);

    await baler.removeTag(curated.uri('other/name'), 'cited');
    expect(warningCodes(await promote({ repin: true }))).toEqual(['Repinned']);
    expect(await curated.pins('other/name')).toEqual(within(curated));
  });

  it("passes the target's workflow, whose stamp gives another hash", async () => {
    const { curated, top_hash, promote } = await staged();
    await curated.put('', {
      [CONFIG_KEY]: 'version: "1"\nworkflows:\n  qc:\n    name: QC\n    is_message_required: true\n',
    });
    expect((await promote({ workflow: 'qc' })).error.code).toBe('WorkflowRejected');
    expect(await curated.keys('runs/')).toEqual([]);
    expect((await promote({ workflow: 'qc', message: 'Approved' })).top_hash).not.toBe(top_hash);
    const { header } = await curated.manifest(await curated.latest('runs/r1'));
    expect(JSON.parse(header)).toMatchObject({ workflow: { id: 'qc' }, user_meta: { lane: 1 } });
  });

  it("follows the source's successors", async () => {
    const { staging, curated, copy, promote } = await staged();
    const allow = (url, rule = '') =>
      staging.put('', {
        [CONFIG_KEY]: `version: "1"\nworkflows:\n  qc:\n    name: QC\nsuccessors:\n  ${url}:\n    title: T\n${rule}`,
      });
    await allow('s3://elsewhere');
    expect((await promote()).error.message).toContain('only to "s3://elsewhere"');
    await allow(curated.url, '    copy_data: true\n');
    expect((await copy()).error.message).toContain('Give --with-data');
    expect((await promote()).status).toBe('created');
  });

  it('refuses a source with no versions that has changed, and to overwrite in such a bucket', async () => {
    const [plain, curated] = [await newBucket(false), await newBucket()];
    await plain.pack({ a: 'one' });
    await plain.put('runs/r1/', { a: 'two' });
    const changed = await baler.copy(plain.uri(), curated.url, { withData: `${curated.url}/r/` });
    expect([changed.error.code, await curated.revisions('runs/r1')]).toEqual(['BrokenFile', []]);

    await curated.pack({ a: 'new' });
    const over = await baler.copy(curated.uri(), plain.url, { withData: `${plain.url}/runs/r1/` });
    expect([over.error.code, await plain.text('runs/r1/a')]).toEqual(['OverwriteRefused', 'two']);
  });
});

describe('tag', () => {
  it('names a revision in URIs, and moves only by force', async () => {
    const lab = await newBucket();
    const first = await lab.pack({ a: 'one' });
    await baler.addTag(lab.uri(), 'v1.0');
    const second = await lab.pack({ a: 'two' });
    expect(await baler.show(lab.uri('runs/r1:v1.0'))).toMatchObject({
      top_hash: first.top_hash,
      tags: ['v1.0'],
    });
    expect((await refusalOf(() => baler.addTag(lab.uri(), 'v1.0'))).code).toBe('TagExists');
    await baler.addTag(lab.uri(), 'v1.0', { force: true });
    expect(await baler.tags(lab.uri())).toMatchObject([{ tag: 'v1.0', top_hash: second.top_hash }]);
    expect(await lab.revisions('runs/r1')).toHaveLength(2);
  });

  it.each(['latest', '1767225600', 'a b', 'a&path=b', ''])('refuses the name %j', async (tag) => {
    expect((await refusalOf(() => baler.addTag('quilt+s3://none#package=a/b', tag))).code).toBe(
      'InvalidRequest',
    );
  });

  it('keeps its pins when the same bytes are uploaded again', async () => {
    const lab = await newBucket();
    await lab.pack({ a: 'one' });
    await baler.addTag(lab.uri(), 'v1');
    const pins = await lab.pins();
    expect(await lab.pack({ a: 'one' }, { package_name: 'other/name' })).toMatchObject({ warnings: [] });
    expect(await lab.pins()).toEqual(pins);
  });

  it('claims no hold in a bucket with no Object Lock or no versions', async () => {
    const lab = await newBucket(false);
    await lab.pack({ a: 'one' });
    const run = await runCli(['tag', 'add', lab.uri(), 'v1', '--hold', '--json'], { env });
    expect([run.code, run.json().held]).toEqual([1, false]);
    expect(run.json().warnings[0].message).toMatch(/has no Object Lock.*no version to hold/);
  });
});

describe('rm', () => {
  it('asks first, and takes no silence for a yes', async () => {
    const lab = await newBucket();
    await lab.pack({ a: 'one' });
    expect(await runCli(['rm', lab.uri()], { env })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--yes'),
    });
    expect(await lab.history()).toHaveLength(1);
  });

  it('makes the revision before latest again, with its edits and no others', async () => {
    const lab = await newBucket();
    await lab.pack({ a: 'one' });
    const edit = (set) => baler.edit({ registry: lab.name, package_name: 'runs/r1', edit: { set } });
    const [kept, wrong] = [await edit({ kept: 1 }), await edit({ wrong: 1 })];
    expect(await baler.remove(wrong.uri)).toMatchObject({ revisions: 1, latest: kept.top_hash });
    await lab.pack({ b: 'late' }, { automatic: true });
    expect((await baler.show(lab.uri())).metadata).toEqual({ kept: 1 });
  });

  it('removes a package but not its data, and lets it be made anew', async () => {
    const lab = await newBucket();
    const { top_hash } = await lab.pack({ a: 'one' });
    await baler.addTag(lab.uri(), 'v1');
    expect((await refusalOf(() => baler.remove(lab.uri()))).code).toBe('RevisionTagged');
    await baler.removeTag(lab.uri(), 'v1');
    expect(await baler.remove(lab.uri())).toMatchObject({ revisions: 1, latest: null });
    expect([await lab.keys('.quilt/named_packages/'), await lab.keys('runs/')]).toEqual([[], ['r1/a']]);
    expect(await lab.pack({})).toMatchObject({ status: 'created', top_hash });
    expect(await lab.history()).toEqual([top_hash]);
  });

  it('says that later revisions may keep a secret, and purges one that was removed earlier', async () => {
    const lab = await newBucket();
    const { uri, top_hash } = await lab.pack({ a: 'one' });
    await lab.pack({ a: 'two' });
    await baler.remove(uri);
    const { ok, erased, not_erased } = await baler.remove(uri, { purge: true });
    expect([ok, erased, await lab.text(`.quilt/packages/${top_hash}`)]).toEqual([
      true,
      [top_hash],
      undefined,
    ]);
    expect(not_erased.map(({ what }) => what).join()).toMatch(/revisions that remain.*removed earlier/);
  });

  it('purges every version of a secret from the registry, and says what another name keeps', async () => {
    const lab = await newBucket();
    await baler.push(await directoryOf({ hunter2: 'x' }), {
      source_prefix: `${lab.url}/old/`,
      package_name: 'runs/r1',
    });
    const shared = await lab.pack({ a: 'one' });
    await baler.copy(lab.uri(), lab.url, { name: 'other/name' });
    await lab.pack({ 'hunter2.txt': 'x' }, { metadata: { password: 'hunter2' } });
    const { not_erased } = await baler.remove(lab.uri(), { purge: true });

    expect(not_erased[0]).toEqual({
      what: `the manifest ${shared.top_hash}`,
      reason: expect.stringContaining('other/name'),
    });
    const { Versions } = await client.send(
      new ListObjectVersionsCommand({ Bucket: lab.name, Prefix: '.quilt/' }),
    );
    for (const { Key, VersionId } of Versions) {
      const { Body } = await client.send(new GetObjectCommand({ Bucket: lab.name, Key, VersionId }));
      expect(await Body.transformToString(), Key).not.toContain('hunter2');
    }
    expect(await baler.verify(lab.uri('other/name'))).toMatchObject({ ok: true });
  });
});

describe('doctor of one bucket', () => {
  it('passes a versioned bucket, and leaves no object in it', async () => {
    const lab = await newBucket();
    expect(await baler.checkBucket(lab.url)).toMatchObject({ ok: true });
    expect(await lab.keys('')).toEqual([]);
  });

  it.each(['if-match', 'if-none-match'])('finds a store that ignores %s', async (header) => {
    const lab = await newBucket();
    const proxy = await startProxy(endpoint, ({ headers: { [header]: _, ...headers }, ...call }, forward) =>
      forward({ ...call, headers }),
    );
    const run = await runCli(['doctor', lab.url, '--endpoint-url', proxy.endpoint]);
    proxy.stop();
    expect(run).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Exactly one of each may succeed'),
    });
  });
});
