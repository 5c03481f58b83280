import { readFileSync } from 'node:fs';
import { readCrate } from '@baler/ro-crate';
import { expect, it } from 'vitest';
import { corpusFolder, corpusPath } from '../../../../test/support/crate-corpus.ts';
import { locationOfKind } from '../../../../test/support/location-of-kind.ts';
import { crateText } from '../../../../test/support/sample-crate.ts';
import { prepared } from '../../../../test/support/workflow-package.ts';
import { applyProfile, layoutsOf, parseProfile } from '../crates/describo-profile.ts';
import { convertTests } from './convert-tests.ts';
import { showCrate } from './read-crate.ts';

const profileOf = (name) =>
  parseProfile(readFileSync(corpusPath('crates', `describo-profile-with-${name}`, 'profile.json')), name);
const faulted = (profile, root, others = []) =>
  applyProfile(readCrate(crateText([], root, others)), profile).findings.map(
    ({ rule, message }) => `${rule} ${/"(.*?)"/.exec(message)[1]}`,
  );

async function packageOf(name) {
  const folder = corpusFolder('crates', name);
  const files = {};
  for await (const path of folder.paths()) files[path] = (await folder.read(path, Infinity)) ?? 'placeholder';
  return locationOfKind('package', files);
}

it('enforces the public profile with constraints', () => {
  const cases = {
    text1: ['abcde', 'bcdef'],
    textarea0: ['b123456789', 'b1'],
    date4: ['2026-03', '2026-13'],
    date5: ['1999', '2001'],
    date10: ['2026-3-2', '2026-03-02'],
    datetime9: ['09:30', '9.30'],
    number1: [12, 12.5],
    number10: [2.5, 'many'],
  };
  const root = (index) =>
    Object.fromEntries(Object.entries(cases).map(([name, pair]) => [name, pair[index]]));
  expect(faulted(profileOf('constraints'), root(0))).toEqual([]);
  expect(faulted(profileOf('constraints'), root(1))).toEqual(Object.keys(cases).map((name) => `D3 ${name}`));
});

it('enforces and lays out the public profile with groups', () => {
  const profile = profileOf('all-primitives-and-groups');
  const root = { author: { '@id': '#p' }, text: 'a', textarea: 'b', url: 'https://example.org', integer: 1 };
  expect(faulted(profile, root, [{ '@id': '#p', '@type': 'Person', name: 'Operator' }])).toEqual([]);
  expect(faulted(profile, { select: 'No' })).toEqual([
    'D1 author',
    'D1 text',
    'D1 textarea',
    'D1 url',
    'D3 select',
  ]);
  expect(layoutsOf(profile)[0].groups[2]).toEqual({
    label: 'Numbers',
    properties: ['number', 'float', 'integer'],
  });
});

it('converts a public test-metadata.json', async () => {
  const { lab, location } = await packageOf('percent-encoded-and-remote');
  await convertTests(lab, location);
  expect((await showCrate(location)).test_suites).toMatchObject([{ name: 'test1', service: 'Jenkins' }]);
});

it("prepares only the workflow of nf-prov's run", async () => {
  const { sent, metadata, sourceUrl } = await prepared((await packageOf('constructed-nf-prov-1.7')).lab);
  expect(sent).toEqual(['ro-crate-metadata.json', 'README.md', 'main.nf', 'nextflow_schema.json']);
  expect(metadata).not.toMatch(/samples\.csv|s3:|file:|3f2b7c1e|AGATC|#task|wfrun/);
  expect(sourceUrl).toBe('https://github.com/example/qc');
});

it("prepares nf-core's pipeline with its configuration and licence", async () => {
  const { sent, license, warnings } = await prepared((await packageOf('nf-core-rnaseq-pipeline')).lab);
  expect(sent).toEqual(expect.arrayContaining(['main.nf', 'nextflow.config', 'LICENSE']));
  expect(license).toBe('MIT');
  expect(warnings.map(({ code }) => code)).not.toContain('LicenseMismatch');
});
