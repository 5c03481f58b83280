import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { corpusFolder, corpusJson, corpusPath } from '../../../test/support/crate-corpus.ts';
import { findProgram } from '../../../test/support/programs.ts';
import { DETAILS } from '../../../test/support/small-crates.ts';
import { temporaryDir } from '../../../test/support/temporary-dir.ts';
import {
  addFile,
  addPerson,
  addTestDefinition,
  addTestInstance,
  addTestSuite,
  addWorkflow,
  bagLines,
  CrateGenerator,
  createCrate,
  findEntity,
  isRunCrate,
  openCrate,
  parseBagDeclaration,
  parseBagManifestLine,
  readCrate,
  renderPreview,
  summarise,
  validateCrate,
  validateFolder,
  writeCrate,
} from './index.ts';
import { MAX_FINDINGS_LISTED } from './validation/validate-crate.ts';

const items = ['crates', 'more-crates/crates']
  .flatMap((set) => corpusJson(set, 'index.json').items.map((item) => ({ ...item, set })))
  .filter(({ metadataFile }) => metadataFile);
const readable = items.filter(({ name }) => !name.startsWith('refused-'));
const bytesOf = ({ set, name, metadataFile }) => readFileSync(corpusPath(set, name, metadataFile));
const named = (name) => readCrate(bytesOf(items.find((item) => item.name === name)));

describe('public crates', () => {
  it.each(readable)('$name is read and survives a round trip', async (item) => {
    const crate = readCrate(bytesOf(item));
    const written = writeCrate(crate);
    const repeated = item.direct?.duplicateIds ?? [];
    const unmerged = (text) => {
      const json = JSON.parse(text);
      return JSON.stringify({
        ...json,
        '@graph': json['@graph'].filter((node) => !repeated.includes(node['@id'])),
      });
    };
    expect(unmerged(written)).toBe(unmerged(bytesOf(item).toString()));
    expect(writeCrate(readCrate(written))).toBe(written);
    expect(crate.forgiven.repeatedIds).toEqual(repeated);
    expect(crate.root.id).toBe(item.direct?.rootId ?? item.roCratePy.rootId);
    expect(JSON.stringify(summarise(crate))).not.toContain('[redacted]');
    const { findings } = await validateCrate(crate, { preview: Buffer.from(renderPreview(crate)) });
    expect(findings.filter(({ rule }) => rule === 'B20')).toEqual([]);
  });

  it('the one without a root is refused with the cause', () => {
    expect(() => named('refused-no-root')).toThrow(/names "\.\/" as the root, but the graph has no such/);
  });

  it.each(readable.filter(({ direct, name }) => direct && name !== 'detached'))(
    '$name lacks just the files that its listing lacks',
    async (item) => {
      const { findings } = await validateFolder(corpusFolder(item.set, item.name));
      const missing = findings.filter(({ rule }) => rule === 'B14').map(({ entity }) => entity);
      const absent = item.direct.relativeIdsAbsentFromListing;
      expect(absent).toEqual(expect.arrayContaining(missing));
      expect(missing.length).toBeGreaterThanOrEqual(Math.min(absent.length, MAX_FINDINGS_LISTED));
    },
  );

  const verdicts = ['crate-verdicts', 'more-crates/crate-verdicts'].flatMap((set) =>
    corpusJson(set, 'index.json').cases.map((verdict) => ({ ...verdict, set })),
  );
  it.each(verdicts)('$name is $expected', async (verdict) => {
    const options = { profile: verdict.profile, metadataOnly: !verdict.checkPayloadExists };
    const onDisk = { ...corpusFolder(verdict.set, verdict.name), keepsEmptyFolders: true };
    const { valid, findings } = await validateFolder(onDisk, options);
    expect(valid).toBe(verdict.expected === 'valid');
    if (!valid)
      expect(findings).toContainEqual(
        expect.objectContaining({ rule: verdict.violatedRule, severity: 'error' }),
      );
  });

  it("nf-prov's run is summarised, and a pipeline's source is no run", () => {
    expect(summarise(named('constructed-nf-prov-1.7'))).toMatchObject({
      run: { id: '3f2b7c1e-5a94-4d0b-9c67-1e8a2d4b6f70' },
      pipeline: { name: 'example/qc', language_version: '25.10.0' },
      parameters: { min_length: 50, skip_trim: false, adapters: '["AGATC","CTGTC"]' },
    });
    expect(
      ['nf-prov-draft-run', 'cwltool-revsort-run', 'nf-core-rnaseq-pipeline'].map(named).map(isRunCrate),
    ).toEqual([true, true, false]);
  });

  it.each([
    [
      'cwltool-revsort-run',
      { people: [{ name: 'Stian Soiland-Reyes' }], parameters: { input: 'whale.txt' } },
    ],
    ['nf-prov-draft-run', { people: [{ name: 'Simone Leo' }, { name: 'Bruno Grande' }] }],
    ['constructed-nf-prov-1.7', { people: [{ name: 'Jo Example' }] }],
    ['eln-kadi4mat-record', { people: [{ name: 'Manideep' }] }],
    ['streamflow-ml-run', { parameters: { slide: 'Mirax2-Fluorescence-2.mrxs' } }],
    [
      'galaxy-collection-run',
      { parameters: { hello_world: '["datasets/hello_33.txt", "datasets/world_34.txt"]' } },
    ],
    [
      'wfexs-cosifer-nextflow-run',
      {
        runs: [
          { id: 'fe9906cc-fdd9-4270-a841-fb57de8ade23' },
          { id: '9125bf5c-0922-4439-90ac-ca405f928457' },
        ],
      },
    ],
    [
      'nf-core-rnaseq-pipeline',
      {
        people: [{ name: 'Phil Ewels' }],
        description: expect.stringMatching(/^Introduction\s+nf-core\/rnaseq is a bioinformatics pipeline/),
      },
    ],
  ])('%s is summarised in words that a reader knows', (name, expected) => {
    expect(summarise(named(name))).toMatchObject(expected);
  });

  it('subcrates and detached crates are recognised', async () => {
    const folder = corpusFolder('crates', 'nested-subcrates');
    const found = await findEntity(folder, await openCrate(folder), 'subcrate/subsubcrate/deepfile.txt');
    expect(found.owner.prefix).toBe('subcrate/subsubcrate/');
    expect(['detached', 'spec-1.3-rainfall'].map((name) => named(name).isDetached)).toEqual([true, false]);
  });

  it("bagit-python's manifest gives its files' digests", async () => {
    const inBag = (path) => corpusPath('crates', 'bag-rainfall', path);
    const { version } = parseBagDeclaration(readFileSync(inBag('bagit.txt'), 'utf8'));
    const listed = [];
    for await (const line of bagLines(createReadStream(inBag('manifest-sha512.txt'))))
      listed.push(parseBagManifestLine(line, 'sha512', version));
    const hashed = (path) => ({
      path,
      digest: createHash('sha512')
        .update(readFileSync(inBag(path)))
        .digest('hex'),
    });
    expect(listed).toEqual(['data/data.csv', 'data/ro-crate-metadata.json'].map(hashed));
  });
});

describe('ro-crate-py', () => {
  const SCRIPT = `
import json, sys
from rocrate.rocrate import ROCrate
crate = ROCrate(sys.argv[1])
crate.write(sys.argv[2])
print(json.dumps({
    "name": crate.name,
    "data": [entity.id for entity in crate.data_entities],
    "language": crate.mainEntity and crate.mainEntity.language.name,
    "suites": [[suite.instance[0].service.name, suite.definition.engine.name] for suite in crate.test_suites],
}))`;

  /** It also copies the crate, which shows that it finds each file from its id. */
  async function opened(crate, paths) {
    const [source, copy] = [await temporaryDir(), await temporaryDir()];
    for (const path of paths) {
      mkdirSync(dirname(join(source, path)), { recursive: true });
      writeFileSync(join(source, path), 'x');
    }
    writeFileSync(join(source, 'ro-crate-metadata.json'), writeCrate(crate));
    return JSON.parse(
      execFileSync(findProgram('python'), ['-W', 'error::UserWarning', '-c', SCRIPT, source, copy], {
        encoding: 'utf8',
      }),
    );
  }

  it('opens a generated crate', async () => {
    const paths = ['a b#1.txt', 'out/50%+é.csv'];
    const generator = new CrateGenerator();
    for (const path of paths) generator.see(path, 1);
    expect(await opened(generator.generate(DETAILS), paths)).toMatchObject({
      name: 'Soil cores',
      data: ['a%20b%231.txt', 'out/50%25+é.csv'],
    });
  });

  it.each(['1.1', '1.2'])('opens an edited %s crate with a workflow and tests', async (version) => {
    const crate = createCrate({ ...DETAILS, license: 'https://spdx.org/licenses/MIT', version });
    addWorkflow(crate, 'main.nf', { languageVersion: '25.10' });
    addFile(crate, 'in.txt');
    addPerson(crate, { name: 'Field team' });
    const { id } = addTestSuite(crate);
    addTestInstance(crate, id, { service: 'jenkins', url: 'https://example.org', resource: 'job/1' });
    addTestDefinition(crate, id, { path: 'tests.yml', engineVersion: '>=0.70' });
    const data = ['main.nf', 'in.txt', 'tests.yml'];
    expect(await opened(crate, data)).toEqual({
      name: 'Soil cores',
      data,
      language: 'Nextflow',
      suites: [['Jenkins', 'Planemo']],
    });
  });
});
