import { createHash } from 'node:crypto';
import { MAX_JOB_CRATE_BYTES } from '@baler/exchange';
import { parsePhysicalKey } from '@baler/manifest';
import { describe, expect, it } from 'vitest';
import { before } from '../../../../test/support/intercept.ts';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import { createLargeLab, numberedFiles } from '../../../../test/support/large-lab.ts';
import {
  bagOf,
  CRATE,
  crateText,
  requireLiver,
  runCrateText,
} from '../../../../test/support/sample-crate.ts';
import { parseRequest } from '../request/parse-request.ts';
import { previewPackage } from '../rounds/preview-package.ts';
import { MAX_BAG_READ_FILES } from './check-bag.ts';

const SUMMARY = { crate: { summary: true } };
const WARN = { crate: { summary: true, validate: 'warn' } };
const REJECT = { crate: { validate: 'reject' } };
const CREATE = { crate: { summary: true, validate: 'reject', create: { license: 'CC0-1.0' } } };
const DAY_SECONDS = 86_400;

function labWith(files, options = {}) {
  const lab = createLab(options);
  lab.put(files);
  return lab;
}
const metadataOf = (lab, result) => lab.manifest(result.top_hash)[0].user_meta;
const crateEntry = (lab, result) => lab.entries(result.top_hash).find((entry) => entry.logical_key === CRATE);
const dryRun = (lab, request) =>
  previewPackage(
    parseRequest(JSON.stringify({ source_prefix: 's3://lab-data/runs/r1/', ...request })),
    lab.engine,
  );
const forbidding = (key) =>
  before(
    (call) => call.method === 'read' && call.key.endsWith(key),
    () => expect.unreachable(`${key} was read`),
  );

it.each([
  [true, '"crate" must be an object'],
  [{ validate: 'strict' }, '"crate.validate" must be "off", "warn" or "reject"'],
  [{ summary: 'true' }, '"crate.summary" must be true or false'],
  [{ create: { licence: 'MIT' } }, 'Did you mean "license"?'],
  [{ create: { name: ' ' } }, 'not blank'],
])('refuses the crate field %j', (crate, message) => {
  expect(() => parseRequest(JSON.stringify({ source_prefix: 's3://lab/a/', crate }))).toThrow(message);
});

it('changes nothing with every option off', async () => {
  const lab = labWith({ [CRATE]: crateText(['gone']) });
  await lab.pack();
  expect(await lab.pack({ crate: { summary: false, validate: 'off', create: null } })).toMatchObject({
    status: 'unchanged',
  });
});

describe('summary', () => {
  it("joins the request's metadata, without secrets", async () => {
    const lab = labWith({ [CRATE]: runCrateText({ genome: 'GRCh38', api_token: 'hunter2' }) });
    const result = await lab.pack({ ...SUMMARY, metadata: { lane: 2 } });
    expect(metadataOf(lab, result)).toMatchObject({
      lane: 2,
      ro_crate: { name: 'Liver', pipeline: { name: 'rnaseq' }, parameters: { genome: 'GRCh38' } },
    });
    expect(JSON.stringify(metadataOf(lab, result))).not.toContain('hunter2');
  });

  it.each([
    [true, 'Liver'],
    [false, 'Heart'],
  ])(
    'comes from the pinned version of a crate overwritten after hashing (versioned: %s)',
    async (versioned, name) => {
      const lab = labWith({ [CRATE]: crateText() }, { versioned });
      await lab.pack();
      const through = before(
        ({ method, key }) => method === 'read' && key.endsWith(CRATE),
        () => lab.put({ [CRATE]: crateText([], { name: 'Heart' }) }),
      );
      const result = await lab.pack(SUMMARY, { through });
      expect(metadataOf(lab, result).ro_crate.name).toBe(name);
      const once = createHash('sha256').update(crateText([], { name })).digest();
      expect(crateEntry(lab, result).hash.value).toBe(createHash('sha256').update(once).digest('base64'));
    },
  );

  it('shrinks, and at last gives way, to fit the header line', async () => {
    const parameters = Object.fromEntries(
      Array.from({ length: 20 }, (_, n) => [`p${n}`, 'a b '.repeat(100)]),
    );
    const lab = labWith({ [CRATE]: runCrateText(parameters) });
    const tight = await lab.pack({ ...SUMMARY, metadata: { pad: 'x'.repeat(998_000) } });
    expect(metadataOf(lab, tight).ro_crate).toMatchObject({ name: 'Liver', truncated: true });
    const full = await lab.pack({ ...SUMMARY, metadata: { pad: 'x'.repeat(999_900) } });
    expect(Object.keys(metadataOf(lab, full))).toEqual(['pad']);
    expect(full.warnings).toEqual([{ code: 'CrateIncomplete', message: expect.stringContaining('no room') }]);
  });

  it("is what a workflow's schema sees, while its other rules refuse before any read", async () => {
    const lab = labWith({ [CRATE]: crateText() });
    requireLiver(lab);
    const early = await lab.fail(SUMMARY, { through: forbidding(CRATE) });
    expect(early.error.message).toContain('requires a message');
    expect(await lab.pack({ ...SUMMARY, commit_message: 'm' })).toMatchObject({ status: 'created' });
    lab.put({ [CRATE]: crateText([], { name: 'Heart' }) });
    expect((await lab.fail({ ...SUMMARY, commit_message: 'm' })).error.code).toBe('WorkflowRejected');
    expect(lab.history()).toHaveLength(1);
  });

  it('is left out, with a warning, when the crate is excluded', async () => {
    const lab = labWith({ a: 'a', [CRATE]: crateText() });
    const result = await lab.pack({ ...SUMMARY, exclude: ['*.json'] });
    expect([metadataOf(lab, result), warningCodes(result)]).toEqual([null, ['CrateIncomplete']]);
  });
});

describe('validate', () => {
  const ten = Array.from({ length: 10 }, (_, n) => `s ${n}.csv`);
  const files = Object.fromEntries(ten.map((key) => [key, key]));

  it('packages files that the crate does not list', async () => {
    const lab = labWith({ ...files, [CRATE]: crateText(ten.slice(1).map(encodeURIComponent)) });
    expect(await lab.pack(REJECT)).toMatchObject({ entries: 11, warnings: [{ code: 'UnlistedFiles' }] });
  });

  it('names a missing file, in a warning or in a refusal', async () => {
    const lab = labWith({ ...files, [CRATE]: crateText([...ten, 'gone.bam']) });
    const message = expect.stringContaining('package: "gone.bam".');
    expect((await lab.fail(REJECT)).error).toEqual({ code: 'CrateRejected', message });
    expect(lab.latest()).toBeUndefined();
    expect(await lab.pack(WARN)).toMatchObject({
      entries: 11,
      bytes_read: 0,
      warnings: [{ code: 'CrateIncomplete', message }],
    });
  });

  it('keeps secrets out of its warnings, but not the path of a work file', async () => {
    const work = 'work/3f/9c1e07b2a4d85f60c3b1e9a7d2f480/reads.bam';
    const stray = { '@id': 'https://ci:hunter2@example.org/a', '@type': 'File' };
    const said = JSON.stringify(
      (await labWith({ [CRATE]: crateText([work], {}, [stray]) }).pack(WARN)).warnings,
    );
    expect(said).toContain(work);
    expect(said).toContain('example.org/a');
    expect(said).not.toContain('hunter2');
  });

  const tooLong = ' '.repeat(MAX_JOB_CRATE_BYTES + 1);
  const bagWith = (name, text) => ({ ...bagOf({ [CRATE]: crateText() }), [name]: text });
  it.each([
    ['a crate', { [CRATE]: tooLong }, 'a job reads at most'],
    ['a deep crate', { [CRATE]: '['.repeat(1000) }, 'levels'],
    ['a workbook', { 'ro-crate-metadata.xlsx': tooLong }, 'a job reads at most'],
    [
      'an additional workbook',
      { [CRATE]: crateText(), 'additional-ro-crate-metadata.xlsx': tooLong },
      'a job reads at most',
    ],
    ["a bag's declaration", bagWith('bagit.txt', 'a'.repeat(5000)), 'bagit.txt is over'],
    ["a bag's manifest", bagWith('manifest-sha512.txt', 'a'.repeat(70_000)), 'has a line over'],
  ])('tells %s that is past a limit from an invalid one', async (_what, files, words) => {
    const lab = labWith(files);
    const message = expect.stringContaining(words);
    expect(await lab.run(REJECT)).toMatchObject({ error: { code: 'LimitExceeded', message } });
    expect(await lab.pack(WARN)).toMatchObject({
      status: 'created',
      warnings: [{ code: 'CrateIncomplete', message }],
    });
  });

  it('sends the fault of a generated crate back to the request', async () => {
    const { error } = await labWith({ a: 'a' }).run({ crate: { validate: 'reject', create: {} } });
    expect(error).toEqual({ code: 'CrateRejected', message: expect.stringContaining('in "crate.create"') });
  });

  it('only warns of an empty folder, which S3 cannot show', async () => {
    const result = await labWith({ [CRATE]: crateText(['empty/']) }).pack(REJECT);
    expect(result.warnings).toEqual([
      { code: 'CrateIncomplete', message: expect.stringContaining('"empty/"') },
    ]);
  });

  it('packages a crate with a BOM, repeated nodes, a licence URL and remote inputs, and fetches nothing', async () => {
    const license = 'https://spdx.org/licenses/MIT';
    const text = crateText(['a', 'a', 's3://lab-data/inputs/reads.fq', license], { license });
    const lab = labWith({ a: 'a', [CRATE]: `\ufeff${text}` });
    const result = await lab.pack(WARN, { through: forbidding('reads.fq') });
    expect(metadataOf(lab, result).ro_crate.license).toBe(license);
    expect(JSON.stringify(result.warnings)).not.toContain('not in the package');
  });

  it.each([
    [{ [CRATE]: '{"@graph": [' }, 'cannot be read'],
    [{ [CRATE]: crateText([], { license: undefined }) }, 'B11'],
    [{ a: 'a' }, 'No ro-crate-metadata.json'],
  ])('rejects %j, and packages it under warn', async (content, cause) => {
    const lab = labWith(content);
    expect((await lab.fail(REJECT)).error).toEqual({
      code: 'CrateRejected',
      message: expect.stringContaining(cause),
    });
    expect(warningCodes(await lab.pack(WARN))).toEqual(['CrateIncomplete']);
  });
});

describe('create', () => {
  const files = { 'a.vcf': 'a', 'z/b c.txt': 'bc' };

  it('adds a valid crate that lives in the registry', async () => {
    const lab = labWith(files);
    const result = await lab.pack(CREATE);
    expect(lab.logicalKeys(result.top_hash)).toEqual(['a.vcf', CRATE, 'z/b c.txt']);
    const entry = crateEntry(lab, result);
    const { key } = parsePhysicalKey(entry.physical_keys[0]);
    expect(key).toMatch(/^\.quilt\/baler\//);
    expect(JSON.parse(lab.store.text(lab.bucket, key))['@graph'].map((node) => node['@id'])).toContain(
      'z/b%20c.txt',
    );
    expect(result).toMatchObject({ entries: 3, bytes: 3 + entry.size, warnings: [] });
    expect(metadataOf(lab, result).ro_crate).toMatchObject({ name: 'runs/r1', license: 'CC0-1.0' });
    expect(lab.store.keys(lab.bucket, 'runs/')).toHaveLength(2);
  });

  it('keeps its pin when the same files are uploaded again days later', async () => {
    const lab = labWith(files);
    const first = await lab.pack(CREATE);
    const entry = crateEntry(lab, first);
    lab.clock.advance(3 * DAY_SECONDS);
    lab.put(files);
    expect(await lab.pack(CREATE)).toMatchObject({
      status: 'unchanged',
      top_hash: first.top_hash,
      warnings: [{ code: 'Repinned' }],
    });
    expect(crateEntry(lab, first)).toEqual(entry);
  });

  it('gives the same revision when the job fans out', async () => {
    const large = createLargeLab();
    large.put(numberedFiles(5));
    const { top_hash } = await labWith(numberedFiles(5)).pack(CREATE);
    expect(await large.complete('machine', CREATE)).toMatchObject({
      status: 'created',
      top_hash,
      entries: 6,
    });
    expect(large.tasks('finish')).not.toEqual([]);
  });

  it("never replaces the folder's own crate, even an unreadable one", async () => {
    const lab = labWith({ [CRATE]: 'junk' });
    const result = await lab.pack({ crate: { create: {} } });
    expect(crateEntry(lab, result).physical_keys[0]).toContain(`runs/r1/${CRATE}`);
  });

  it('refuses when a folder has the name of the metadata file', async () => {
    expect((await labWith({ [`${CRATE}/a`]: 'a' }).fail(CREATE)).error.code).toBe('BadKeys');
  });
});

describe('a bag', () => {
  const payload = { 'a%.csv': 'aaa', 'z/empty': '', [CRATE]: crateText(['a%25.csv', 'z/empty']) };

  it.each(['sha256', 'sha512', 'md5'])('is checked against its %s manifest', async (algorithm) => {
    const lab = labWith(bagOf(payload, algorithm));
    const result = await lab.pack(WARN);
    expect([result.warnings, metadataOf(lab, result).ro_crate.name]).toEqual([[], 'Liver']);
    lab.put({ 'data/a%.csv': 'bbb', 'data/extra': 'e' });
    lab.store.remove(lab.bucket, 'runs/r1/data/z/empty');
    for (const _repeat of [1, 2]) {
      const { message } = (await lab.fail(REJECT)).error;
      expect(message).toContain('not in the package: "data/z/empty"');
      expect(message).toContain('leaves out: "data/extra"');
      expect(message).toContain('digests: "data/a%.csv".');
    }
  });

  it('is not read again on a repeat', async () => {
    const lab = labWith(bagOf(payload));
    await lab.pack(WARN);
    expect(await lab.pack(WARN, { through: forbidding('.csv') })).toMatchObject({
      status: 'unchanged',
      warnings: [],
    });
  });

  it('says so when it is too large for its digests to be checked', async () => {
    const many = Object.fromEntries(Array.from({ length: MAX_BAG_READ_FILES }, (_, n) => [n, '']));
    const result = await dryRun(labWith(bagOf({ ...many, [CRATE]: crateText() }, 'md5')), REJECT);
    expect(result).toMatchObject({
      status: 'dry-run',
      warnings: [{ message: expect.stringContaining('not checked') }, { code: 'UnlistedFiles' }],
    });
  });

  it('is packaged with a warning when its manifest is junk', async () => {
    const result = await labWith({ ...bagOf(payload), 'manifest-sha512.txt': 'junk' }).pack(WARN);
    expect(result.warnings).toMatchObject([{ message: expect.stringContaining('cannot be checked') }]);
  });
});

it.each([
  ['a generated crate', { a: 'a' }, CREATE],
  ['a missing file', { [CRATE]: crateText(['gone']) }, WARN],
  ['a rejected crate', { [CRATE]: crateText(['gone']) }, REJECT],
  ['an incomplete bag', { ...bagOf({ [CRATE]: crateText() }, 'sha256'), 'data/extra': 'e' }, WARN],
])('says in a dry run what the job does with %s, and writes nothing', async (_case, files, request) => {
  const lab = labWith(files);
  const { entries, bytes, warnings, error } = await dryRun(lab, request);
  expect(lab.store.keys(lab.bucket, '.quilt/')).toEqual([]);
  const real = await (error ? lab.fail(request) : lab.pack(request));
  expect(real).toMatchObject(error ? { error } : { entries, bytes, warnings });
});
