import { link, lstat, mkdir, open, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { ObjectStore } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { before, intercept } from '../../../../test/support/intercept.ts';
import { createLab, type Lab, warningCodes } from '../../../../test/support/lab.ts';
import {
  filesIn,
  install,
  LARGE,
  MIB,
  publishForeign,
  sha256,
  through,
  URI,
  vectorBytes,
  vectorEntry,
  verify,
} from '../../../../test/support/packaged.ts';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { diskNameProblem } from '../verify/disk-names.ts';

const kinds = (report) =>
  Object.fromEntries(report.problems.map(({ logical_key, kind }) => [logical_key, kind]));
const isWhole = async (path) => sha256(await readFile(path)).equals(sha256(vectorBytes(LARGE)));

it('installs every file, and on a second run reads only what is gone', async () => {
  const lab = createLab();
  const dir = join(await temporaryDir(), 'new/copy');
  const files = { 'S1/x': '1', 'S1.bam': '22', empty: '', 'file%0A1 #?.txt': '333', 'a\\..\\b': '4' };
  lab.put(files);
  await lab.pack();
  expect(await install(lab.engine, URI, dir)).toMatchObject({
    status: 'installed',
    entries: 5,
    kept: 0,
    bytes_read: 7,
  });
  await rm(join(dir, 'S1.bam'));
  expect(await install(lab.engine, URI, dir)).toMatchObject({ status: 'installed', kept: 4, bytes_read: 2 });
  expect(await filesIn(dir)).toEqual(files);
  expect(await readdir(dir)).toHaveLength(5);
});

it('fails and names a file that was overwritten with the same size, and leaves none of it', async () => {
  const lab = createLab({ versioned: false });
  const dir = await temporaryDir();
  lab.put({ 'counts.csv': 'old', big: vectorBytes(LARGE), fine: 'ok' });
  const { uri } = await lab.pack();
  lab.put({ 'counts.csv': 'new', big: vectorBytes(LARGE).fill(255, 0, 1) });
  await lab.pack();
  const report = await install(lab.engine, uri, dir);
  expect(report).toMatchObject({
    status: 'failed',
    error: { code: 'BrokenFile', message: expect.stringContaining('"counts.csv"') },
  });
  expect(kinds(report)).toEqual({ big: 'changed', 'counts.csv': 'changed' });
  expect(await readdir(dir)).toEqual(['fine']);
});

describe('an interrupted large file', () => {
  /** Fails the read of the second chunk once the others are in the journal. */
  async function interrupt(lab: Lab, dir: string) {
    const journalled = async () => {
      const names = await readdir(dir, { recursive: true });
      const journal = names.find((name) => name.endsWith('.chunks-v1'));
      return (await readFile(join(dir, String(journal)), 'utf8')).trim().split('\n');
    };
    const store: ObjectStore = Object.create(
      intercept(lab.store, (_call, proceed) => proceed()),
      {
        read: {
          value: async (object, options) => {
            if (options?.range?.start !== 8 * MIB) return lab.store.read(object, options);
            await expect.poll(journalled, { timeout: 60_000 }).toHaveLength(2);
            throw new Error('Power cut.');
          },
        },
      },
    );
    await expect(install({ ...lab.engine, store }, URI, dir)).rejects.toThrow('Power cut.');
    const [staging = '', ...others] = await readdir(dir);
    expect(others).toEqual([]);
    return join(dir, staging, String((await readdir(join(dir, staging))).sort()[0]));
  }

  async function interrupted(type?: Parameters<typeof vectorEntry>[3]) {
    const lab = createLab({ versioned: false });
    const dir = await temporaryDir();
    publishForeign(lab, [vectorEntry(lab, 'big', LARGE, type)]);
    return { lab, dir, partial: await interrupt(lab, dir) };
  }

  it.each(['sha2-256-chunked', 'CRC64NVME', 'SHA256'] as const)(
    'goes on from its finished chunks under %s',
    async (type) => {
      const { lab, dir } = await interrupted(type);
      expect(await install(lab.engine, URI, dir)).toMatchObject({ status: 'installed', bytes_read: 8 * MIB });
      expect(await readdir(dir)).toEqual(['big']);
      expect(await isWhole(join(dir, 'big'))).toBe(true);
    },
  );

  it('is no extra file, and is taken over by the install of a later revision', async () => {
    const { lab, dir } = await interrupted();
    const report = await verify(lab.engine, URI, { dir });
    expect([report.extra, warningCodes(report)]).toEqual([[], ['UnfinishedInstall']]);
    publishForeign(lab, [vectorEntry(lab, 'big', LARGE), vectorEntry(lab, 'new')]);
    expect(await install(lab.engine, URI, dir)).toMatchObject({
      status: 'installed',
      bytes_read: 8 * MIB + 1000,
    });
    expect(await readdir(dir)).toEqual(['big', 'new']);
  });

  it("is never replaced by a package's own file", async () => {
    const { lab, dir, partial } = await interrupted();
    const key = relative(dir, partial);
    publishForeign(lab, [vectorEntry(lab, key, 1, 'SHA256', 'data/other')]);
    expect(kinds(await install(lab.engine, URI, dir, { force: true }))).toEqual({ [key]: 'blocked' });
  });

  it('fetches again a chunk that the disk lost', async () => {
    const { lab, dir, partial } = await interrupted();
    const file = await open(partial, 'r+');
    await file.write('lost', 100).finally(() => file.close());
    expect(await install(lab.engine, URI, dir)).toMatchObject({ status: 'installed', bytes_read: 16 * MIB });
    expect(await isWhole(join(dir, 'big'))).toBe(true);
  });

  it('starts afresh if its chunks were of an overwrite that has been undone', async () => {
    const lab = createLab({ versioned: false });
    const dir = await temporaryDir();
    publishForeign(lab, [vectorEntry(lab, 'big', LARGE)]);
    lab.put({ big: Buffer.alloc(LARGE) }, 'data/');
    await interrupt(lab, dir);
    lab.put({ big: vectorBytes(LARGE) }, 'data/');
    expect(await install(lab.engine, URI, dir)).toMatchObject({ status: 'installed' });
    expect(await isWhole(join(dir, 'big'))).toBe(true);
  });

  it.each([symlink, link])('is not written through a link left in its place', async (makeLink) => {
    const { lab, dir, partial } = await interrupted();
    const outside = join(await temporaryDir(), 'thesis');
    await writeFile(outside, 'mine');
    await rm(partial);
    await makeLink(outside, partial);
    expect(await install(lab.engine, URI, dir)).toMatchObject({ status: 'installed' });
    expect(await readFile(outside, 'utf8')).toBe('mine');
  });
});

describe('what is on the disk already', () => {
  it('is replaced only by force, and a folder never', async () => {
    const lab = createLab();
    const dir = await temporaryDir();
    lab.put({ notes: 'theirs', folder: 'x', 'file/x': 'x' });
    await lab.pack();
    await mkdir(join(dir, 'folder'));
    const mine = { notes: 'my own', file: 'mine', 'folder/kept': 'mine' };
    for (const [key, text] of Object.entries(mine)) await writeFile(join(dir, key), text);
    const report = await install(lab.engine, URI, dir);
    expect(kinds(report)).toEqual({ notes: 'blocked', folder: 'blocked', 'file/x': 'blocked' });
    expect(report.error.code).toBe('InstallRefused');
    expect(await filesIn(dir)).toEqual(mine);
    await install(lab.engine, URI, dir, { force: true });
    expect(await filesIn(dir)).toEqual({ ...mine, notes: 'theirs' });
  });

  it('is kept when it appears during the download', async () => {
    const lab = createLab();
    const dir = await temporaryDir();
    lab.put({ notes: 'theirs' });
    await lab.pack();
    const racing = through(
      lab,
      before(
        ({ key }) => key === 'runs/r1/notes',
        () => writeFile(join(dir, 'notes'), 'mine'),
      ),
    );
    expect(kinds(await install(racing, URI, dir))).toEqual({ notes: 'blocked' });
    expect(await filesIn(dir)).toEqual({ notes: 'mine' });
  });

  it('never leads a write outside, even by force', async () => {
    const lab = createLab();
    const [dir, outside] = [await temporaryDir(), await temporaryDir()];
    lab.put({ 'linked/deep/x': '1', target: '2', dangling: '3' });
    await lab.pack();
    await writeFile(join(outside, 'thesis'), 'mine');
    await symlink(outside, join(dir, 'linked'));
    await symlink(join(outside, 'thesis'), join(dir, 'target'));
    await symlink(join(outside, 'absent'), join(dir, 'dangling'));
    expect(Object.keys(kinds(await install(lab.engine, URI, dir)))).toEqual([
      'dangling',
      'linked/deep/x',
      'target',
    ]);
    expect(kinds(await install(lab.engine, URI, dir, { force: true }))).toEqual({
      'linked/deep/x': 'blocked',
    });
    expect((await lstat(join(dir, 'target'))).isFile()).toBe(true);
    expect(await readdir(outside)).toEqual(['thesis']);
    expect(await filesIn(outside)).toEqual({ thesis: 'mine' });
  });

  it('is refused as the directory if it is a file', async () => {
    const lab = createLab();
    const file = join(await temporaryDir(), 'file');
    await writeFile(file, '');
    await expect(install(lab.engine, publishForeign(lab, []), file)).rejects.toMatchObject({
      code: 'InstallRefused',
    });
  });
});

describe('names', () => {
  it.each(['../escape', '/escape', 'a/../../escape'])(
    'refuses a whole manifest that holds %s',
    async (key) => {
      const lab = createLab();
      const parent = await temporaryDir();
      publishForeign(lab, [vectorEntry(lab, 'safe')]);
      const manifest = `.quilt/packages/${lab.latest()}`;
      lab.store.put(
        lab.bucket,
        manifest,
        String(lab.store.text(lab.bucket, manifest)).replace('"safe"', `"${key}"`),
      );
      await expect(install(lab.engine, URI, join(parent, 'copy'))).rejects.toMatchObject({
        code: 'DamagedPackage',
        message: expect.stringContaining(key),
      });
      expect(await readdir(parent)).toEqual([]);
    },
  );

  it('reports those that the disk cannot hold, and installs the rest', async () => {
    const lab = createLab();
    const dir = await temporaryDir();
    const bad = ['a'.repeat(256), `${'b'.repeat(200)}/`.repeat(21).concat('x'), 'nul\0'];
    publishForeign(
      lab,
      [...bad, 'z'.repeat(255)].map((key, n) => vectorEntry(lab, key, 1, 'SHA256', `data/${n}`)),
    );
    const { problems } = await install(lab.engine, URI, dir);
    expect(problems).toEqual(
      bad.map((key) => ({
        logical_key: key,
        kind: 'blocked',
        reason: expect.stringMatching(/too long|NUL/),
      })),
    );
    expect(await readdir(dir)).toEqual(['z'.repeat(255)]);
  });

  it('installs none of those that would collide', async () => {
    const lab = createLab({ runRows: 2 });
    const dir = await temporaryDir();
    const colliding = ['OUT', 'README', 'Readme', 'e\u0301', 'out/a', 'out/b', 'readme', '\u00e9'];
    lab.put(Object.fromEntries([...colliding, 'out.txt'].map((key) => [key, 'x'])));
    await lab.pack();
    const report = await install(lab.engine, URI, dir, {
      force: true,
      folding: { letterCase: true, unicodeForm: true },
    });
    expect(Object.keys(kinds(report))).toEqual(colliding);
    expect(report.problems[0].reason).toContain('collide with "out/');
    expect(warningCodes(report)).toEqual(['LookalikeKeys']);
    expect(await readdir(dir)).toEqual(['out.txt']);
  });

  it.each(['..\\x', 'C:x', 'a/NUL.txt', 'com1', 'a./b', '.. /x', 'a:stream'])(
    'keeps %s off Windows',
    (key) => {
      expect(diskNameProblem('copy', key, 'win32')).toContain('Windows does not allow');
      expect(diskNameProblem('copy', key, 'linux')).toBeUndefined();
    },
  );
});
