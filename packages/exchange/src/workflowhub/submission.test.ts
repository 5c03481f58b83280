import { readCrate } from '@baler/ro-crate';
import { describe, expect, it } from 'vitest';
import { createLab } from '../../../../test/support/lab.ts';
import { bagOf, CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import {
  link,
  packaged,
  prepared,
  SOURCE,
  URI,
  workflowCrate,
} from '../../../../test/support/workflow-package.ts';
import { detectLicense } from './detect-license.ts';

const APACHE = '\n   Apache License\r\n   Version 2.0, January 2004\n';

describe('a pipeline', () => {
  const files = {
    [CRATE]: workflowCrate({ files: ['modules/', 'results/out.csv'] }),
    '.env': 'KEY=1',
    '.nextflow.log': 'log',
    'README.md': 'About',
    'modules/a.nf': 'process A {}',
    'nextflow.config': 'params {}',
    'results/out.csv': '1',
    'ro-crate-preview.html': '<!DOCTYPE html>',
    'work/ab/x': '1',
  };

  it('is sent without what runs left beside it, and its crate no longer names that', async () => {
    const { sent, withheld, metadata } = await prepared(await packaged(files));
    expect(sent).toEqual([CRATE, 'README.md', 'main.nf', 'modules/a.nf', 'nextflow.config']);
    expect(withheld).toEqual([
      '.env',
      '.nextflow.log',
      'results/out.csv',
      'ro-crate-preview.html',
      'work/ab/x',
    ]);
    expect(metadata).not.toContain('results/');
    expect(readCrate(metadata).require('README.md').links('about')).toEqual(['./']);
  });

  it('is cut to what the crate describes when minimal', async () => {
    const { sent } = await prepared(await packaged(files), { minimal: true });
    expect(sent).toEqual([CRATE, 'README.md', 'main.nf', 'modules/a.nf']);
  });

  it('is found in a bag, and in a folder of the package', async () => {
    const lab = createLab();
    lab.put({ other: '1' });
    lab.put(bagOf({ [CRATE]: workflowCrate(), 'main.nf': 'workflow {}' }), 'runs/r1/qc/');
    await lab.pack();
    expect((await prepared(lab, {}, `${URI}&path=qc`)).sent).toEqual([CRATE, 'main.nf']);
  });
});

it.each([
  'https://github.com/lab/qc/',
  link('http://www.github.com/lab/qc.git'),
  [link('https://github.com/lab/qc/tree/1.2'), 'https://example.org/older'],
  'https://github.com/lab/qc/blob/main/main.nf#L1',
])('sends the source %j as one string, in the form that the hub stores', async (isBasedOn) => {
  const { metadata } = await prepared(await packaged({ [CRATE]: workflowCrate({ root: { isBasedOn } }) }));
  expect(readCrate(metadata).root.toJSON().isBasedOn).toBe('https://github.com/lab/qc');
});

describe('a run', () => {
  const files = {
    [CRATE]: workflowCrate({
      files: ['nextflow.config', 'patient-7.csv', 'out/', 's3://private/patient-7.fq'],
      root: { name: 'Run of patient-7', mentions: [link('#run'), link('#task/patient-7')] },
      workflow: { input: link('#key'), image: link('dag.svg') },
      others: [
        { '@id': 'dag.svg', '@type': 'File' },
        { '@id': 'out/patient-7.R', '@type': ['File', 'SoftwareSourceCode'], name: 'Script' },
        { '@id': '#key', '@type': 'FormalParameter', name: 'key', workExample: link('#value') },
        { '@id': '#value', '@type': 'PropertyValue', value: 'patient-7' },
        { '@id': '#task/patient-7', '@type': 'CreativeWork' },
        {
          '@id': '#run',
          '@type': 'CreateAction',
          instrument: link('main.nf'),
          object: [link('#value'), link('patient-7.csv')],
          result: link('out/patient-7.R'),
        },
      ],
    }),
    'dag.svg': '<svg/>',
    'nextflow.config': 'secret',
    'out/patient-7.R': '1',
    'patient-7.csv': '1',
    'undescribed.bam': '1',
  };

  it('gives only its workflow, with no trace of its data or parameter values', async () => {
    const { sent, metadata } = await prepared(await packaged(files));
    expect(sent).toEqual([CRATE, 'dag.svg', 'main.nf']);
    expect(metadata).not.toMatch(/patient-7|nextflow\.config|CreateAction/);
    expect(readCrate(metadata).require('main.nf').links('input')).toEqual(['#key']);
  });

  it('is known by files as inputs, where it has no action', async () => {
    const crate = workflowCrate({ files: ['in.csv'], workflow: { input: link('in.csv') } });
    const { sent, metadata } = await prepared(await packaged({ [CRATE]: crate, 'in.csv': '1' }));
    expect(sent).toEqual([CRATE, 'main.nf']);
    expect(metadata).not.toContain('in.csv');
  });

  it("warns that it would pass for the pipeline's own entry, until it has a source of its own", async () => {
    const warnings = async (root) => {
      const crate = workflowCrate({ root, files: ['in.csv'], workflow: { input: link('in.csv') } });
      return (await prepared(await packaged({ [CRATE]: crate, 'in.csv': '1' }))).warnings.map(
        ({ code }) => code,
      );
    };
    expect(await warnings({})).toContain('UpstreamSource');
    expect(await warnings({ isBasedOn: 'https://example.org/mine' })).not.toContain('UpstreamSource');
  });

  it('is sent whole when asked, as the same version', async () => {
    const lab = await packaged(files);
    const whole = await prepared(lab, { includeRunData: true });
    expect(whole).toMatchObject({ withheld: [], version: lab.latest().slice(0, 12), sourceUrl: SOURCE });
    expect(whole.metadata).toContain('CreateAction');
  });
});

it('takes a missing licence from the file, and warns of one that contradicts it', async () => {
  const lacking = await packaged({
    [CRATE]: workflowCrate({ root: { license: undefined } }),
    LICENSE: APACHE,
  });
  expect(readCrate((await prepared(lacking)).metadata).root.text('license')).toBe('Apache-2.0');
  expect(
    await prepared(await packaged({ 'LICENSE.txt': Buffer.from(`\ufeff${APACHE}`, 'utf16le') })),
  ).toMatchObject({
    license: 'CC0-1.0',
    warnings: [{ code: 'LicenseMismatch' }],
  });
});

it.each([
  ['SPDX-License-Identifier: EUPL-1.2\n', 'EUPL-1.2'],
  ['SPDX-License-Identifier: MIT OR Apache-2.0\n', undefined],
  ['GNU LESSER GENERAL PUBLIC LICENSE\n Version 2.1, February 1999', 'LGPL-2.1'],
  ['GNU LESSER GENERAL PUBLIC LICENSE Version 3 … version 3 of the GNU General Public License', 'LGPL-3.0'],
  ['Redistribution and use in source and binary forms … THIS SOFTWARE IS PROVIDED', 'BSD-2-Clause'],
  ['Redistribution and use in source and binary forms … endorse or promote', 'BSD-3-Clause'],
  [
    'Redistribution and use in source and binary forms … advertising materials … endorse or promote',
    undefined,
  ],
  [`${APACHE} or GNU General Public License, version 3`, undefined],
  [
    'Mozilla Public License Version 2.0 … "Secondary License" means … GNU General Public License, Version 2.0',
    'MPL-2.0',
  ],
  ['All rights reserved.', undefined],
])('reads the licence %j as %s', (text, id) => {
  expect(detectLicense(text)).toBe(id);
});

it.each([
  [crateText(), 'exactly one main workflow'],
  [workflowCrate({ main: 'gone.nf' }), 'exactly one main workflow'],
  [workflowCrate({ root: { license: undefined } }), 'states no licence'],
  [workflowCrate({ workflow: { codeRepository: undefined } }), 'isBasedOn='],
  [
    workflowCrate({ root: { url: 'https://me:pw@example.org/qc' } }),
    '"https://[redacted]@example.org/qc" holds',
  ],
  [workflowCrate({ workflow: { programmingLanguage: undefined } }), 'W3 at "main.nf"'],
  [workflowCrate({ files: ['gone.csv'] }), 'B14 at "gone.csv"'],
  [workflowCrate({ workflow: { '@type': 'ComputationalWorkflow' } }), 'W2 at "main.nf"'],
  ['{', 'Only a Workflow RO-Crate'],
])('refuses an unfit crate (%#)', async (crate, message) => {
  await expect(prepared(await packaged({ [CRATE]: crate }))).rejects.toMatchObject({
    code: 'PublishRefused',
    message: expect.stringContaining(message),
  });
});
