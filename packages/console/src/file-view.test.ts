import { withPackage } from '@baler/registry';
import { collect } from '@baler/store';
import { expect, it } from 'vitest';
import { createLab } from '../../../test/support/lab.ts';
import { viewFile } from './file-view.ts';

it.each([
  [
    'a.csv',
    '\ufeffgene;n\r\nALB;"4;0"\r\n',
    {
      rows: [
        ['gene', 'n'],
        ['ALB', '4;0'],
      ],
      is_cut: false,
    },
  ],
  ['a.tsv', 'gene\tnote\nALB\t"5 prime\nAPOA\tok\n', { kind: 'text' }],
  ['wide.TSV', 'cell\t'.repeat(60_000), { rows: [Array(100).fill('cell')], is_cut: true }],
  ['long.csv', 'a,"b"\n'.repeat(50_000), { rows: Array(201).fill(['a', 'b']), is_cut: true }],
  ['a.log', `x${'é'.repeat(140_000)}`, { text: `x${'é'.repeat(131_071)}`, is_cut: true }],
  ['a.bam', 'BAM\0', { kind: 'none' }],
])('shows %s', async (name, content, shown) => {
  const lab = createLab();
  lab.put({ [name]: content });
  const [entry] = await withPackage(lab.engine, (await lab.pack()).uri, ({ entries }) => collect(entries));
  expect(await viewFile(lab.engine, entry)).toMatchObject(shown);
});
