import { readdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { pack } from 'tar-stream';
import { describe, expect, it } from 'vitest';
import { ZipFile } from 'yazl';
import {
  bagOf,
  type Files,
  hex,
  packed,
  save,
  unpacked,
  verified,
  writeFiles,
} from '../../../../test/support/exports.ts';
import { memoryScratch } from '../../../../test/support/memory-scratch.ts';
import { filesIn, MIB, vectorBytes } from '../../../../test/support/packaged.ts';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { openArchive } from '../archives/open-archive.ts';

const BAG = bagOf({ a: 'first', 'sub/é': 'second' });

async function directoryOf(files: Files) {
  return writeFiles(await temporaryDir(), files);
}

async function zipOf(files: Files, options = {}) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  const path = join(await temporaryDir(), 'bag.zip');
  await writeFile(path, await buffer(zip.outputStream));
  return path;
}

async function tarOf(files: Files, name = 'bag.tar', header = {}) {
  const tar = pack();
  for (const [path, content] of Object.entries(files))
    tar.entry({ name: `./bag/${path}`, ...header }, content);
  tar.finalize();
  const bytes = await buffer(tar);
  const path = join(await temporaryDir(), name);
  await writeFile(path, name.endsWith('gz') ? gzipSync(bytes) : bytes);
  return path;
}

/** For what yazl will not write. */
async function edited(path: string, edit: (text: string) => string) {
  await writeFile(path, edit(await readFile(path, 'latin1')), 'latin1');
  return path;
}

describe.each([
  ['a directory', directoryOf],
  ['a zip', zipOf],
  ['a tar', tarOf],
  ['a gzipped tar', (files) => tarOf(files, 'bag.tar.gz')],
])('a bag in %s', (_kind, store) => {
  it.each(['0.97', '1.0'])('of version %s is verified and unpacked', async (version) => {
    const files = bagOf({ a: 'first', 'sub/é': 'second' }, version);
    const path = await store(files);
    expect(await verified(path)).toMatchObject({ ok: true, version, entries: 2, bytes: 11, problems: [] });
    const dir = await temporaryDir();
    await unpacked(path, dir);
    expect(await filesIn(dir)).toEqual(await filesIn(await directoryOf(files)));
  });

  it('has each fault named, fetches nothing, and is then not unpacked', async () => {
    const { 'data/a': _gone, ...rest } = BAG;
    const path = await store({
      ...rest,
      'data/sub/é': 'altered',
      'data/z': 'x',
      'fetch.txt': 'http://127.0.0.1:0/a 5 data/a\n',
      'tagmanifest-sha1.txt': `${hex('sha1', 'other')} bagit.txt\n`,
    });
    const parent = await temporaryDir();
    const report = await unpacked(path, join(parent, 'out'));
    expect(report).toMatchObject({
      ok: false,
      missing: ['data/a'],
      changed: ['bagit.txt', 'data/sub/é'],
      extra: ['data/z'],
    });
    expect(report.problems[1].reason).toContain('fetch.txt');
    expect(await readdir(parent)).toEqual([]);
  });

  it('is held to its limits', async () => {
    const path = await store(BAG);
    await expect(verified(path, { maxBytes: 50 })).rejects.toThrow('--max-bytes');
    await expect(verified(path, { maxEntries: 3 })).rejects.toMatchObject({ code: 'LimitExceeded' });
  });

  it.each([
    [{ 'data/a': 'x', 'manifest-md5.txt': '' }, 'no bagit.txt'],
    [{ 'bagit.txt': BAG['bagit.txt'], 'data/a': 'x' }, 'no manifest'],
    [{ 'bagit.txt': BAG['bagit.txt'], 'data/a': 'x', 'manifest-MD5.txt': '' }, 'must be in lower case'],
    [bagOf({}), 'no folder data/'],
    [{ ...BAG, 'manifest-md5.txt': `${hex('md5', '')}  data/../../x\n` }, 'leaves the bag'],
  ])('is refused when malformed (%#)', async (files, text) => {
    await expect(verified(await store(files))).rejects.toMatchObject({
      code: 'InvalidBag',
      message: expect.stringContaining(text),
    });
  });
});

it.each([{}, { 'a\nb': 'x', 'file%0A1.txt': 'y', '50%': 'z', 'a\\b': 'w', big: vectorBytes(2 * MIB) }])(
  'unpacks what export wrote (%#)',
  async (files) => {
    const { output } = await save((await packed(files)).engine, await temporaryDir(), 'bagit');
    const dir = await temporaryDir();
    expect(await unpacked(output, dir)).toMatchObject({ ok: true, entries: Object.keys(files).length });
    expect(await filesIn(join(dir, 'data'))).toEqual(await filesIn(await directoryOf(files)));
  },
);

it('wants payload in every manifest only from version 1.0', async () => {
  const check = async (version) =>
    (await verified(await directoryOf({ ...bagOf({ a: 'x' }, version), 'manifest-sha1.txt': '' }))).extra;
  expect([await check('0.97'), await check('1.0')]).toEqual([[], ['data/a']]);
});

it('notices a wrong Payload-Oxum', async () => {
  const report = await verified(await directoryOf({ ...BAG, 'bag-info.txt': 'Payload-Oxum: 16.3\n' }));
  expect(report).toMatchObject({ ok: false, changed: ['bag-info.txt'] });
});

it('reads tag files with a byte order mark and CRLF', async () => {
  const saved = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`;
  const tags = {
    'bagit.txt': BAG['bagit.txt'],
    'manifest-md5.txt': BAG['manifest-md5.txt'],
    'bag-info.txt': 'Payload-Oxum: 11.2\n',
  };
  const files = Object.fromEntries(Object.entries(tags).map(([name, text]) => [name, saved(text)]));
  expect((await verified(await directoryOf({ ...BAG, ...files }))).ok).toBe(true);
});

it('does not follow a link in a directory', async () => {
  const dir = await directoryOf(BAG);
  await symlink(await temporaryDir(), join(dir, 'data', 'link'));
  await expect(verified(dir)).rejects.toThrow('"data/link" is a link');
});

it('leaves a directory that holds something alone', async () => {
  const dir = await directoryOf({ 'bagit.txt': 'mine' });
  await expect(unpacked(await zipOf(BAG), dir)).rejects.toThrow('not empty');
  expect(await filesIn(dir)).toEqual({ 'bagit.txt': 'mine' });
});

describe('a zip', () => {
  it('may have the bag in a folder, beside what macOS adds', async () => {
    const files = Object.fromEntries(Object.entries(BAG).map(([path, text]) => [`my bag/${path}`, text]));
    expect((await verified(await zipOf({ ...files, '__MACOSX/my bag/._bagit.txt': 'x' }))).ok).toBe(true);
  });

  it.each([
    ['macOS, in UTF-8 with no flag', 3, 'data/sub/\xc3\xa9'],
    ['Windows, in its code page and with backslashes', 0, 'data\\sub\\\x82'],
  ])('may have names as written on %s', async (_, system, name) => {
    const { 'data/sub/é': content, ...others } = BAG;
    const standIn = 'X'.repeat(name.length);
    const files = Object.entries({ ...others, [standIn]: content }).map(([path, text]) => [
      path,
      Buffer.from(text),
    ]);
    const zip = Buffer.from(zipSync(Object.fromEntries(files), { os: system }));
    const path = join(await temporaryDir(), 'bag.zip');
    await writeFile(path, zip.toString('latin1').replaceAll(standIn, name), 'latin1');
    expect((await verified(path)).ok).toBe(true);
  });

  it.each([
    ['../outside', 'not a path inside'],
    ['/a/outside', 'not a path inside'],
    ['..\\outside', 'not a path inside'],
    ['data/sub/b', 'there twice'],
    ['data/a/b/c', 'there twice'],
  ])('with the member %s writes nothing', async (name, problem) => {
    const path = await zipOf({ ...BAG, 'data/sub/b': 'x', XXXXXXXXXX: 'x' });
    await edited(path, (text) => text.replaceAll('XXXXXXXXXX', name));
    const parent = await temporaryDir();
    await expect(unpacked(path, join(parent, 'out'))).rejects.toThrow(problem);
    expect(await readdir(parent)).toEqual([]);
  });

  it('is refused if it holds links, or is cut short', async () => {
    await expect(verified(await zipOf(BAG, { mode: 0o120777 }))).rejects.toThrow('symbolic link');
    const cut = await edited(await zipOf(BAG), (text) => text.slice(0, -30));
    await expect(verified(cut)).rejects.toMatchObject({ code: 'InvalidBag' });
  });

  it('has damage noticed in a file that no manifest lists', async () => {
    const path = await zipOf({ ...BAG, notes: 'original' }, { compress: false });
    await edited(path, (text) => text.replace('original', 'tampered'));
    expect((await verified(path)).changed).toEqual(['notes']);
  });

  async function stating(size: number) {
    const path = await zipOf({ ...BAG, zeros: Buffer.alloc(MIB) });
    const bytes = await readFile(path);
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    await writeFile(path, bytes);
    return path;
  }

  it('cannot unpack to more than it states, or state too much', async () => {
    expect((await verified(await stating(10))).problems).toMatchObject([
      { logical_key: 'zeros', reason: expect.stringContaining('too many bytes') },
    ]);
    await expect(verified(await stating(2 ** 31))).rejects.toMatchObject({ code: 'LimitExceeded' });
  });
});

describe('a tar', () => {
  it.each([
    ['a name of over 100 bytes', bagOf({ [`${'long/'.repeat(60)}é`]: 'x'.repeat(600_000), empty: '' })],
    ['the attributes that macOS adds', { 'data/._a': '\0\x05\x16\x07', ...BAG }],
    ['such attributes in its manifest', bagOf({ '._a': '\0\x05\x16\x07', a: 'x' })],
  ])('may hold %s', async (_, files) => {
    expect(await verified(await tarOf(files))).toMatchObject({ ok: true, entries: 2 });
  });

  it('is held to its size when gzipped, even if only a part is to be read', async () => {
    const open = async (path) =>
      (await openArchive(path, memoryScratch(), { maxBytes: 50, isReadInPart: true })).close();
    await expect(open(await tarOf(BAG, 'bag.tgz'))).rejects.toThrow('over 50 bytes');
    await expect(open(await zipOf(BAG))).resolves.toBeUndefined();
  });

  it('is known by its first bytes, whatever its name', async () => {
    expect((await verified(await tarOf(BAG, 'bag.tar (1).gz'))).ok).toBe(true);
  });

  it('is refused if a member is a link, or leads out', async () => {
    const link = await tarOf({ a: '' }, 'bag.tar', { type: 'link', linkname: 'b' });
    await expect(verified(link)).rejects.toThrow('is a link');
    await expect(verified(await tarOf({ ...BAG, '../../x': 'x' }))).rejects.toThrow('not a path inside');
  });

  it.each(['bag.tar', 'bag.tgz'])('is refused if %s is cut short', async (name) => {
    const cut = await edited(await tarOf(BAG, name), (text) => text.slice(0, name === 'bag.tar' ? 530 : 60));
    await expect(verified(cut)).rejects.toMatchObject({
      code: 'InvalidBag',
      message: expect.stringMatching(/as a (gzipped )?tar/),
    });
  });
});

describe('as other tools write it', () => {
  const check = async (files) => verified(await directoryOf(files));
  const codes = ({ warnings }) => warnings.map(({ code }) => code);

  it.each([
    ['sha3_256', 'sha3-256'],
    ['sha3512', 'sha3-512'],
    ['blake2b', 'blake2b512'],
  ])('a manifest in %s is checked', async (spelled, algorithm) => {
    const withDigestOf = (text) =>
      check({ ...bagOf({ a: 'x' }), [`manifest-${spelled}.txt`]: `${hex(algorithm, text)}  data/a\n` });
    expect(await withDigestOf('x')).toMatchObject({ ok: true, warnings: [] });
    expect(await withDigestOf('y')).toMatchObject({ ok: false, changed: ['data/a'] });
  });

  it('a manifest that cannot be checked is named', async () => {
    expect((await check({ ...BAG, 'manifest-crc32.txt': '0 data/a\n' })).warnings).toEqual([
      { code: 'UncheckedManifest', message: expect.stringContaining('manifest-crc32.txt') },
    ]);
  });

  it('a manifest may have comments', async () => {
    const report = await check({ ...BAG, 'manifest-md5.txt': `# By md5sum\n${BAG['manifest-md5.txt']}` });
    expect(report).toMatchObject({ ok: true, warnings: [] });
  });

  it.each([`\ufeff${BAG['bagit.txt']}`, BAG['bagit.txt'].replace(':', ' :')])(
    'the declaration %j warns',
    async (text) => {
      const report = await check({ ...BAG, 'bagit.txt': text });
      expect([report.ok, codes(report)]).toEqual([true, ['IrregularBag']]);
    },
  );

  it('a name may be in another Unicode form, unless two files fit its line', async () => {
    const { 'data/\u1ec7': _, ...tags } = bagOf({ '\u1ec7': 'x' });
    const decomposed = { ...tags, 'data/e\u0323\u0302': 'x' };
    const report = await verified(await zipOf(decomposed));
    expect([report.ok, codes(report)]).toEqual([true, ['IrregularBag']]);
    expect((await verified(await zipOf({ ...tags, 'data/e\u0323\u0302': 'y' }))).changed).toHaveLength(1);
    const twice = await verified(await zipOf({ ...decomposed, 'data/\u1eb9\u0302': 'x' }));
    expect(twice).toMatchObject({ ok: false, missing: ['data/\u1ec7'], extra: { length: 2 } });
  });
});
