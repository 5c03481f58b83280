import { collect, StoreError } from '@baler/store';
import { describe, expect, it } from 'vitest';
import { before, type Interceptor, type StoreCall } from '../../../../test/support/intercept.ts';
import { createLab, type Lab } from '../../../../test/support/lab.ts';
import vectors from '../../../../test/vectors/checksums.json' with { type: 'json' };

const MIB = 1024 ** 2;
const HELLO = vectors.text_cases[1]['sha2-256-chunked'];
const large = vectors.cases.at(-1);
const period = Buffer.from(Array.from({ length: 251 }, (_, index) => (index * 31 + 7) % 251));
const generated = (size: number) => Buffer.alloc(size, period);
const hashes = (lab: Lab) => lab.entries(lab.latest()).map((entry) => entry.hash.value);
const readsData = ({ method, key }: StoreCall) => method === 'read' && key.startsWith('runs/');
const indexKeys = (lab: Lab) => lab.store.keys(lab.bucket, '.quilt/baler/hashes/');

describe('reading', () => {
  it.each(['sha2-256-chunked', 'CRC64NVME'])(
    "gives quilt3's %s around every chunk edge, split over shards",
    async (checksum) => {
      const lab = createLab({ tuning: { shardMaxBytes: 8 * MIB }, runRows: 2 });
      lab.put(Object.fromEntries(vectors.cases.map(({ size }, index) => [`${index}`, generated(size)])));
      const result = await lab.pack({ checksum });
      expect(hashes(lab)).toEqual(vectors.cases.map((vector) => vector[checksum]));
      expect(result.bytes_read).toBe(result.bytes);
    },
  );

  it('retries a throttled, cut or short read alone', async () => {
    const lab = createLab();
    lab.put({ a: 'hello\n' });
    const faults: ((content) => object)[] = [
      () => {
        throw new StoreError('throttled', lab.bucket, 'SlowDown');
      },
      (content) => ({
        ...content,
        body: (async function* () {
          yield Buffer.from('hel');
          throw new StoreError('unavailable', lab.bucket, 'reset');
        })(),
      }),
      async (content) => ({ ...content, body: [Buffer.concat(await collect(content.body)).subarray(0, 1)] }),
    ];
    const through: Interceptor = async (call, proceed) => {
      const fault = readsData(call) ? faults.shift() : undefined;
      return fault ? fault(await proceed()) : proceed();
    };
    await lab.pack({}, { through });
    expect(faults).toEqual([]);
    expect(hashes(lab)).toEqual([HELLO]);
  });

  it('reads fewer files at once after S3 has asked it to slow down', async () => {
    const lab = createLab({ tuning: { readConcurrency: 16 } });
    lab.put(Object.fromEntries(Array.from({ length: 48 }, (_, index) => [`${index}`, 'x'])));
    const peaks = { early: 0, late: 0 };
    let [reads, inFlight] = [0, 0];
    const through: Interceptor = async (call, proceed) => {
      if (!readsData(call)) return proceed();
      const when = ++reads <= 17 ? 'early' : 'late';
      if (reads === 16) throw new StoreError('throttled', lab.bucket, 'SlowDown');
      peaks[when] = Math.max(peaks[when], ++inFlight);
      await lab.clock.sleep(1);
      inFlight -= 1;
      return proceed();
    };
    await lab.pack({}, { through });
    expect(peaks.early).toBeGreaterThanOrEqual(15);
    expect(peaks.late).toBeLessThanOrEqual(12);
  });

  it('lists again when an unversioned file is overwritten or deleted under it', async () => {
    const lab = createLab({ versioned: false });
    lab.put({ a: 'HELLO\n', b: 'gone' });
    const through = before(readsData, () => {
      lab.put({ a: 'hello\n' });
      lab.store.remove(lab.bucket, 'runs/r1/b');
    });
    await lab.pack({}, { through });
    expect(hashes(lab)).toEqual([HELLO]);
  });

  it('gives up, with no pointer, on a file that never stops changing', async () => {
    const lab = createLab({ versioned: false });
    lab.put({ log: '' });
    let lines = 0;
    const through: Interceptor = (_call, proceed) => {
      lines += 1;
      lab.put({ log: `line ${lines}` });
      return proceed();
    };
    await expect(lab.pack({}, { through })).rejects.toThrow('runs/r1/log');
    expect(lab.latest()).toBeUndefined();
  });

  it('names an archived file, unless its hash is known', async () => {
    const lab = createLab();
    lab.put({ known: 'hello\n' });
    await lab.pack();
    lab.store.archive(lab.bucket, 'runs/r1/known');
    lab.store.put(lab.bucket, 'runs/r1/summed', 'hello\n', { archived: true, checksum: 'SHA256' });
    await lab.pack();
    expect(hashes(lab)).toEqual([HELLO, HELLO]);

    lab.store.put(lab.bucket, 'runs/r1/frozen', 'x', { archived: true });
    expect((await lab.fail()).error).toEqual({
      code: 'ObjectArchived',
      message: expect.stringContaining('"frozen"'),
    });
  });
});

describe("S3's stored checksums", () => {
  it.each([
    ['parts of 8 MiB', 'sha2-256-chunked', { checksum: 'SHA256', partSize: 8 * MIB }, 0],
    ['parts of 5 MiB', 'sha2-256-chunked', { checksum: 'SHA256', partSize: 5 * MIB }, large.size],
    ['as many parts, of 7 MiB', 'sha2-256-chunked', { checksum: 'SHA256', partSize: 7 * MIB }, large.size],
    ['one SHA-256 of several chunks', 'sha2-256-chunked', { checksum: 'SHA256' }, large.size],
    ['a CRC with any parts', 'CRC64NVME', { checksum: 'CRC64NVME', partSize: 5 * MIB }, 0],
  ])('%s', async (_case, checksum, upload, bytesRead) => {
    const lab = createLab({ tuning: { shardMaxBytes: checksum === 'CRC64NVME' ? MIB : 100 * MIB } });
    lab.store.put(lab.bucket, 'runs/r1/big', generated(large.size), upload);
    expect((await lab.pack({ checksum })).bytes_read).toBe(bytesRead);
    expect(hashes(lab)).toEqual([large[checksum]]);
  });

  it('tells a small whole-object checksum from a one-part composite', async () => {
    const lab = createLab();
    lab.store.put(lab.bucket, 'runs/r1/whole', 'hello\n', { checksum: 'SHA256' });
    lab.store.put(lab.bucket, 'runs/r1/multipart', 'hello\n', { checksum: 'SHA256', partSize: 5 * MIB });
    expect((await lab.pack()).bytes_read).toBe(0);
    expect(hashes(lab)).toEqual([HELLO, HELLO]);
  });
});

describe.each([true, false])('reuse, versioned: %s', (versioned) => {
  it('reads nothing on a repeat, and then only what changed', async () => {
    const lab = createLab({ versioned, pageSize: 3, runRows: 2 });
    lab.put({ a: '1', 'b/c': '22', 'b.c': '333', '\u{1F600}': '4444', '\uFF5E': '55555' });
    await lab.pack();
    expect(await lab.pack()).toMatchObject({ status: 'unchanged', bytes_read: 0 });
    lab.put({ 'b/c': '99' });
    expect(await lab.pack()).toMatchObject({ status: 'created', bytes_read: 2 });
  });

  it('keeps the hashes of files that another package of the folder excludes', async () => {
    const lab = createLab({ versioned });
    lab.put({ 'a.bam': 'a', 'b.vcf': 'b' });
    await lab.pack({ package_name: 'lab/bam', include: ['*.bam'] });
    await lab.pack({ package_name: 'lab/vcf', include: ['*.vcf'] });
    expect((await lab.pack()).bytes_read).toBe(0);
  });

  it("keeps a failed job's hashes when a job with other globs finishes first", async () => {
    const lab = createLab({ versioned, tuning: { readConcurrency: 1 } });
    lab.put({ big: generated(large.size), 'note.txt': 'n' });
    let reads = 0;
    const dies: Interceptor = (call, proceed) =>
      readsData(call) && ++reads === 3 ? Promise.reject(new Error('killed')) : proceed();
    await expect(lab.pack({ include: ['big'] }, { through: dies })).rejects.toThrow('killed');
    await lab.pack({ package_name: 'lab/notes', include: ['*.txt'] });
    expect(indexKeys(lab)).toEqual([expect.stringMatching(/\/index$/)]);

    expect((await lab.pack({ include: ['big'] })).bytes_read).toBe(large.size - 16 * MIB);
    expect(hashes(lab)).toEqual([large['sha2-256-chunked']]);
  });

  it('resumes a large file by chunk after the process dies', async () => {
    const lab = createLab({ versioned, tuning: { readConcurrency: 1 } });
    lab.put({ big: generated(large.size) });
    let reads = 0;
    const dies: Interceptor = async (call, proceed) => {
      if (readsData(call)) reads += 1;
      if (reads === 3 && readsData(call)) while (indexKeys(lab).length === 0) await lab.clock.sleep(1);
      if (reads === 3 && indexKeys(lab).length > 0) throw new Error('killed');
      return proceed();
    };
    await expect(lab.pack({}, { through: dies })).rejects.toThrow('killed');
    expect((await lab.pack()).bytes_read).toBe(large.size - 16 * MIB);
    expect(hashes(lab)).toEqual([large['sha2-256-chunked']]);
    expect(indexKeys(lab)).toEqual([expect.stringMatching(/\/index$/)]);
  });
});

describe('a hash index that cannot be trusted', () => {
  const otherHash = vectors.text_cases[0]['sha2-256-chunked'];
  it.each([
    ['with one hash altered', (text: string) => text.replace(HELLO, otherHash)],
    ['cut short', (text: string) => text.slice(0, 100)],
    ['of junk', () => 'junk'],
    ['that is empty', () => ''],
  ])('%s costs a read, and is repaired', async (_case, damage) => {
    const lab = createLab({ versioned: false });
    lab.put({ a: 'hello\n' });
    await lab.pack();
    const [key] = indexKeys(lab);
    lab.store.put(lab.bucket, key, damage(lab.store.text(lab.bucket, key)));
    expect(await lab.pack()).toMatchObject({ status: 'unchanged', bytes_read: 6 });
    expect((await lab.pack()).bytes_read).toBe(0);
  });

  it('is made up for by a previous manifest of ours, but not by one that another program wrote', async () => {
    const lab = createLab();
    lab.put({ a: 'hello\n' });
    const manifestKey = `.quilt/packages/${(await lab.pack()).top_hash}`;
    await lab.store.delete(lab.bucket, indexKeys(lab));
    expect((await lab.pack()).bytes_read).toBe(0);

    await lab.store.delete(lab.bucket, indexKeys(lab));
    lab.store.put(lab.bucket, manifestKey, lab.store.text(lab.bucket, manifestKey));
    expect((await lab.pack()).bytes_read).toBe(6);
  });
});
