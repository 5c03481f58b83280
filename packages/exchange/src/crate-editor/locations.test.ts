import { chmod, readdir, readFile, stat, symlink, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { addTestSuite } from '@baler/ro-crate';
import { describe, expect, it } from 'vitest';
import { intercept } from '../../../../test/support/intercept.ts';
import { createLab } from '../../../../test/support/lab.ts';
import { FOLDER, locationOfKind, packaged, URI } from '../../../../test/support/location-of-kind.ts';
import {
  bagOf,
  CRATE,
  crateText,
  requireLiver,
  runCrateText,
} from '../../../../test/support/sample-crate.ts';
import { editCrate, initCrate, savePreview } from './edit-crate.ts';
import { folderLocation } from './folder-location.ts';
import { packageLocation } from './package-location.ts';
import { reportCrate, showCrate } from './read-crate.ts';

const setting = (properties) => (crate) => [crate.update('./', properties).id];

describe.each(['directory', 'folder', 'package'])('a %s', (kind) => {
  it('keeps a change made between the read and the write of an edit', async () => {
    const { lab, location } = await locationOfKind(kind, { [CRATE]: crateText() });
    let rival: Promise<unknown> | undefined;
    await editCrate(lab, location, async (crate) => {
      rival ??= editCrate(lab, location, setting({ description: 'Theirs' }));
      await rival;
      return setting({ name: 'Ours' })(crate);
    });
    expect(await showCrate(location)).toMatchObject({ name: 'Ours', description: 'Theirs' });
  });

  it('is left alone by an edit that changes nothing', async () => {
    const { lab, location } = await locationOfKind(kind, { [CRATE]: crateText() });
    expect((await editCrate(lab, location, setting({ name: 'Liver' }))).status).toBe('unchanged');
  });

  it('is not edited if it is a bag, nor given a second crate', async () => {
    const { lab, location } = await locationOfKind(kind, bagOf({ [CRATE]: crateText() }));
    await expect(editCrate(lab, location, setting({ name: 'x' }))).rejects.toThrow('is a bag');
    await expect(initCrate(lab, location, { datePublished: '2026' })).rejects.toThrow('has a crate already');
  });

  it('reports its summary and findings, or that it has no crate', async () => {
    const { location } = await locationOfKind(kind, { [CRATE]: crateText(['gone']) });
    expect(await reportCrate(location)).toMatchObject({
      summary: { name: 'Liver' },
      validation: { valid: false, findings: [{ rule: 'B14', entity: 'gone' }] },
    });
    expect(await reportCrate((await locationOfKind(kind, { a: 'a' })).location)).toBeUndefined();
  });
});

it.each(['folder', 'package'])('edits a %s once when every write is sent twice', async (kind) => {
  const { lab } = await packaged({ [CRATE]: runCrateText() });
  const store = intercept(lab.store, async ({ method, key }, proceed) => {
    if (method === 'write' && !key.startsWith('.quilt/packages/')) await proceed();
    return proceed();
  });
  const reader = { ...lab.engine, store };
  const location = kind === 'folder' ? folderLocation(reader, FOLDER) : packageLocation(reader, URI);
  await editCrate(lab, location, (crate) => [addTestSuite(crate).id]);
  expect((await showCrate(location)).test_suites).toHaveLength(1);
});

describe('a package in an unversioned bucket', () => {
  const PREVIEW = 'ro-crate-preview.html';

  async function overwritten(files, path) {
    const lab = createLab({ versioned: false });
    lab.put(files);
    await lab.pack();
    lab.put({ [path]: 'overwritten' });
    return { lab, location: packageLocation(lab.engine, URI) };
  }

  it('reports its crate when the preview was overwritten, and takes a new preview', async () => {
    const { lab, location } = await overwritten({ [CRATE]: crateText(), [PREVIEW]: 'page' }, PREVIEW);
    const finding = { rule: 'B20', severity: 'warning', message: expect.stringContaining('is changed') };
    expect(await reportCrate(location)).toMatchObject({
      summary: { name: 'Liver' },
      validation: { valid: true, findings: [finding] },
    });
    await savePreview(lab, location);
    expect((await reportCrate(location)).validation.findings).toEqual([]);
  });

  it.each([
    ['bagit.txt', bagOf({ [CRATE]: crateText() })],
    ['ro-crate-metadata.xlsx', { [CRATE]: crateText(), 'ro-crate-metadata.xlsx': 'unread' }],
  ])('reports its crate when %s was overwritten', async (path, files) => {
    const { location } = await overwritten(files, path);
    expect(await reportCrate(location)).toMatchObject({
      summary: { name: 'Liver' },
      validation: { valid: true },
    });
  });

  it('refuses to report a metadata file that was overwritten', async () => {
    const { location } = await overwritten({ [CRATE]: crateText() }, CRATE);
    await expect(reportCrate(location)).rejects.toMatchObject({ code: 'BrokenFile' });
  });
});

it('creates no crate in a mistyped folder, nor over a data file', async () => {
  const { lab, first } = await packaged({ a: 'a' });
  const init = (location) => initCrate(lab, location, { datePublished: '2026' });
  const mistyped = folderLocation(lab.engine, { ...FOLDER, prefix: 'runs/rl/' });
  await expect(init(mistyped)).rejects.toMatchObject({ code: 'EmptyFolder' });
  await expect(init(packageLocation(lab.engine, `${URI}&path=b`))).rejects.toMatchObject({
    code: 'EmptyFolder',
  });
  await expect(init(folderLocation(lab.engine, FOLDER, 'a'))).rejects.toThrow(
    'is a file, and was left alone',
  );
  expect(lab.store.text(lab.bucket, `runs/rl/${CRATE}`)).toBeUndefined();
  expect(lab.history()).toEqual([first.top_hash]);
});

it("takes a package's metadata file for its folder", async () => {
  const { lab } = await packaged({
    [CRATE]: crateText(),
    [`sub/${CRATE}`]: crateText([], { name: 'Inner' }),
  });
  const nameAt = async (path) => (await showCrate(packageLocation(lab.engine, `${URI}&path=${path}`))).name;
  expect([await nameAt(CRATE), await nameAt(`sub/${CRATE}`)]).toEqual(['Liver', 'Inner']);
});

describe('editing a package', () => {
  it('changes the crate and its summary, and nothing else', async () => {
    const request = { metadata: { lane: 2 }, commit_message: 'First', crate: { summary: true } };
    const { lab, first, location } = await packaged({ a: 'a', [CRATE]: crateText(), z: 'z' }, request);
    const { top_hash } = await editCrate(lab, location, setting({ name: 'Heart' }));
    expect(lab.history()).toEqual([first.top_hash, top_hash]);
    expect(lab.manifest(top_hash)[0]).toMatchObject({
      message: 'First',
      user_meta: { lane: 2, ro_crate: { name: 'Heart' } },
    });
    const others = (hash) => lab.entries(hash).filter((entry) => entry.logical_key !== CRATE);
    expect(others(top_hash)).toEqual(others(first.top_hash));
    expect(lab.store.text(lab.bucket, `runs/r1/${CRATE}`)).toBe(crateText());
    expect(await lab.pack({ ...request, automatic: true })).toMatchObject({
      status: 'unchanged',
      warnings: [],
    });
    expect((await lab.pack(request)).warnings).toMatchObject([{ code: 'EditsDropped' }]);
  });

  it("keeps folders' metadata, and does not vouch for another program's hashes", async () => {
    const { lab, first, location } = await packaged({ 'qc/a': 'a', [CRATE]: crateText() });
    const marks = async (hash) =>
      (await lab.store.head({ bucket: lab.bucket, key: `.quilt/packages/${hash}` })).metadata;
    const ours = await editCrate(lab, location, setting({ name: 'Ours' }));
    expect(await marks(ours.top_hash)).toHaveProperty('baler-hashes');

    const directory = { logical_key: 'qc/', meta: { user_meta: { checked: true } } };
    const [header, ...entries] = lab.manifest(first.top_hash);
    const foreign = [header, directory, ...entries.reverse()]
      .map((line) => `${JSON.stringify(line)}\n`)
      .join('');
    lab.put(
      { [`packages/${first.top_hash}`]: foreign, 'named_packages/runs/r1/latest': first.top_hash },
      '.quilt/',
    );
    const { top_hash } = await editCrate(lab, location, setting({ name: 'Theirs' }));
    expect(lab.manifest(top_hash)).toContainEqual(directory);
    expect(await marks(top_hash)).not.toHaveProperty('baler-hashes');
  });

  it('refuses a revision that is no longer the latest', async () => {
    const { lab, first } = await packaged({ [CRATE]: crateText() });
    const pinned = packageLocation(lab.engine, first.uri);
    await editCrate(lab, pinned, setting({ name: 'Second' }));
    await expect(editCrate(lab, pinned, setting({ name: 'Third' }))).rejects.toThrow('not the latest');
    expect(lab.history()).toHaveLength(2);
  });

  it("obeys the registry's workflow", async () => {
    const { lab, location } = await packaged({ [CRATE]: crateText() }, { crate: { summary: true } });
    requireLiver(lab);
    await expect(editCrate(lab, location, setting({ description: 'd' }))).rejects.toThrow(
      'requires a message',
    );
    const withMessage = packageLocation(lab.engine, URI, { message: 'Edit' });
    await expect(editCrate(lab, withMessage, setting({ name: 'Heart' }))).rejects.toThrow('does not fit');
    const { top_hash } = await editCrate(lab, withMessage, setting({ description: 'd' }));
    expect(lab.manifest(top_hash)[0]).toMatchObject({ message: 'Edit', workflow: { id: 'liver' } });
  });

  it('leaves the summary alone when the crate is one in a subfolder', async () => {
    const { lab } = await packaged(
      { [CRATE]: crateText(), [`sub/${CRATE}`]: crateText() },
      { crate: { summary: true } },
    );
    const inner = packageLocation(lab.engine, `${URI}&path=sub`);
    const { top_hash } = await editCrate(lab, inner, setting({ name: 'Inner' }));
    expect([(await showCrate(inner)).name, lab.manifest(top_hash)[0].user_meta.ro_crate.name]).toEqual([
      'Inner',
      'Liver',
    ]);
  });
});

describe('editing a directory', () => {
  it('follows links but no loop, and keeps the mode of the file', async () => {
    const { lab, location } = await locationOfKind('directory', { 'work/a': 'a' });
    await symlink('work/a', join(location.name, 'linked'));
    await symlink('..', join(location.name, 'work/up'));
    await initCrate(lab, location, { datePublished: '2026' });
    await chmod(join(location.name, CRATE), 0o600);
    await editCrate(lab, location, setting({ name: 'x' }));
    expect((await showCrate(location)).counts.files).toBe(2);
    expect((await stat(join(location.name, CRATE))).mode & 0o777).toBe(0o600);
    expect((await readdir(location.name)).sort()).toEqual(['linked', CRATE, 'work']);
  });

  it('names the lock that a killed edit left, and keeps the crate whole', async () => {
    const { lab, location } = await locationOfKind('directory', {
      [CRATE]: crateText(),
      [`${CRATE}.baler-lock`]: '{"@con',
    });
    await utimes(join(location.name, `${CRATE}.baler-lock`), 0, 0);
    await expect(editCrate(lab, location, setting({ name: 'x' }))).rejects.toThrow('.baler-lock" was left');
    expect(await readFile(join(location.name, CRATE), 'utf8')).toBe(crateText());
  });
});
