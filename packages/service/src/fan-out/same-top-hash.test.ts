import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createLab } from '../../../../test/support/lab.ts';
import { createLargeLab, MIB, numberedFiles } from '../../../../test/support/large-lab.ts';

/** Three chunks, no two alike. */
const LARGE = Buffer.alloc(16 * MIB + 5, 'seven b');

/** Characters on both sides of "/", so that listing order and manifest order differ, and files shadow folders. */
const segment = fc.string({ unit: fc.constantFrom('a', 'b', '-', ' ', 'é'), minLength: 1, maxLength: 2 });
const key = fc.array(segment, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
const files = fc.dictionary(key, fc.string({ maxLength: 20 }), { maxKeys: 25, size: 'max' });

const scenario = (large: fc.Arbitrary<Uint8Array | string>, shardBytes: fc.Arbitrary<number>) =>
  fc.record({
    earlier: files,
    later: files,
    large,
    versioned: fc.boolean(),
    checksum: fc.constantFrom('sha2-256-chunked', 'sha2-256-chunked', 'CRC64NVME'),
    pageSize: fc.integer({ min: 1, max: 12 }),
    shard_files: fc.integer({ min: 1, max: 12 }),
    shard_bytes: shardBytes,
    where: fc.constantFrom('machine', 'machine', 'process'),
    pageByPage: fc.boolean(),
    /** For each task in turn: run it once, or twice and keep the first or the second answer. */
    repeats: fc.array(fc.constantFrom('once', 'first', 'second'), { minLength: 1, maxLength: 7 }),
  });

it.each([
  ['small files', 30, scenario(fc.constant('small'), fc.integer({ min: 1, max: 100 }))],
  [
    'a file that is split',
    5,
    scenario(
      fc.constant(LARGE),
      fc.integer({ min: 1, max: 20 }).map((n) => n * MIB),
    ),
  ],
])('gives the inline revision for any shard size, with %s', async (_name, numRuns, scenarios) => {
  const property = fc.asyncProperty(scenarios, async (given) => {
    const { versioned, pageSize, shard_files, shard_bytes, checksum, repeats } = given;
    const request = {
      checksum,
      on_bad_key: 'skip',
      metadata: { assay: 'RNA', lanes: 2 },
      commit_message: 'run',
    };
    const inline = createLab({ versioned });
    const fanned = createLargeLab({ shard_files, shard_bytes }, { versioned, pageSize, runRows: 5 });
    for (const lab of [inline, fanned]) {
      lab.put({ ...given.earlier, README: 'first' });
      await lab.pack(request);
      lab.put({ ...given.later, 'reads.bam': given.large });
    }
    const expected = await inline.pack(request);

    const id = await fanned.handOver(
      request,
      given.where === 'machine' ? fanned.withMachine() : fanned.stack,
    );
    let turn = 0;
    const answers = await fanned.run({
      pageByPage: given.pageByPage,
      async around(_step, task) {
        const repeat = repeats[turn++ % repeats.length];
        const first = await task();
        const second = repeat === 'once' ? first : await task();
        return repeat === 'first' ? first : second;
      },
    });

    expect(answers).toEqual(given.where === 'machine' ? ['done'] : []);
    expect(await fanned.job(id)).toMatchObject({ ...expected, bytes_read: expect.any(Number) });
    expect(fanned.manifest(expected.top_hash)).toEqual(inline.manifest(expected.top_hash));
    expect(fanned.history()).toEqual(inline.history());
    expect(fanned.workFiles()).toEqual([]);
  });
  await fc.assert(property, { seed: 20_260_105, numRuns });
});

it('gives the inline header and the inline crate, when the job creates and summarises one', async () => {
  const request = { crate: { summary: true, validate: 'reject', create: { license: 'CC0-1.0' } } };
  const [inline, fanned] = [createLab(), createLargeLab({}, { pageSize: 2 })];
  for (const lab of [inline, fanned]) lab.put(numberedFiles(5));
  const expected = await inline.pack(request);
  expect(await fanned.complete('machine', request)).toMatchObject(expected);
  expect(fanned.tasks('hash')).toHaveLength(3);
  expect(fanned.manifest(expected.top_hash)[0].user_meta).toHaveProperty('ro_crate');
});
