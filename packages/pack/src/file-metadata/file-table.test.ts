import { toPlainJson } from '@baler/manifest';
import { expect, it } from 'vitest';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { raw, workbook } from '../../../../test/support/workbooks.ts';
import { loadFileTable } from './file-table.ts';

const KEYS = ['fastq/S1.fq', 'fastq/S2.fq', 'qc/é.html'];

async function described(table: string | Uint8Array, columns = ['path']) {
  const loaded = await loadFileTable({}, { table: Buffer.from(table), columns });
  await loaded.survey(KEYS.map((logicalKey) => ({ logicalKey, uri: `s3://lab/r1/${logicalKey}` })));
  const values = KEYS.map((logicalKey) => loaded.describe(logicalKey, `s3://lab/r1/${logicalKey}`));
  return { values: values.map((value) => value && toPlainJson(value)), warnings: loaded.warnings() };
}

const ROWS = [
  ['path', 'sample', 'note'],
  ['fastq/S1.fq', '007', '1,5; or so'],
  ['fastq/S2.fq', '008', ''],
];
const CSV = 'path,sample,note\nfastq/S1.fq,007,"1,5; or so"\nfastq/S2.fq,008,\n';
const SEMICOLONS = 'path;sample;note\nfastq/S1.fq;007;"1,5; or so"\nfastq/S2.fq;008;';
const TABS = ROWS.map((row) => row.join('\t')).join('\n');

it.each([
  ['commas', CSV],
  ['semicolons', SEMICOLONS],
  ['tabs', TABS],
  ['a byte order mark and CRLF', `\ufeff${CSV.replaceAll('\n', '\r\n')}`],
  ['carriage returns alone', CSV.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${TABS}`, 'utf16le')],
  ['a title and empty rows', `Run 1, liver\n\n${SEMICOLONS.replace('\n', '\n;;\n\n')}\n;;\n`],
  ['a long title with commas', `${'Liver, run 1, 2026\n'.repeat(20)}${SEMICOLONS}`],
  ["Excel's note of the separator", `sep=;\n${SEMICOLONS}`],
  ['padding and capitals', CSV.replace('path,sample', ' Path , sample').replace('007', ' 007 ')],
  ['an index column', ',path,sample,note\n0,fastq/S1.fq,007,"1,5; or so"\n1,fastq/S2.fq,008,\n'],
  ['a workbook, after a cover sheet', workbook({ Cover: [['Run 1']], Files: [['Title'], [], ...ROWS] })],
])('reads a table saved with %s', async (_how, table) => {
  expect(await described(table)).toEqual({
    values: [{ sample: '007', note: '1,5; or so' }, { sample: '008' }, undefined],
    warnings: [],
  });
});

it.each(['qc/é.html', './qc/é.html', 'é.html', 'e\u0301.html', '*.html', 'qc/', 's3://lab/r1/qc/é.html'])(
  'finds a file by %s',
  async (name) => {
    expect((await described(`path,kind\n${name},report`)).values).toEqual([
      undefined,
      undefined,
      { kind: 'report' },
    ]);
  },
);

it('reads a character that a workbook spells by its number', async () => {
  const note = raw('t="inlineStr"', '<is><t>&#129516;</t></is>');
  const { values } = await described(
    workbook({
      Files: [
        ['path', 'note'],
        ['S1.fq', note],
      ],
    }),
  );
  expect(values[0]).toEqual({ note: '🧬' });
});

it('gives each file of a row its other cells, and names the rows that match nothing', async () => {
  const { values, warnings } = await described('sample,r1,r2\nA,S1.fq,S2.fq\n\nB,S3.fq,', ['r1', 'r2']);
  expect(values).toEqual([{ sample: 'A' }, { sample: 'A' }, undefined]);
  expect(warnings).toMatchObject([
    { code: 'UnmatchedRows', message: expect.stringContaining('4 ("S3.fq")') },
  ]);
});

it.each([
  ['path,a\nS1.fq,1\n\n*.fq,2', 'rows 2 and 4'],
  ['file,a\nS1.fq,1', 'headings seem to be "file", "a"'],
  ['', 'It is empty'],
  ['path,a,a\nS1.fq,1,2', 'two columns headed "a"'],
  ['path,a\nS1.fq,1,5', 'more cells in row 2'],
  ['path,a\nS1.fq,"1\nS2.fq,2', 'quotation mark in row 2'],
  [Buffer.from('path,a\nS1.fq,é', 'latin1'), 'UTF-8'],
])('refuses %j', async (table, words) => {
  expect((await refusalOf(() => described(table))).message).toContain(words);
});
