import { expect, it } from 'vitest';
import { packed } from '../../../../test/support/exports.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { CRATE, crateText } from '../../../../test/support/sample-crate.ts';
import { citePackage } from './cite-package.ts';

async function cited(files, choices = {}) {
  const lab = await packed(files);
  return { ...(await citePackage(lab.engine, { registry: lab.bucket, name: 'runs/r1' }, choices)), lab };
}

it('takes from the crate first, then from flags, and names a flag that it did not use', async () => {
  const root = { author: { '@id': '#core' }, identifier: 'https://doi.org/10.5072/liver' };
  const crate = crateText([], root, [{ '@id': '#core', '@type': 'Organization', name: 'Sequencing Core' }]);
  const { citation, lab, warnings } = await cited(
    { [CRATE]: crate },
    { title: 'Other', publisher: 'The Lab' },
  );
  expect(citation).toBe(
    `Sequencing Core (2026). Liver [Data set]. The Lab. Quilt package runs/r1, revision ${lab.topHash}. Licence: CC0-1.0. ` +
      `https://doi.org/10.5072/liver quilt+s3://lab-data#package=runs/r1@${lab.topHash}\n`,
  );
  expect(warnings).toEqual([{ code: 'FlagUnused', message: expect.stringContaining('--title') }]);
});

it.each(['text', 'bibtex', 'datacite'])('says what %s lacks, and still has the top hash', async (format) => {
  const { citation, missing, lab } = await cited({ a: 'one' }, { format });
  expect(missing).toEqual(['creator', 'title', 'publisher', 'license', 'doi']);
  expect(citation).toContain(lab.topHash);
});

it('cites a package whose crate is damaged, and says so', async () => {
  const { citation, warnings } = await cited({ [CRATE]: '{' }, { title: 'Liver' });
  expect([citation, warnings[0].message]).toEqual([
    expect.stringContaining('Liver'),
    expect.stringContaining('The crate was not used'),
  ]);
});

it.each(['zenodo.1234', '10.5072/a}b'])('refuses the DOI %j', async (doi) => {
  expect((await refusalOf(() => cited({ a: 'one' }, { doi }))).message).toContain('is not a DOI');
});

it("says when a crate's author has no name, or its date cannot be read", async () => {
  const root = { author: ['Core', { '@id': 'https://ror.org/000000000' }], datePublished: '02/03/2024' };
  const { warnings } = await cited({ [CRATE]: crateText([], root) });
  expect(warnings.map(({ message }) => message).join()).toMatch(
    /"author" of the crate has no name.*02\/03\/2024/,
  );
});

it('decodes a DOI that came as a link, and encodes the link', async () => {
  const doi = 'https://doi.org/10.5072/a%23b';
  expect((await cited({ a: 'one' }, { doi })).citation).toContain(doi);
  expect((await cited({ a: 'one' }, { doi, format: 'datacite' })).citation).toContain('>10.5072/a#b<');
});

it('does not guess at the parts of a name', async () => {
  const { citation } = await cited({ a: 'one' }, { creator: ['Sequencing, Inc.'], format: 'datacite' });
  expect(citation).not.toContain('givenName');
});
