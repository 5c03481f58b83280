import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { corpusJson, corpusPath } from '../../../../test/support/crate-corpus.ts';
import { skeleton } from '../../../../test/support/workbooks.ts';
import { readCrate } from '../index.ts';
import { reachableParts } from '../payload.ts';
import { readWorkbook, writeWorkbook } from './on-demand.ts';

const corpusFile = (...path) => readFileSync(corpusPath('crates', ...path));
const items = corpusJson('crates', 'index.json').items.filter(
  ({ name, metadataFile }) => metadataFile && name !== 'refused-no-root',
);

it('reads the workbook that ro-crate-excel wrote as the crate that it was written from', async () => {
  const original = readCrate(corpusFile('galaxy-workflow-with-tests', 'ro-crate-metadata.json'));
  const { crate, warnings } = await readWorkbook(
    corpusFile('workbook-galaxy-workflow-with-tests', 'ro-crate-metadata.xlsx'),
  );
  expect(warnings).toEqual([]);
  expect(crate.size).toBe(original.size);
  for (const entity of original.entities().filter(({ id }) => id !== original.descriptor.id)) {
    const read = crate.require(entity.id);
    const inverse = entity.isData && entity.id !== './' ? ['isPartOf'] : [];
    expect([...read.json.keys()].sort()).toEqual([...entity.json.keys(), ...inverse].sort());
    for (const property of entity.json.keys()) expect(read.values(property)).toEqual(entity.values(property));
  }
});

it.each(items)('$name has the same ids, types and links after a workbook', async ({ name, metadataFile }) => {
  const crate = readCrate(corpusFile(name, metadataFile));
  const back = skeleton((await readWorkbook(await writeWorkbook(crate))).crate);
  const parts = reachableParts(crate);
  const repairs = crate.dataEntities().flatMap(({ json, id }) => (parts.has(json) ? [] : [`hasPart ${id}`]));
  if (!crate.descriptor.has('conformsTo'))
    repairs.push(`conformsTo https://w3id.org/ro/crate/${crate.version}`);
  const before = skeleton(crate);
  for (const [id, entity] of Object.entries(back)) {
    entity.links = entity.links.filter((link) => !repairs.includes(link) || before[id]?.links.includes(link));
  }
  expect(back).toEqual(before);
});
