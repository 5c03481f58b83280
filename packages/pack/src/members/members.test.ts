import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { before } from '../../../../test/support/intercept.ts';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import { createLargeLab, numberedFiles } from '../../../../test/support/large-lab.ts';
import { createMemoryStack, objectCreatedEvent } from '../../../../test/support/memory-stack.ts';
import { identifier, PROFILE, quiltCrate } from '../../../../test/support/quilt-crate.ts';
import { CRATE } from '../../../../test/support/sample-crate.ts';

const LISTED = { crate: { contents: 'listed' } };
const FILES = { 'a b.csv': 'a', 'other.csv': 'o', 'img/1': '1', 'img/sub/2': '2', 'img-old': 'x' };

function labWith(crate: string, lab = createLab({ pageSize: 2 })) {
  lab.put({ ...FILES, [CRATE]: crate });
  lab.store.createBucket('raw', { versioned: true });
  for (const key of ['acq/far.fcs', 'acq/wells/A1', 'acq/img/1', 'acq/other.csv'])
    lab.store.put('raw', key, key);
  const pins = (topHash) =>
    Object.fromEntries(
      lab.entries(topHash).map((entry) => [entry.logical_key, entry.physical_keys[0].split('?')[0]]),
    );
  return { ...lab, pins };
}

describe('the members', () => {
  it('are the listed files and folders, wherever they lie, and the crate', async () => {
    const ids = [
      'a%20b.csv',
      'img',
      'img/1',
      'https://example.org/licence',
      's3://raw/acq/far.fcs',
      's3://raw/acq/wells/',
    ];
    const lab = labWith(quiltCrate(ids, {}, [{ '@id': 'img/', '@type': 'Dataset' }]));
    const { top_hash, warnings } = await lab.pack(LISTED);
    expect(lab.pins(top_hash)).toEqual({
      'a b.csv': 's3://lab-data/runs/r1/a%20b.csv',
      'far.fcs': 's3://raw/acq/far.fcs',
      'img/1': 's3://lab-data/runs/r1/img/1',
      'img/sub/2': 's3://lab-data/runs/r1/img/sub/2',
      [CRATE]: `s3://lab-data/runs/r1/${CRATE}`,
      'wells/A1': 's3://raw/acq/wells/A1',
    });
    expect(warnings).toEqual([]);
    expect(await lab.pack(LISTED)).toMatchObject({ status: 'unchanged', bytes_read: 0 });
  });

  it("start from the root's id if that is a folder in S3, with no way back", async () => {
    const lab = labWith(quiltCrate(['wells/A1', 'img/'], { '@id': 's3://raw/acq/' }));
    expect(lab.pins((await lab.pack(LISTED)).top_hash)).toEqual({
      'img/1': 's3://raw/acq/img/1',
      [CRATE]: `s3://lab-data/runs/r1/${CRATE}`,
      'wells/A1': 's3://raw/acq/wells/A1',
    });
    lab.put({ [CRATE]: quiltCrate(['img-old'], { '@id': 's3://raw/acq/' }) });
    expect((await lab.fail(LISTED)).error.message).toContain('not in S3: "img-old"');
  });

  it('can be one version of an object', async () => {
    const lab = labWith('');
    const { versionId } = lab.store.put('raw', 'v', 'first');
    lab.store.put('raw', 'v', 'the second');
    lab.put({ [CRATE]: quiltCrate([`s3://raw/v?versionId=${versionId}`]) });
    expect(lab.entries((await lab.pack(LISTED)).top_hash)[1]).toMatchObject({
      size: 5,
      physical_keys: [`s3://raw/v?versionId=${versionId}`],
    });
  });

  it('are those that a plain scan finds, at any page size', async () => {
    const key = fc.array(fc.constantFrom('a', 'a-', 'a.b', 'b', 'é', '𝒳'), { minLength: 1, maxLength: 3 });
    const keys = fc.uniqueArray(
      key.map((parts) => `${parts.join('/')}_`),
      { minLength: 1, maxLength: 20 },
    );
    await fc.assert(
      fc.asyncProperty(
        keys,
        fc.infiniteStream(fc.nat(3)),
        fc.integer({ min: 1, max: 4 }),
        async (all, picks, pageSize) => {
          const ids = all.flatMap((one) => [one, one.replace(/[^/]*$/, '') || one][picks.next().value] ?? []);
          fc.pre(ids.length > 0);
          const lab = createLab({ pageSize });
          lab.put({ ...Object.fromEntries(all.map((one) => [one, 'x'])), [CRATE]: quiltCrate(ids) });
          const wanted = all.filter((one) =>
            ids.some((id) => id === one || (id.endsWith('/') && one.startsWith(id))),
          );
          expect(lab.logicalKeys((await lab.pack(LISTED)).top_hash).sort()).toEqual(
            [...wanted, CRATE].sort(),
          );
        },
      ),
      { seed: 17, numRuns: 100 },
    );
  });

  it('cost a few listings in a large folder', async () => {
    const lab = createLab({ pageSize: 10 });
    lab.put({ ...numberedFiles(1000), [CRATE]: quiltCrate(['f0100', 'f0900']) });
    let listings = 0;
    const through = (call, proceed) => {
      listings += Number(call.method === 'list' && call.key.startsWith('runs/'));
      return proceed();
    };
    expect(await lab.pack(LISTED, { through })).toMatchObject({ entries: 3 });
    expect(listings).toBe(4);
  });

  it('follow a crate that is overwritten after it was read', async () => {
    const lab = labWith(quiltCrate(['other.csv']));
    const overwrite = () => lab.put({ [CRATE]: quiltCrate(['img-old']) });
    const through = before(({ method, key }) => method === 'list' && key.startsWith('runs/'), overwrite);
    expect(lab.logicalKeys((await lab.pack(LISTED, { through })).top_hash)).toEqual(['img-old', CRATE]);
  });

  it('give a large job the same package, over several listing steps', async () => {
    const crate = quiltCrate(['many/', 's3://lab-data/far/many/', 's3://lab-data/far/z']);
    const small = createLab();
    const large = createLargeLab({ shard_files: 500 });
    for (const lab of [small, large]) {
      lab.put({ [CRATE]: crate, unlisted: 'x' });
      lab.put(numberedFiles(700), 'runs/r1/many/1');
      lab.put(numberedFiles(700), 'far/many/');
      lab.put({ z: 'z' }, 'far/');
    }
    const id = await large.handOver(LISTED);
    await large.run({ pageByPage: true });
    expect(large.tasks('list').length).toBeGreaterThan(1);
    expect(await large.job(id)).toMatchObject({
      entries: 1402,
      top_hash: (await small.pack(LISTED)).top_hash,
    });
  });
});

describe('what is left out', () => {
  it('stays out under any logical key, and need not exist', async () => {
    const ids = [
      'other.csv',
      'gone.csv',
      'img/',
      's3://lab-data/runs/r1/img/sub/2',
      's3://raw/acq/wells/A1',
      'img-old',
    ];
    const lab = labWith(quiltCrate(ids));
    const { top_hash } = await lab.pack({ ...LISTED, exclude: ['*.csv', '/img/sub/', '1', 'wells/'] });
    expect(lab.logicalKeys(top_hash)).toEqual(['img-old', CRATE]);
  });

  it("includes what a source never packages, and another's bucket fails the job", async () => {
    const settings = { enabled: true, defaults: LISTED, ignore_prefixes: ['s3://lab-data/private/'] };
    const lab = labWith(
      quiltCrate(['img-old', 's3://lab-data/private/key']),
      createMemoryStack({ sources: { 'ro-crate': settings } }),
    );
    lab.put({ key: 'secret' }, 'private/');
    const event = objectCreatedEvent(`runs/r1/${CRATE}`);
    expect(lab.logicalKeys((await lab.deliver(event)).top_hash)).toEqual(['img-old', CRATE]);
    lab.put({ [CRATE]: quiltCrate(['s3://raw/acq/far.fcs']) });
    expect((await lab.deliver(event)).error.code).toBe('BucketNotAllowed');
  });
});

describe('the name', () => {
  const [name, namespace] = [
    identifier('packageName', 'chosen/name'),
    identifier('packageNamespace', 'assays'),
  ];
  it.each([
    [{ identifier: [namespace, name, name, 'doi:1'] }, {}, 'chosen/name'],
    [{ identifier: namespace, name: 'Assay A/B é' }, {}, 'assays/Assay-A-B-é'],
    [{ identifier: namespace, name: '?!' }, {}, 'assays/r1'],
    [{}, {}, 'runs/r1'],
    [{ identifier: name }, { package_name: 'my/own' }, 'my/own'],
  ])('of %j with %j is %s', async (root, request, expected) => {
    const lab = labWith(quiltCrate(['img-old'], root));
    const result = await lab.pack({ ...LISTED, ...request });
    expect([result.name, lab.metadata(result.top_hash)]).toEqual([expected, { package_name: expected }]);
  });
});

it('derives metadata by role, beneath the request, and gives files their properties', async () => {
  const link = (id) => ({ '@id': id });
  const entry = { additionalType: link(`${PROFILE}#ELNEntry`), provider: link('https://eln.example/') };
  const root = {
    creator: [link('#a'), { name: 'Inline' }, link('#a'), link('#nobody'), 'Text'],
    producer: link('#group'),
    mentions: link('#run'),
    subjectOf: [
      link('https://eln.example/1'),
      { ...entry, name: 'E2', url: 'https://eln.example/two' },
      { name: 'Paper' },
    ],
  };
  const lab = labWith(
    quiltCrate(['img/', 'a%20b.csv', 'other.csv'], root, [
      { '@id': '#a', name: 'A' },
      { '@id': '#a', name: 'A' },
      { '@id': '#group', name: 'Group', parentOrganization: link('#institute') },
      { '@id': '#institute', name: 'Institute', parentOrganization: link('#group') },
      { '@id': '#run', instrument: { name: 'Cytometer', identifier: ['I-1', { value: 'I-2' }] } },
      { '@id': 'https://eln.example/1', ...entry, name: 'E1', identifier: 'etr_1' },
      { '@id': 'https://eln.example/', name: 'Notebook' },
      { '@id': 'a%20b.csv', '@type': 'File', name: 'A', contentSize: 1, about: link('#a') },
      { '@id': 'img/1', '@type': ['File', 'ImageObject'], dateCreated: '2026-01-02' },
      { '@id': 'other.csv', '@type': 'File', name: 'Other' },
    ]),
  );
  const { top_hash } = await lab.pack({ ...LISTED, metadata: { instrument: 'Mine' } });
  expect(lab.metadata(top_hash)).toEqual({
    package_name: 'runs/r1',
    creator: ['A', 'Inline'],
    producer: ['Group', 'Institute'],
    instrument: 'Mine',
    instrument_id: ['I-1', 'I-2'],
    eln_entry: ['E1', 'E2'],
    eln_entry_id: ['etr_1'],
    eln_entry_url: ['https://eln.example/1', 'https://eln.example/two'],
    eln_entry_provider: ['Notebook'],
    eln_entry_provider_id: ['https://eln.example/'],
  });
  expect(lab.entries(top_hash).map(({ meta }) => meta)).toEqual([
    { user_meta: { contentSize: 1, about: link('#a') } },
    { user_meta: { dateCreated: '2026-01-02' } },
    {},
    {},
    {},
  ]);
});

it.each([
  ...[
    '../x',
    './other.csv',
    'img//1',
    '/other.csv',
    'img/%2E%2E/x',
    '%2Fx',
    'a?b',
    '#a',
    'file:///x',
    's3://raw/',
  ].map((id) => [quiltCrate([id]), 'CrateRejected', JSON.stringify(id)]),
  [quiltCrate(['x'], { '@id': 's3://raw/../' }), 'CrateRejected', '"s3://raw/../"'],
  [quiltCrate([]), 'CrateRejected', 'hasPart'],
  [quiltCrate(['gone', 'other.csv', 'none/']), 'CrateRejected', 'not in S3: "gone", "none/"'],
  [quiltCrate(['other.csv', 's3://raw/acq/other.csv']), 'CrateRejected', 'two objects for "other.csv"'],
  [quiltCrate(['img/', 's3://raw/acq/img/']), 'CrateRejected', 'two objects for "img/1"'],
  [
    quiltCrate(['img/'], {}, [
      { '@id': '#a', name: 'A' },
      { '@id': '#a', name: 'B' },
    ]),
    'CrateRejected',
    'the id "#a"',
  ],
  [quiltCrate(['img/'], { identifier: identifier('packageName', 'a b/c') }), 'InvalidName', '"a b/c"'],
  [quiltCrate(['img/'], { identifier: identifier('packageName', null) }), 'InvalidName', 'packageName'],
  [quiltCrate(['img/'], { identifier: identifier('packageNamespace', 'a/b') }), 'InvalidName', '"a/b"'],
  [
    quiltCrate(['img/'], { identifier: ['a/b', 'a/c'].map((value) => identifier('packageName', value)) }),
    'InvalidName',
    '"a/c"',
  ],
  ['{', 'CrateRejected', 'cannot be packaged'],
])('refuses crate %#, and publishes nothing', async (crate, code, words) => {
  const lab = labWith(crate);
  expect((await lab.fail(LISTED)).error).toEqual({ code, message: expect.stringContaining(words) });
  expect(lab.store.keys(lab.bucket, '.quilt/named_packages/')).toEqual([]);
});

it.each([
  [{}, ['ProfileIgnored']],
  [{ metadata_uri: CRATE }, ['ProfileIgnored']],
  [{ crate: { summary: true } }, ['ProfileIgnored']],
  [{ crate: { contents: 'folder' } }, []],
])('packages the whole folder under its usual name for %j', async (request, warnings) => {
  const lab = labWith(quiltCrate(['other.csv'], { identifier: identifier('packageName', 'chosen/name') }));
  const result = await lab.pack(request);
  expect([result.name, result.entries, warningCodes(result)]).toEqual(['runs/r1', 6, warnings]);
});
