import { describe, expect, it } from 'vitest';
import { crateText, DETAILS, runCrateJson, to } from '../../../test/support/small-crates.ts';
import {
  addDataset,
  addEntity,
  addFile,
  addPerson,
  addTestDefinition,
  addTestInstance,
  addTestSuite,
  addWorkflow,
  CrateError,
  CrateGenerator,
  createCrate,
  MAX_DESCRIBED_FILES,
  patchCrate,
  readCrate,
  validateCrate,
  writeCrate,
} from './index.ts';

const runCrate = () => readCrate(JSON.stringify(runCrateJson()));

describe('edits', () => {
  it.each(['1.1', '1.2', '1.3'])('build a valid %s workflow crate with tests', async (version) => {
    const crate = createCrate({ ...DETAILS, version });
    addWorkflow(crate, 'main.nf', { languageVersion: '25.10' });
    const suite = addTestSuite(crate);
    addTestInstance(crate, suite.id, {
      service: 'GitHub',
      url: 'https://api.github.com',
      resource: 'repos/a/b',
    });
    addTestDefinition(crate, suite.id, { path: 'tests/a b.yml', engineVersion: '>=0.70' });
    addPerson(crate, { name: 'Field team', id: '0000-0000-0000-000X' });
    expect(await validateCrate(writeCrate(crate))).toMatchObject({
      profiles: [`ro-crate-${version}`, 'workflow-ro-crate', 'workflow-testing-ro-crate'],
      findings: [],
    });
    expect(crate.root.links('author')).toEqual(['https://orcid.org/0000-0000-0000-000X']);
    expect(suite.links('definition')).toEqual(['tests/a%20b.yml']);
  });

  it('take an entity as a link to it', () => {
    const crate = createCrate(DETAILS);
    const person = addPerson(crate, { name: 'Operator', role: null });
    crate.update('./', { author: person, contributor: [person] });
    expect(crate.root.toJSON()).toMatchObject({ author: to('#Operator'), contributor: [to('#Operator')] });
  });

  it('take a list of entities as a patch', () => {
    const crate = createCrate(DETAILS);
    const patch = [
      { '@id': '#lab', '@type': 'Organization' },
      { '@id': './', publisher: to('#lab') },
    ];
    expect(patchCrate(crate, patch)).toEqual({ added: ['#lab'], updated: ['./'] });
  });

  it.each([undefined, new Date(0)])('ask for the date of a new crate as text, given %s', (datePublished) => {
    expect(() => createCrate({ datePublished })).toThrow('needs "datePublished" as text');
  });

  it('make ids that keep the letters of a name', () => {
    expect(addPerson(createCrate(DETAILS), { name: 'Zoë Müller 50%' }).id).toBe('#Zoë-Müller-50%25');
  });

  it('list a file under its nearest described folder, once', () => {
    const crate = createCrate(DETAILS);
    const folder = addDataset(crate, 'raw data');
    addFile(crate, 'raw data/x/1.csv', { name: 'First' });
    addFile(crate, './raw data/x/1.csv', { description: 'again' });
    addFile(crate, 's3://b/raw data/2.csv');
    expect(crate.root.links('hasPart')).toEqual(['raw%20data/', 's3://b/raw data/2.csv']);
    expect(crate.follow(folder, 'hasPart').map((file) => file.toJSON())).toEqual([
      {
        '@id': 'raw%20data/x/1.csv',
        '@type': 'File',
        name: 'First',
        encodingFormat: 'text/csv',
        description: 'again',
      },
    ]);
  });

  it('keep apart files whose names look like encodings or local ids', () => {
    const crate = createCrate(DETAILS);
    crate.add({ '@id': '#a', '@type': 'Person' });
    const paths = ['a b', 'a%20b', '#a'];
    for (const path of paths) addFile(crate, path);
    expect(paths.map((path) => crate.at(path).text('name'))).toEqual(paths);
    expect(crate.get('#a').types).toEqual(['Person']);
  });

  it('turn a described file into a workflow, keeping its name', () => {
    const crate = createCrate(DETAILS);
    addFile(crate, 'flow.cwl', { name: 'Sort' });
    const workflow = addWorkflow(crate, 'flow.cwl');
    expect([workflow.text('name'), ...workflow.types]).toEqual([
      'Sort',
      'File',
      'SoftwareSourceCode',
      'ComputationalWorkflow',
    ]);
  });

  it('update, delete and append properties without sharing the data given', () => {
    const crate = createCrate(DETAILS);
    const keywords = ['soil'];
    crate.update('./', { keywords, description: null });
    crate.append('./', { keywords: ['soil', 'peat'] });
    expect([crate.root.texts('keywords'), keywords, crate.root.json.has('description')]).toEqual([
      ['soil', 'peat'],
      ['soil'],
      false,
    ]);
  });

  it('rename an entity in links of any spelling and depth, but not in text', () => {
    const root = { hasPart: [to('./a b')], about: { '@list': [to('a%20b')] }, name: 'a%20b' };
    const crate = readCrate(crateText(root, [{ '@id': 'a%20b', '@type': 'File' }]));
    crate.rename('a b', 'c');
    expect(crate.root.toJSON()).toMatchObject({
      hasPart: [to('c')],
      about: { '@list': [to('c')] },
      name: 'a%20b',
    });
    expect([crate.get('a b'), crate.get('c').id]).toEqual([undefined, 'c']);
  });

  it('keep the root findable when it or the descriptor is renamed', () => {
    const crate = readCrate(crateText().replace('{"@id":"./"}', '"./"').replace('.json"', '.jsonld"'));
    crate.rename('./', 'https://example.org/');
    crate.rename('ro-crate-metadata.jsonld', 'ro-crate-metadata.json');
    const { root, descriptor } = readCrate(writeCrate(crate));
    expect([root.id, descriptor.id]).toEqual(['https://example.org/', 'ro-crate-metadata.json']);
  });

  it("remove links with their entity, and keep a removed folder's files reachable", async () => {
    const crate = runCrate();
    crate.remove('out/', 'in.txt');
    expect(crate.root.links('hasPart')).toEqual(['main.nf', 'README.md', 'tests.yml', 'out/a%20b.txt']);
    expect(writeCrate(crate)).not.toContain('in.txt');
    expect((await validateCrate(crate)).findings).toEqual([]);
  });

  it('patch from nested JSON-LD', async () => {
    const crate = runCrate();
    const patch = `{"@context": {"plot": "https://example.org/plot"}, "@graph": [
      {"@id": "./", "plot": 4.0, "funder": {"@id": "#fund", "@type": "Organization"}},
      {"@id": "main.nf", "version": null}, {"@id": "out/b.txt", "@type": "File"},]}`;
    expect(patchCrate(crate, patch)).toEqual({ added: ['#fund', 'out/b.txt'], updated: ['./', 'main.nf'] });
    expect(writeCrate(crate)).toContain('"plot": 4.0');
    expect(crate.get('main.nf').has('version')).toBe(false);
    expect(crate.get('out/').links('hasPart')).toContain('out/b.txt');
    expect((await validateCrate(crate)).findings).toEqual([]);
  });

  // biome-ignore format: one case a line
  it.each([
    ['a taken id', (crate) => crate.add({ '@id': './in.txt', '@type': 'File' }), /already has/],
    ['no type', (crate) => crate.add({ '@id': '#x' }), /needs an "@type"/],
    ['an unknown id', (crate) => crate.remove('in.txt', 'out'), /Did you mean "out\/"/],
    ['a value that is not JSON', (crate) => crate.update('./', { name: 'x', size: Number.NaN }), /NaN/],
    ['a new id as a property', (crate) => crate.update('in.txt', { '@id': 'x' }), /Rename/],
    ['renaming onto another', (crate) => crate.rename('in.txt', 'main.nf'), /already has/],
    ['removing the root', (crate) => crate.remove('./'), /every crate needs it/],
    ['losing the root', (crate) => crate.update('ro-crate-metadata.json', { about: null }), /must stay/],
    ['a path outside', (crate) => addFile(crate, '../x'), /inside the crate/],
    ['an id outside', (crate) => addEntity(crate, { '@id': '%2e%2e/x', '@type': 'File' }), /inside the crate/],
    ['an unknown language', (crate) => addWorkflow(crate, 'run.sh'), /nextflow/],
    ['an unknown service', (crate) => addTestInstance(crate, 'suite', { service: 'x', url: '', resource: '' }), /jenkins/],
    ['half a patch', (crate) => patchCrate(crate, '[{"@id": "./", "name": "x"}, {"@id": "#new"}]'), /needs an "@type"/],
  ])('refuse %s and change nothing', (_name, edit, message) => {
    const crate = runCrate();
    expect(() => edit(crate)).toThrow(message);
    expect(() => edit(crate)).toThrow(CrateError);
    expect(writeCrate(crate)).toBe(writeCrate(runCrate()));
  });
});

describe('a generated crate', () => {
  function generate(paths) {
    const generator = new CrateGenerator();
    for (const path of paths) generator.see(path, 2);
    return generator.generate({ ...DETAILS, license: 'https://spdx.org/licenses/MIT' });
  }
  const many = (name) => Array.from({ length: MAX_DESCRIBED_FILES + 1 }, (_, index) => name(index));

  it.each([
    [
      'files',
      ['b/50%.csv', 'a b', 'a%20b', 'ro-crate-metadata.json', 'x//y'],
      ['a%20b', 'a%2520b', 'b/50%25.csv'],
    ],
    ['the top level, past the limit', [...many((n) => `out/${n}/x`), 'log'], ['log', 'out/']],
    ['only folders, if the top level is too large', [...many((n) => `${n}.txt`), 'out/x'], ['out/']],
    ['only the root, if there are too many folders', many((n) => `${n}/x`), []],
  ])('describes %s, whatever their order', async (_name, paths, parts) => {
    const crate = generate(paths);
    expect(crate.root.links('hasPart')).toEqual(parts);
    expect(writeCrate(generate(paths.toReversed()))).toBe(writeCrate(crate));
    expect((await validateCrate(crate)).findings).toEqual([]);
  });

  it("gives a folder's totals", () => {
    expect(
      generate(many((n) => `out/${n}`))
        .get('out/')
        .toJSON(),
    ).toMatchObject({ description: '5001 files', contentSize: '10002' });
  });
});
