import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, vi } from 'vitest';
import { bagOf, exported, hex, packed, save, unzipped } from '../../../../test/support/exports.ts';
import { before } from '../../../../test/support/intercept.ts';
import { createLab } from '../../../../test/support/lab.ts';
import {
  filesIn,
  LARGE,
  MIB,
  publishForeign,
  through,
  URI,
  vectorBytes,
  vectorEntry,
} from '../../../../test/support/packaged.ts';
import { CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { EXPORT_FORMATS, type ExportFormat } from './formats.ts';
import { MAX_PIECES_AHEAD } from './pinned-files.ts';

const FILES = { [CRATE]: crateText(['a.txt']), 'a.txt': 'listed', 'qc/é 🧬.txt': 'unlisted', empty: '' };
const FORMATS = ['zip', 'crate.zip', 'eln', 'bagit', 'sha256sums'] as const satisfies ExportFormat[];

function under(folder: string, files: Record<string, string>) {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [folder + path, text]));
}

function refusal(code: string, text: string) {
  return { code, message: expect.stringContaining(text) };
}

describe('formats', () => {
  it('hold every file as it was pinned, listed by the crate or not', async () => {
    const lab = await packed(FILES);
    lab.put({ 'a.txt': 'overwritten', later: 'x' });
    expect(await unzipped(await exported(lab.engine, 'zip'))).toEqual(FILES);
    expect(await unzipped(await exported(lab.engine, 'crate.zip'))).toEqual(FILES);
    expect(await unzipped(await exported(lab.engine, 'eln'))).toEqual(under(`${lab.stem}/`, FILES));
  });

  it.each(['sha2-256-chunked', 'CRC64NVME', 'SHA256'] as const)(
    'carry a large file hashed with %s',
    async (type) => {
      const lab = createLab();
      publishForeign(lab, [vectorEntry(lab, 'big', LARGE, type), vectorEntry(lab, 'small', 1000, type)]);
      const { big, small } = await unzipped(await exported(lab.engine, 'zip'));
      expect(vectorBytes(LARGE).equals(Buffer.from(big, 'latin1'))).toBe(true);
      expect(small).toBe(vectorBytes(1000).toString('latin1'));
    },
  );

  it.each(FORMATS)('%s has the same bytes in any zone, at any time, through any pointer', async (format) => {
    const lab = await packed(FILES);
    const first = await exported(lab.engine, format);
    const later = await packed(FILES, { versioned: false, runRows: 2 });
    vi.stubEnv('TZ', 'Pacific/Kiritimati');
    vi.setSystemTime('2031-07-01');
    try {
      const second = await exported(later.engine, format, `${URI}@${lab.topHash.slice(0, 8)}`);
      expect(second.equals(first)).toBe(true);
    } finally {
      vi.useRealTimers();
      vi.unstubAllEnvs();
    }
  });

  it.each(['crate.zip', 'eln'] as const)('%s says how to get a crate', async (format) => {
    const lab = await packed({ [`sub/${CRATE}`]: crateText(), [`data/${CRATE}`]: crateText() });
    await expect(exported(lab.engine, format)).rejects.toMatchObject(
      refusal('ExportRefused', 'baler crate init'),
    );
  });

  it("take a crate from a bag's payload, or from the folder that path= names", async () => {
    const bag = await packed(bagOf(FILES));
    expect(await unzipped(await exported(bag.engine, 'crate.zip'))).toEqual(FILES);
    const nested = await packed({ ...under('sub/', FILES), other: 'x' });
    expect(await unzipped(await exported(nested.engine, 'crate.zip', `${URI}&path=sub`))).toEqual(FILES);
    expect(await unzipped(await exported(nested.engine, 'zip', `${URI}&path=sub`))).toEqual(
      under('sub/', FILES),
    );
  });

  it.each(['..\\x', 'a/..\\..\\x', '\\x', 'C:/x', 'a\0b'])('refuse the name %j', async (name) => {
    const lab = await packed({ [name]: 'x' });
    await expect(exported(lab.engine, 'zip')).rejects.toMatchObject(
      refusal('ExportRefused', JSON.stringify(name)),
    );
  });

  it('list checksums with the escapes of coreutils', async () => {
    const lab = await packed({ '-': 'x', 'a\nb': 'x', 'c\\d\r': 'x', é: 'x' });
    const sum = hex('sha256', 'x');
    expect(`${await exported(lab.engine, 'sha256sums')}`).toBe(
      `${sum}  ./-\n\\${sum}  a\\nb\n\\${sum}  c\\\\d\\r\n${sum}  é\n`,
    );
  });
});

describe('a bag', () => {
  it('has SHA-512 manifests of its payload and tag files', async () => {
    const lab = await packed({ '50%.txt': 'half', 'a\nb': 'two' });
    const tags = {
      'bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
      'bag-info.txt': `External-Identifier: ${URI}@${lab.topHash}\nPayload-Oxum: 7.2\n`,
      'manifest-sha512.txt': `${hex('sha512', 'half')}  data/50%.txt\n${hex('sha512', 'two')}  data/a%0Ab\n`,
    };
    const tagLines = Object.entries(tags).map(([name, text]) => `${hex('sha512', text)}  ${name}\n`);
    const payload = { 'data/': '', 'data/50%.txt': 'half', 'data/a\nb': 'two' };
    expect(await unzipped(await exported(lab.engine, 'bagit'))).toEqual(
      under(`${lab.stem}/`, { ...tags, ...payload, 'tagmanifest-sha512.txt': tagLines.join('') }),
    );
  });

  it('is not bagged twice', async () => {
    const lab = await packed(bagOf({ a: 'x' }));
    expect(await unzipped(await exported(lab.engine, 'bagit'))).toEqual(
      under(`${lab.stem}/`, { ...bagOf({ a: 'x' }), 'data/': '' }),
    );
  });

  it.each([
    [{ 'data/a': 'altered' }, '"data/a" differs'],
    [{ 'data/b': 'x' }, 'leaves out "data/b"'],
    [
      { 'manifest-md5.txt': bagOf({ a: 'x', c: 'x' })['manifest-md5.txt'] },
      'lacks files that it lists: "data/c"',
    ],
    [{ 'bagit.txt': 'junk' }, 'is not a tag'],
  ])('that is packaged with the fault %j is refused', async (fault, text) => {
    const lab = await packed({ ...bagOf({ a: 'x' }), ...fault });
    await expect(exported(lab.engine, 'bagit')).rejects.toMatchObject(refusal('InvalidBag', text));
  });
});

describe('reading', () => {
  it('overlaps small files, within a window', async () => {
    const lab = await packed(
      Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`f${index}`, 'x'])),
    );
    let open = 0;
    let most = 0;
    const slow = through(lab, async (_call, proceed) => {
      open += 1;
      most = Math.max(most, open);
      await new Promise(setImmediate);
      open -= 1;
      return proceed();
    });
    expect(Object.keys(await unzipped(await exported(slow, 'zip')))).toHaveLength(300);
    expect(most).toBeGreaterThan(MAX_PIECES_AHEAD / 2);
    expect(most).toBeLessThanOrEqual(MAX_PIECES_AHEAD);
  });

  it("accepts, with a warning, a wrong hash of Quilt's engine", async () => {
    const lab = createLab();
    const value = Buffer.from(hex('sha256', vectorBytes(1000)), 'hex').toString('base64');
    publishForeign(lab, [{ ...vectorEntry(lab, 'a'), hash: { type: 'sha2-256-chunked', value } }]);
    expect((await save(lab.engine, await temporaryDir())).warnings).toMatchObject([
      { code: 'MisrecordedHash' },
    ]);
  });
});

describe('a file that no longer has its hash', () => {
  async function broken() {
    const lab = await packed({ ...FILES, big: vectorBytes(2 * MIB), z: 'right' }, { versioned: false });
    lab.put({ z: 'wrong' });
    return lab;
  }

  it.each(FORMATS)('leaves no %s on disk or in S3', async (format) => {
    const lab = await broken();
    const dir = await temporaryDir();
    for (const output of [dir, 's3://lab-data/out/'])
      await expect(save(lab.engine, output, format)).rejects.toMatchObject(
        refusal('BrokenFile', '"z" is changed'),
      );
    expect(await readdir(dir)).toEqual([]);
    expect(lab.store.keys(lab.bucket, 'out/')).toEqual([]);
  });

  async function streamedBeforeFailure(lab, format: ExportFormat) {
    const blocks: Uint8Array[] = [];
    const keep = async (body) => {
      for await (const block of body) blocks.push(block);
    };
    await expect(save(lab.engine, keep, format)).rejects.toMatchObject({ code: 'BrokenFile' });
    return Buffer.concat(blocks);
  }

  it('leaves a stream with no end record, not even that of a zip inside it', async () => {
    const inner = await exported((await packed({ a: 'x' })).engine, 'zip');
    const lab = await packed({ a: Buffer.alloc(MIB, inner), z: 'right' }, { versioned: false });
    lab.put({ z: 'wrong' });
    const stump = await streamedBeforeFailure(lab, 'zip');
    expect(stump.includes(inner)).toBe(true);
    expect(stump.subarray(-70_000).includes('PK\x05\x06')).toBe(false);
  });

  it('leaves no line of a checksum list', async () => {
    const many = Array.from({ length: 400 }, (_, index) => [`${index}`.padEnd(900, 'n'), '']);
    const lab = await packed({ ...Object.fromEntries(many), z: 'right' }, { versioned: false });
    lab.put({ z: 'wrong' });
    expect(await streamedBeforeFailure(lab, 'sha256sums')).toHaveLength(0);
  });

  it('leaves the old output in place, even when forced', async () => {
    const dir = await temporaryDir();
    writeFileSync(join(dir, 'out'), 'old');
    await expect(save((await broken()).engine, join(dir, 'out'), 'zip', true)).rejects.toThrow('changed');
    expect(await filesIn(dir)).toEqual({ out: 'old' });
  });
});

describe('an output', () => {
  it("takes the export's own name in a folder, and is reported", async () => {
    const lab = await packed({ a: 'four' });
    const dir = await temporaryDir();
    const report = await save(lab.engine, dir, 'bagit');
    const bytes = await readFile(join(dir, `${lab.stem}.bag.zip`));
    expect(report).toEqual({
      status: 'exported',
      uri: `${URI}@${lab.topHash}`,
      format: 'bagit',
      output: join(dir, `${lab.stem}.bag.zip`),
      entries: 1,
      bytes: 4,
      output_bytes: bytes.length,
      output_sha256: hex('sha256', bytes),
      warnings: [],
    });
    await save(lab.engine, 's3://lab-data/out 1/', 'bagit');
    const key = `out 1/${lab.stem}${EXPORT_FORMATS.bagit.ending}`;
    expect(await buffer((await lab.store.read({ bucket: lab.bucket, key })).body)).toEqual(bytes);
  });

  it.each(['before', 'during'])('that appears %s the export is replaced only by force', async (when) => {
    const lab = await packed({ a: 'x' });
    const path = join(await temporaryDir(), 'out');
    for (const [output, occupy, read] of [
      [path, () => writeFileSync(path, 'old'), () => readFile(path, 'utf8')],
      ['s3://lab-data/out', () => lab.put({ out: 'old' }, ''), () => lab.store.text(lab.bucket, 'out')],
    ] as const) {
      if (when === 'before') occupy();
      const racing = through(
        lab,
        before(({ key }) => key === 'runs/r1/a', occupy),
      );
      await expect(save(racing, output, 'sha256sums')).rejects.toMatchObject(
        refusal('ExportRefused', '--force'),
      );
      expect(await read()).toBe('old');
      await save(lab.engine, output, 'sha256sums', true);
      expect(await read()).toBe(`${hex('sha256', 'x')}  a\n`);
    }
  });

  it('that is a named pipe is written to, and not replaced', async () => {
    const lab = await packed({ a: 'x' });
    const path = join(await temporaryDir(), 'pipe');
    execFileSync('mkfifo', [path]);
    const [bytes] = await Promise.all([readFile(path), save(lab.engine, path, 'zip', true)]);
    expect(await unzipped(bytes)).toEqual({ a: 'x' });
    expect((await stat(path)).isFIFO()).toBe(true);
  });

  it('is refused in a missing folder, in the registry, or past what S3 takes', async () => {
    const lab = createLab();
    publishForeign(lab, [{ ...vectorEntry(lab, 'a'), size: 200 * 1024 ** 3 }]);
    const missing = join(await temporaryDir(), 'no', 'out');
    await expect(save(lab.engine, missing)).rejects.toMatchObject(
      refusal('ExportRefused', `"${missing}": its folder does not exist`),
    );
    await expect(save(lab.engine, 's3://lab-data/.quilt/x', 'sha256sums')).rejects.toMatchObject({
      code: 'InvalidRequest',
    });
    await expect(save(lab.engine, 's3://lab-data/x')).rejects.toMatchObject(
      refusal('LimitExceeded', 'aws s3 cp'),
    );
  });

  it('is gone after an interruption', async () => {
    const lab = await packed(FILES);
    const dir = await temporaryDir();
    const stop = new AbortController();
    const reader = through(
      lab,
      before(
        ({ key }) => key === 'runs/r1/empty',
        () => stop.abort(new Error('Stopped')),
      ),
    );
    await expect(save({ ...reader, signal: stop.signal }, dir)).rejects.toThrow('Stopped');
    expect(await readdir(dir)).toEqual([]);
  });
});
