import { expect, it } from 'vitest';
import { createLab, warningCodes } from '../../../../test/support/lab.ts';
import { createLargeLab } from '../../../../test/support/large-lab.ts';

const SHEET = 'sample,fastq_1,fastq_2\n007,s3://lab-data/runs/r1/fq/a_1.gz,a_2.gz\nB,fq/b_1.gz,\n';
const TABLE = { file_metadata: { uri: '../sheet.csv', columns: ['fastq_1', 'fastq_2'] } };
const TRIGGER = { ...TABLE, automatic: true };

function labWithSheet(lab = createLab()) {
  lab.put({ 'fq/a_1.gz': '1', 'fq/a_2.gz': '2', 'fq/b_1.gz': '3', report: '4' });
  const save = (text: string) => lab.put({ 'sheet.csv': text }, 'runs/');
  save(SHEET);
  /** Each file's sample, and the warnings. */
  const outcome = async (request: object) => {
    lab.clock.advance(5);
    const result = await lab.pack(request);
    return [
      lab
        .entries(result.top_hash)
        .map(({ meta }) => meta.user_meta?.sample ?? '-')
        .join(' '),
      ...warningCodes(result),
    ];
  };
  const correctByHand = async () => {
    lab.put({ 'fix.csv': 'path,sample\nb_1.gz,HAND' }, 'runs/');
    await lab.edit({ file_metadata: { uri: 's3://lab-data/runs/fix.csv' } });
  };
  return { ...lab, save, outcome, correctByHand };
}

it('gives each FASTQ its sample, in a small job and in a large one', async () => {
  const [small, large] = [labWithSheet(), labWithSheet(createLargeLab())];
  expect(await small.outcome(TABLE)).toEqual(['007 007 B -']);
  expect((await large.complete('machine', TABLE)).top_hash).toBe(small.latest());
});

it('names a cell that matches no file, also beside one that does', async () => {
  const lab = labWithSheet();
  lab.save(SHEET.replace('b_1.gz,', 'b_1.gz,b_2.gz'));
  expect((await lab.pack(TABLE)).warnings).toEqual([
    { code: 'UnmatchedRows', message: expect.stringContaining('3 ("b_2.gz")') },
  ]);
});

it.each([
  [{ uri: 'none.csv' }, 'InvalidMetadata', '"s3://lab-data/runs/r1/none.csv" does not exist'],
  [{ uri: '../sheet.csv' }, 'InvalidMetadata', '--file-column'],
  [{ ...TABLE.file_metadata, uri: '../torn.csv' }, 'InvalidMetadata', 'rows 2 and 4'],
])('refuses %j', async (file_metadata, code, words) => {
  const lab = labWithSheet();
  lab.put({ 'torn.csv': `${SHEET}C,a_1.gz,` }, 'runs/');
  expect((await lab.fail({ file_metadata })).error).toEqual({
    code,
    message: expect.stringContaining(words),
  });
});

it("keeps what a person's table said through automatic jobs, and not through a plain request", async () => {
  const lab = labWithSheet();
  await lab.outcome(TABLE);
  const lists = lab.store.keys(lab.bucket, '.quilt/baler/edits/');
  await lab.outcome(TABLE);
  expect(lab.store.keys(lab.bucket, '.quilt/baler/edits/')).toEqual(lists);
  expect(await lab.outcome({ automatic: true })).toEqual(['007 007 B -']);
  expect(await lab.outcome({})).toEqual(['- - - -', 'EditsDropped']);
});

it.each([TABLE, { ...TABLE, keep_edits: true }, TRIGGER])(
  'follows the corrected sheet for %j',
  async (request) => {
    const lab = labWithSheet();
    await lab.outcome(TABLE);
    lab.save(SHEET.replace('B,', 'C,'));
    expect(await lab.outcome(request)).toEqual(['007 007 C -']);
  },
);

it("makes a trigger's afresh", async () => {
  const lab = labWithSheet();
  await lab.outcome(TRIGGER);
  expect(await lab.outcome({ automatic: true })).toEqual(['- - - -']);
});

it("lets an edit stand until the sheet's own row changes", async () => {
  const lab = labWithSheet();
  await lab.outcome(TRIGGER);
  await lab.correctByHand();
  lab.save(SHEET.replace('007', '008'));
  expect(await lab.outcome(TRIGGER)).toEqual(['008 008 HAND -']);
  lab.save(SHEET.replace('B,', 'C,'));
  expect(await lab.outcome(TRIGGER)).toEqual(['007 007 C -', 'EditOverridden']);
});

it.each([
  ['r1.fq,A\nctl/r1.fq,B', ['B', '-', 'A']],
  ['/data/run/r2.fq,A', ['-', 'A', '-']],
  ['s3://other/x/r2.fq,A', ['-', 'A', '-']],
  ['/data/run/r1.fq,A\nr2.fq,B', ['-', 'B', '-', 'UnmatchedRows']],
  ['/a/r2.fq,A\n/b/r2.fq,B\nr1.fq,C', ['-', '-', 'C', 'UnmatchedRows']],
  ['s3://lab-data/runs/r2/fq/r2.fq,A\ns3://lab-data/runs/r1/fq/r2.fq,B', ['-', 'B', '-', 'UnmatchedRows']],
])(
  'goes by a base name only where that leaves no doubt, in a job and in an edit: %j',
  async (rows, expected) => {
    const file_metadata = { uri: 's3://lab-data/runs/sheet.csv' };
    for (const isEdit of [false, true]) {
      const lab = createLab();
      lab.put({ 'ctl/r1.fq': '1', 'fq/r2.fq': '2', 'r1.fq': '3' });
      lab.put({ 'sheet.csv': `path,sample\n${rows}` }, 'runs/');
      const packed = await lab.pack(isEdit ? {} : { file_metadata });
      const result = isEdit ? await lab.edit({ file_metadata }) : packed;
      const samples = lab.entries(result.top_hash).map(({ meta }) => meta.user_meta?.sample ?? '-');
      expect([...samples, ...warningCodes(result)]).toEqual(expected);
    }
  },
);
