import {
  editCrate,
  folderLocation,
  initCrate,
  packageLocation,
  savePreview,
  showCrate,
  validateLocation,
} from '@baler/exchange';
import { readCrate, readWorkbook } from '@baler/ro-crate';
import { changeSource, readInbound } from '@baler/service';
import { describe, expect, it } from 'vitest';
import { foldersWithCrate } from '../../packages/service/src/rules/find-folders.ts';
import { exported } from '../support/exports.ts';
import { createLab, warningCodes } from '../support/lab.ts';
import { createMemoryStack, objectCreatedEvent } from '../support/memory-stack.ts';
import { bagOf, CRATE, crateText } from '../support/sample-crate.ts';
import { DETAILS } from '../support/small-crates.ts';
import { ROOT_ROWS, raw, workbook } from '../support/workbooks.ts';

const WORKBOOK = 'ro-crate-metadata.xlsx';
const ADDITIONAL = `additional-${WORKBOOK}`;
const FOLDER = 'runs/r1/';
const filesSheet = (name) => [
  ['@id', '@type', 'name'],
  ['a.txt', 'File', name],
];
const WHOLE = workbook({ RootDataset: ROOT_ROWS, Files: filesSheet('Counts') });
const MORE = workbook({
  RootDataset: [
    ['Name', 'Value'],
    ['name', 'Enriched'],
  ],
  Files: filesSheet('Named'),
});
const BAD = workbook({ RootDataset: ROOT_ROWS, Files: filesSheet(raw('t="e"', '<v>#REF!</v>')) });
const WARN = { crate: { summary: true, validate: 'warn' } };

function labWith(files) {
  const lab = createLab();
  lab.put({ 'a.txt': 'a', ...files });
  return lab;
}

const keyOf = (lab, { top_hash }) =>
  new URL(
    lab.entries(top_hash).find(({ logical_key }) => logical_key === CRATE).physical_keys[0],
  ).pathname.slice(1);
const crateOf = (lab, result) => readCrate(lab.store.text('lab-data', keyOf(lab, result)));
const placeOf = (lab) => folderLocation(lab.engine, { bucket: lab.bucket, prefix: FOLDER });
const rename = (crate) => [crate.update('./', { name: 'Edited' }).id];

describe('the crate source', () => {
  it('packages a dropped workbook with its crate, leaves the folder alone, and does so once', async () => {
    const lab = createMemoryStack();
    lab.put({ 'a.txt': 'a', [WORKBOOK]: WHOLE }, FOLDER);
    const job = await lab.deliver(objectCreatedEvent(FOLDER + WORKBOOK));
    expect(job).toMatchObject({ status: 'created', entries: 3, warnings: [] });
    expect(keyOf(lab, job)).toMatch(/^\.quilt\/baler\//);
    expect(crateOf(lab, job).require('a.txt').text('name')).toBe('Counts');
    expect(lab.manifest(job.top_hash)[0].user_meta.ro_crate.name).toBe('Soil cores');
    expect(lab.store.keys('lab-data', FOLDER)).toEqual([`${FOLDER}a.txt`, FOLDER + WORKBOOK]);
    expect((await lab.deliver(objectCreatedEvent(FOLDER + WORKBOOK))).status).toBe('unchanged');
  });

  it("takes no notice of Excel's lock file", () => {
    const event = objectCreatedEvent(`${FOLDER}~$${WORKBOOK}`);
    expect(readInbound(typeof event === 'string' ? event : JSON.stringify(event)).kind).toBe('noise');
  });

  it('applies run_crates_only to a workbook', async () => {
    const lab = createMemoryStack();
    await changeSource(lab.stack, 'ro-crate', { run_crates_only: true });
    lab.put({ [WORKBOOK]: WHOLE }, FOLDER);
    expect((await lab.deliver(objectCreatedEvent(FOLDER + WORKBOOK))).status).toBe('ignored');
  });

  it('backfills each folder once, whichever crate files it has', async () => {
    const lab = labWith({ [ADDITIONAL]: MORE, [`b/${WORKBOOK}`]: WHOLE, [CRATE]: crateText() });
    const found = [];
    for await (const { prefix } of foldersWithCrate(lab.engine, { bucket: lab.bucket, prefix: '' }))
      found.push(prefix);
    expect(found).toEqual([FOLDER, `${FOLDER}b/`]);
  });
});

describe('a job', () => {
  it('reads no workbook for a request with no crate field', async () => {
    const lab = labWith({ [WORKBOOK]: WHOLE });
    expect(lab.logicalKeys((await lab.pack()).top_hash)).toEqual(['a.txt', WORKBOOK]);
  });

  it.each([
    ['the metadata file', { [CRATE]: crateText() }, {}],
    ['the other workbook', { [WORKBOOK]: WHOLE }, {}],
    ['a generated crate', {}, { create: { license: 'CC0-1.0' } }],
  ])('merges the additional workbook into %s', async (_, files, crate) => {
    const lab = labWith({ ...files, [ADDITIONAL]: MORE });
    const result = await lab.pack({ crate: { ...WARN.crate, ...crate } });
    expect(result.warnings).toEqual([]);
    expect(['./', 'a.txt'].map((id) => crateOf(lab, result).require(id).text('name'))).toEqual([
      'Enriched',
      'Named',
    ]);
    expect(result.entries).toBe(lab.entries(result.top_hash).length);
    expect(lab.store.text(lab.bucket, FOLDER + CRATE)).toBe(files[CRATE]);
  });

  it('prefers the metadata file to a whole workbook, and says so', async () => {
    const lab = labWith({ [CRATE]: crateText(), [WORKBOOK]: WHOLE });
    const result = await lab.pack(WARN);
    expect(keyOf(lab, result)).toBe(FOLDER + CRATE);
    expect(result.warnings[0].message).toContain(`${WORKBOOK} was not read`);
  });

  it.each([
    [{ [WORKBOOK]: BAD }, ['a.txt', WORKBOOK]],
    [{ [ADDITIONAL]: BAD, [CRATE]: crateText() }, ['a.txt', ADDITIONAL, CRATE]],
  ])(
    'packages a bad workbook with a warning that names the cell, unless told to reject (%#)',
    async (files, keys) => {
      const lab = labWith(files);
      const message = expect.stringContaining('.xlsx": In sheet "Files", cell C2');
      expect((await lab.fail({ crate: { validate: 'reject' } })).error).toEqual({
        code: 'CrateRejected',
        message,
      });
      for (const validate of ['warn', 'off']) {
        const result = await lab.pack({ crate: { validate, summary: true } });
        expect(result.warnings.filter(({ code }) => code !== 'UnlistedFiles')).toEqual([
          { code: 'CrateIncomplete', message },
        ]);
        expect(lab.logicalKeys(result.top_hash)).toEqual(keys);
      }
    },
  );

  it('says that an additional workbook has nothing to add to', async () => {
    expect((await labWith({ [ADDITIONAL]: MORE }).pack(WARN)).warnings[0].message).toContain(
      'no crate to add to',
    );
  });

  it('adds no entry to a bag', async () => {
    const lab = createLab();
    lab.put({ ...bagOf({ 'a.txt': 'a' }), [WORKBOOK]: WHOLE });
    const result = await lab.pack(WARN);
    expect(warningCodes(result)).toEqual(['CrateIncomplete']);
    expect(lab.logicalKeys(result.top_hash)).not.toContain(CRATE);
  });

  it('reads the pinned workbook, though a newer one lands meanwhile', async () => {
    const lab = labWith({ [WORKBOOK]: WHOLE });
    const read = lab.store.read.bind(lab.store);
    lab.store.read = (...call) => {
      if (call[0].key === FOLDER + WORKBOOK) lab.put({ [WORKBOOK]: MORE });
      return read(...call);
    };
    expect(crateOf(lab, await lab.pack(WARN)).root.text('name')).toBe('Soil cores');
  });
});

describe('the crate commands', () => {
  it('show, validate and preview what a job would package', async () => {
    const lab = labWith({ [WORKBOOK]: WHOLE, [ADDITIONAL]: MORE });
    expect((await showCrate(placeOf(lab))).name).toBe('Enriched');
    expect(await validateLocation(placeOf(lab))).toMatchObject({ valid: true, findings: [] });
    await savePreview(lab.engine, placeOf(lab));
    expect(lab.store.text(lab.bucket, `${FOLDER}ro-crate-preview.html`)).toContain('Enriched');
  });

  it('report a bad cell, a doubt and a missing file as findings', async () => {
    const { findings } = await validateLocation(placeOf(labWith({ [WORKBOOK]: BAD })));
    expect(findings).toMatchObject([{ severity: 'error', message: expect.stringContaining('cell C2') }]);
    const lab = createLab();
    lab.put({ [WORKBOOK]: workbook({ RootDataset: ROOT_ROWS, Files: filesSheet('"Nobody"') }) });
    expect((await validateLocation(placeOf(lab))).findings.map(({ rule }) => rule)).toEqual([
      'B14',
      'workbook',
    ]);
  });

  it("warn that a folder's metadata file hides its workbook, which in a package is no fault", async () => {
    const lab = labWith({ [CRATE]: crateText(), [WORKBOOK]: WHOLE });
    expect(await validateLocation(placeOf(lab))).toMatchObject({
      valid: true,
      findings: [
        { rule: 'UnlistedFiles' },
        { rule: 'workbook', severity: 'warning', message: expect.stringContaining('was not read') },
      ],
    });
    const { uri } = await lab.pack(WARN);
    expect((await validateLocation(packageLocation(lab.engine, uri))).findings).toMatchObject([
      { rule: 'UnlistedFiles' },
    ]);
  });

  it('never write a metadata file that would hide the workbook', async () => {
    const lab = labWith({ [WORKBOOK]: WHOLE });
    await expect(editCrate(lab.engine, placeOf(lab), rename)).rejects.toThrow('is a workbook');
    await expect(initCrate(lab.engine, placeOf(lab), DETAILS)).rejects.toThrow('has a crate already');
    expect(lab.store.text(lab.bucket, FOLDER + CRATE)).toBeUndefined();
  });

  it("edit a folder's metadata file without the merge, and a package's as final", async () => {
    const lab = labWith({ [CRATE]: crateText(), [ADDITIONAL]: MORE });
    await lab.pack(WARN);
    await editCrate(lab.engine, placeOf(lab), rename);
    expect(lab.store.text(lab.bucket, FOLDER + CRATE)).not.toContain('Named');
    const pkg = packageLocation(lab.engine, 'quilt+s3://lab-data#package=runs/r1');
    await editCrate(lab.engine, pkg, rename);
    expect((await showCrate(pkg)).name).toBe('Edited');
  });
});

describe('an export', () => {
  it('has a row for each file, and gives the same files when it is dropped into the folder', async () => {
    const lab = labWith({ 'raw/50% #1.csv': 'abc', '=SUM(1).txt': '', [`~$${WORKBOOK}`]: 'lock' });
    await lab.pack();
    lab.put({ [WORKBOOK]: await exported(lab.engine, 'xlsx') });
    const result = await lab.pack(WARN);
    const crate = crateOf(lab, result);
    expect(crate.root.links('hasPart')).toEqual(['=SUM(1).txt', 'a.txt', 'raw/50%25%20%231.csv']);
    expect(crate.at('raw/50% #1.csv').toJSON()).toMatchObject({
      contentSize: '3',
      encodingFormat: 'text/csv',
    });
    expect(result.warnings).toHaveLength(1);
    expect(result.warnings[0].message).toMatch(/^The crate breaks rules of RO-Crate: B11/);
  });

  it("keeps the package's crate, and adds the files that it lacks", async () => {
    const lab = labWith({ [WORKBOOK]: WHOLE, 'late.txt': 'x' });
    await lab.pack(WARN);
    const { crate } = await readWorkbook(await exported(lab.engine, 'xlsx'));
    expect(crate.dataEntities().map((file) => file.text('name'))).toEqual(['Counts', 'late.txt']);
  });

  it('is refused if the crate cannot be read', async () => {
    const lab = labWith({ [CRATE]: 'junk' });
    await lab.pack();
    await expect(exported(lab.engine, 'xlsx')).rejects.toMatchObject({ code: 'ExportRefused' });
  });
});
