import { describe, expect, it } from 'vitest';
import { docPage } from '../../../../test/support/doc-pages.ts';
import {
  crateText,
  memoryFolder,
  RUN_CRATE_FILES,
  runCrateJson,
  to,
} from '../../../../test/support/small-crates.ts';
import {
  describedPaths,
  isIsoDate,
  Payload,
  readCrate,
  renderPreview,
  validateCrate,
  validateFolder,
} from '../index.ts';
import { BASE_RULES } from './base-rules.ts';
import { PROFILES } from './profiles.ts';

const DESCRIPTOR = 'ro-crate-metadata.json';
const PREVIEW = 'ro-crate-preview.html';
const RULES = Object.keys(Object.assign({}, BASE_RULES, ...PROFILES.map(({ rules }) => rules)));

/** Validates the run crate after one change. A property set to undefined is dropped. */
function check({
  id,
  set,
  add = [],
  top = {},
  text = (json) => json,
  without,
  version = '1.1',
  preview,
  ...options
}) {
  const json = { ...runCrateJson(version), ...top };
  if (id)
    Object.assign(
      json['@graph'].find((entity) => entity['@id'] === id),
      set,
    );
  json['@graph'].push(...add);
  const crate = readCrate(text(JSON.stringify(json)));
  const payload = new Payload(crate);
  for (const path of RUN_CRATE_FILES) if (path !== without) payload.see(path);
  return validateCrate(crate, { payload, preview: Buffer.from(preview ?? renderPreview(crate)), ...options });
}

const thing = (id, type, more = {}) => ({ '@id': id, '@type': type, ...more });
const change = (id, set, more = {}) => ({ id, set, ...more });
const drop = (id, property, more = {}) => change(id, { [property]: undefined }, more);
const v12 = { version: '1.2' };
const provenance = { profile: 'provenance-run-crate' };

// biome-ignore format: one case a line
const BROKEN = [
  ['B1', 'UTF-16', null, { text: (json) => Buffer.from(`\ufeff${json}`, 'utf16le') }],
  ['B1', 'a comment', null, { text: (json) => `// by hand\n${json}` }],
  ['B1', 'a BOM', null, { text: (json) => Buffer.from(`\ufeff${json}`) }, 'warning'],
  ['B1', 'the legacy file name', null, { metadataPath: 'a/ro-crate-metadata.jsonld' }],
  ['B2', 'no context', null, { top: { '@context': undefined } }],
  ['B2', "another version's context", null, { ...v12, top: { '@context': 'https://w3id.org/ro/crate/1.1/context' } }],
  ['B3', 'a nested entity', './', change('./', { funder: thing('#f', 'Organization') })],
  ['B3', 'a value object with an id', './', change('./', { name: { '@value': 'x', '@id': '#x' } })],
  ['B3', 'null', '#run', change('#run', { agent: null }), 'warning'],
  ['B4', 'no id', null, { add: [{ '@type': 'Person' }] }],
  ['B4', 'no type', 'in.txt', drop('in.txt', '@type')],
  ['B4', 'a numeric id', '7', { add: [thing(7, 'Person')] }],
  ['B5', 'a repeated id', 'in.txt', { ...v12, add: [thing('in.txt', 'File')] }],
  ['B5', 'a repeated id in 1.1', 'in.txt', { add: [thing('in.txt', 'File')] }, 'warning'],
  ['B6', 'a full URL as a key', './', change('./', { 'http://schema.org/keywords': 'soil' })],
  ['B6', 'an undefined word', './', change('./', { keywrods: 'soil' })],
  ['B6', 'a term of 1.2 in 1.1', 'in.txt', change('in.txt', { localPath: 'in.txt' })],
  ['B7', 'a descriptor of another type', DESCRIPTOR, change(DESCRIPTOR, { '@type': 'File' })],
  ['B7', '"about" as text', DESCRIPTOR, change(DESCRIPTOR, { about: './' })],
  ['B7', 'a descriptor with another id', 'crate.json', change(DESCRIPTOR, { '@id': 'crate.json' })],
  ['B8', 'no version', DESCRIPTOR, drop(DESCRIPTOR, 'conformsTo')],
  ['B9', 'a root that is no Dataset', './', change('./', { '@type': 'CreativeWork' })],
  ['B10', 'a root without a slash', '.', { text: (json) => json.replaceAll('"./"', '"."') }],
  ['B10', 'a relative root in 1.2', 'x/', { ...v12, text: (json) => json.replaceAll('"./"', '"x/"') }],
  ['B11', 'a blank description', './', change('./', { description: ' ' })],
  ['B11', 'a publisher as text', './', change('./', { publisher: 'Soil lab' })],
  ['B12', 'no date', './', drop('./', 'datePublished')],
  ['B12', 'two dates', './', change('./', { datePublished: ['2025', '2026'] })],
  ['B12', 'a local date', './', change('./', { datePublished: '02/03/2026' })],
  ['B13', 'a cycle away from the root', 's3://b/a/', { add: [thing('s3://b/a/', 'Dataset', { hasPart: to('s3://b/a/') })] }],
  ['B14', 'an absent file', 'out/a%20b.txt', { without: 'out/a b.txt' }],
  ['B14', 'a folder with no keys', 'out/', { without: 'out/a b.txt' }, 'warning'],
  ['B14', 'an absent directory', 'out/', { without: 'out/a b.txt', keepsEmptyFolders: true }],
  ['B14', 'a file outside', '../in.txt', { add: [thing('../in.txt', 'File')] }],
  ['B15', 'a relative id when detached', 'in.txt', { ...v12, metadataPath: 'soil-ro-crate-metadata.json' }],
  ['B16', 'a profile not typed so', './', change('https://w3id.org/ro/wfrun/process/0.5', { '@type': 'CreativeWork' }, v12)],
  ['B16', 'the unversioned URI', './', change('./', { conformsTo: to('https://w3id.org/ro/crate') }, { ...v12, add: [thing('https://w3id.org/ro/crate', 'Profile')] })],
  ['B17', 'software without a version', '#trim', drop('#trim', 'version', v12)],
  ['B18', 'a workflow without a name', 'main.nf', drop('main.nf', 'name', v12)],
  ['B15', 'an id on one machine', 'file:///a', { ...v12, add: [thing('file:///a', 'File')] }],
  ['B8', 'a made-up version', 'ro-crate-metadata.json', change('ro-crate-metadata.json', { conformsTo: to('https://w3id.org/ro/crate/1.1-invalid') })],
  ['B18', 'a workflow on the web that is no File', 'https://example.org/a.nf', { ...v12, add: [thing('https://example.org/a.nf', 'ComputationalWorkflow', { name: 'a' })] }],
  ['B18', 'a script that is no File', 'a.py', { ...v12, add: [thing('a.py', 'SoftwareSourceCode', { name: 'a' })] }],
  ['B19', 'a citation without a URL', './', change('./', { citation: to('#paper') })],
  ['B19', 'a thumbnail that is not described', './', change('./', { thumbnail: to('t.png') })],
  ['B19', 'an identifier without a value', '#doi', change('./', { identifier: to('#doi') }, { add: [thing('#doi', 'PropertyValue')] })],
  ['B19', 'a site without a name', '#site', { add: [thing('#site', 'WebSite')] }],
  ['B19', 'a time in words', '#run', change('#run', { endTime: 'noon' })],
  ['B20', 'no doctype', PREVIEW, { ...v12, preview: '<html></html>' }, 'warning'],
  ['B20', 'no embedded metadata', PREVIEW, { preview: '<!DOCTYPE html><head></head>' }],
  ['B20', 'an asset elsewhere', PREVIEW, { ...v12, preview: '<!doctype html><script src="js/a.js"></script>' }, 'warning'],
  ['W1', 'a main entity as text', './', change('./', { mainEntity: 'main.nf' })],
  ['W2', 'a missing type', 'main.nf', change('main.nf', { '@type': ['File', 'ComputationalWorkflow'] })],
  ['W3', 'a language as text', 'main.nf', change('main.nf', { programmingLanguage: 'Nextflow' })],
  ['W4', 'an absent workflow', 'main.nf', { without: 'main.nf' }],
  ['W5', 'no licence', './', drop('./', 'license')],
  ['W6', 'an unlinked diagram', 'in.txt', change('in.txt', { '@type': ['File', 'ImageObject'], about: to('main.nf') })],
  ['W7', 'a README about nothing', 'README.md', drop('README.md', 'about'), 'warning'],
  ['P1', 'no declaration', './', drop('./', 'conformsTo', provenance)],
  ['P2', 'an instrument that is no tool', '#task1', change('#task1', { instrument: to('in.txt') })],
  ['R1', 'no declaration', './', drop('./', 'conformsTo', provenance)],
  ['R2', 'a file as an output', 'main.nf', change('main.nf', { output: to('in.txt') })],
  ['R3', 'an untyped parameter', '#depth', drop('#depth', 'additionalType')],
  ['R4', 'a tool as an example', '#depth', change('#depth', { workExample: to('#trim') })],
  ['R5', 'no run of the workflow', 'main.nf', change('#run', { instrument: to('#trim') }), 'warning'],
  ['R5', 'a value of no parameter', '#30', change('#30', { exampleOfWork: to('#none') }), 'warning'],
  ['V1', 'no declaration', './', drop('./', 'conformsTo', provenance)],
  ['V2', 'no tools', 'main.nf', drop('main.nf', 'hasPart')],
  ['V3', 'a tool that never ran', '#count', change('#task2', { instrument: to('#trim') })],
  ['V3', "a file as a tool's input", '#trim', change('#trim', { input: to('in.txt') })],
  ['V4', 'steps without HowTo', 'main.nf', change('main.nf', { '@type': ['File', 'SoftwareSourceCode', 'ComputationalWorkflow'] })],
  ['V4', 'a fragment typed File', 'main.nf#sub', { add: [thing('main.nf#sub', ['File', 'ComputationalWorkflow'])] }],
  ['V5', 'a step of no workflow', '#step2', change('main.nf', { step: to('#step1') })],
  ['V5', 'a step without a tool', '#step1', drop('#step1', 'workExample')],
  ['V5', 'a fractional position', '#step1', change('#step1', { position: 0.5 })],
  ['V5', 'a step before its input', '#step2', change('#step1', { position: 1 })],
  ['V6', 'no runs', '#control1', drop('#control1', 'object')],
  ['V7', 'no result', '#organize', drop('#organize', 'result')],
  ['V7', 'a stray object', '#organize', change('#organize', { object: [to('#control1'), to('./')] })],
  ['V7', 'no steps', '#organize', change('#organize', { object: to('in.txt') })],
  ['V8', 'no target', '#wire', drop('#wire', 'targetParameter')],
  ['V8', 'a connection of another type', 'main.nf', change('main.nf', { connection: to('#30') })],
  ['V9', 'no propertyID', '#cpu', drop('#cpu', 'propertyID')],
  ['T1', 'an unmentioned suite', '#suite', change('./', { mentions: to('#run') })],
  ['T1', 'no suite', './', change('#suite', { '@type': 'Thing' }, { profile: 'workflow-testing-ro-crate' })],
  ['T2', 'an empty suite', '#suite', change('#suite', { instance: [], definition: undefined })],
  ['T3', 'no service', '#job', drop('#job', 'runsOn')],
  ['T4', 'a URL as a link', '#job', change('#job', { url: to('https://example.org') })],
  ['T4', 'no resource', '#job', drop('#job', 'resource')],
  ['T5', 'a numeric version', 'tests.yml', change('tests.yml', { engineVersion: 0.7 })],
];

describe('rules', () => {
  it.each(['1.1', '1.2', '1.3'])(
    'all pass for a complete %s crate, whose profiles are detected',
    async (version) => {
      expect(await check({ version })).toEqual({
        valid: true,
        profiles: [
          `ro-crate-${version}`,
          'process-run-crate',
          'workflow-run-crate',
          'provenance-run-crate',
          'workflow-testing-ro-crate',
        ],
        findings: [],
        omitted: 0,
      });
    },
  );

  it.each(
    BROKEN.map(([rule, fault, entity, edit, severity = 'error']) => [rule, fault, entity, edit, severity]),
  )('%s reports %s', async (rule, _fault, entity, edit, severity) => {
    const { valid, findings } = await check(edit);
    expect(findings).toContainEqual({ rule, severity, entity, message: expect.stringMatching(/\. [A-Z]/) });
    if (severity === 'error') expect(valid).toBe(false);
  });

  it('each have a failing case and a place in the manual', () => {
    const manual = docPage('crate-library');
    expect(new Set(BROKEN.map(([rule]) => rule))).toEqual(new Set(RULES));
    expect(RULES.filter((rule) => !new RegExp(`\\b${rule}\\b`).test(manual))).toEqual([]);
  });

  // biome-ignore format: one case a line
  it.each([
    ['value objects', change('./', { datePublished: { '@value': '2026', '@type': 'Date' }, name: { '@value': 'Sol', '@language': 'fr' } })],
    ['prefixed keys', change('./', { 'dct:extent': '4' })],
    ['any word under an unknown context', change('./', { plot: 4 }, { top: { '@context': ['https://w3id.org/ro/crate/1.1/context', 'https://example.org/soil'] } })],
    ['newer terms in 1.2', change('in.txt', { localPath: 'a', sha256: 'b' }, v12)],
    ['a link in another spelling', change('out/', { hasPart: to('./out/a b.txt') })],
    ['a cycle through the root', change('out/', { hasPart: [to('./'), to('out/'), to('out/a%20b.txt')] })],
    ['a linked diagram', change('main.nf', { image: to('#d') }, { add: [thing('#d', 'ImageObject', { about: to('main.nf') })] })],
  ])('accept %s', async (_name, edit) => {
    expect((await check(edit)).findings).toEqual([]);
  });

  it('know ISO 8601 from its lookalikes', () => {
    const good = [
      '2026',
      '2026-03',
      '2024-02-29',
      '20260302',
      '2026-W10-1',
      '2026-03-02T09:14Z',
      '2026-03-02T09:14:07.5+0100',
    ];
    const bad = [
      '',
      '2026-02-29',
      '2026-13',
      '2026-3-2',
      '2026T09',
      '2026-03-02T25:00',
      '2026-03-02T09:14 CET',
    ];
    expect([...good, ...bad].filter(isIsoDate)).toEqual(good);
  });
});

describe('validation', () => {
  const missing = crateText({ hasPart: [to('a.txt')] }, [thing('a.txt', 'File')]);
  const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);

  it('looks for files unless only the metadata is asked for', async () => {
    const folder = memoryFolder({ [DESCRIPTOR]: missing });
    expect(rulesOf(await validateFolder(folder))).toEqual(['B14']);
    expect((await validateFolder(folder, { metadataOnly: true })).valid).toBe(true);
  });

  it("looks for a bag's files under data/", async () => {
    const bag = { 'bagit.txt': '', [`data/${DESCRIPTOR}`]: missing };
    expect((await validateFolder(memoryFolder({ ...bag, 'a.txt': '' }))).valid).toBe(false);
    expect((await validateFolder(memoryFolder({ ...bag, 'data/a.txt': '' }))).valid).toBe(true);
  });

  it('turns a refusal into a finding', async () => {
    expect(rulesOf(await validateFolder(memoryFolder({})))).toEqual(['B1']);
    expect(rulesOf(await validateCrate('{'))).toEqual(['B1']);
    expect(rulesOf(await validateCrate('{"@graph": []}'))).toEqual(['B7']);
  });

  it('checks only the profile given, and names the profiles for an unknown one', async () => {
    expect((await check(drop('#job', 'runsOn', { profile: 'ro-crate-1.1' }))).valid).toBe(true);
    await expect(validateCrate(missing, { profile: 'workflow' })).rejects.toThrow(/workflow-ro-crate/);
  });

  it('lists a hundred findings of a rule and counts the rest', async () => {
    const files = Array.from({ length: 130 }, (_, index) => thing(`${index}.txt`, 'File'));
    const { findings, omitted } = await validateCrate(crateText({}, files));
    expect([findings.length, omitted]).toEqual([100, 30]);
  });

  it('finds described paths in encoded or literal spelling, and no remote ones', () => {
    const ids = ['a%20b', 'c%20d', '100%.html', './e/f', 'gone', 's3://b/k', '#x'];
    const crate = readCrate(
      crateText(
        {},
        ids.map((id) => thing(id, 'File')),
      ),
    );
    const payload = new Payload(crate);
    for (const path of ['a b', 'c%20d', '100%.html', 'e/f/g', 'gone.bak']) payload.see(path);
    expect(payload.missing().map(({ id }) => id)).toEqual(['gone']);
    expect([...describedPaths(crate)]).toEqual(['a b', 'a%20b', 'c d', 'c%20d', '100%.html', 'e/f', 'gone']);
  });
});
