import { fromPlainJson, manifestJson } from '@baler/manifest';
import { describe, expect, it } from 'vitest';
import { crateText, runCrateJson, to } from '../../../../test/support/small-crates.ts';
import {
  isRunCrate,
  longestFirst,
  MAX_SUMMARY_BYTES,
  readCrate,
  redactSecrets,
  summarise,
} from '../index.ts';

function runWith(parameters = []) {
  const crate = readCrate(JSON.stringify(runCrateJson()));
  for (const [name, value, id = `#p${crate.size}`] of parameters) {
    crate.add({ '@id': id, '@type': 'PropertyValue', name, value });
    crate.append('#run', { object: to(id) });
  }
  return crate;
}

describe('a summary', () => {
  it('describes the run of the main workflow, not its tasks', () => {
    expect(summarise(runWith())).toStrictEqual({
      format: 1,
      root_id: './',
      crate_version: '1.1',
      name: 'Soil cores',
      description: 'Cores from plot 4',
      license: 'CC0-1.0',
      date_published: '2026-03-02',
      people: [{ name: 'Soil lab', id: 'https://example.org/lab' }],
      profiles: ['process', 'provenance', 'workflow'].map((name) => `https://w3id.org/ro/wfrun/${name}/0.5`),
      is_run: true,
      pipeline: { name: 'soil/qc', version: 'abc123', language: 'Nextflow', language_version: '2' },
      run: { id: 'run', end_time: '2026-03-02T09:16:41+01:00' },
      parameters: { depth: 30 },
      test_suites: [{ id: '#suite', name: 'nightly', definition: 'tests.yml', service: 'Jenkins' }],
      counts: { entities: 31, files: 5, folders: 1 },
    });
  });

  it("keeps odd parameters exact, and leaves out nf-prov's outputs", () => {
    const given = [
      ['seed', 2n ** 64n],
      ['__proto__', 'x'],
      ['sizes', [1, 2]],
      ['json', '["a","b"]'],
      ['unset', null],
      ['report', 'x', '#output/report/value'],
    ];
    expect(JSON.stringify(summarise(runWith(given)).parameters)).toBe(
      '{"depth":30,"seed":"18446744073709551616","__proto__":"x","sizes":"[1, 2]","json":"[\\"a\\",\\"b\\"]"}',
    );
  });

  it('redacts by name, sparing switches and lookalikes', () => {
    const secret = [
      'db_password',
      'accessToken',
      'AWS_SECRET_ACCESS_KEY',
      'api-key',
      'hook_url',
      'tower.auth',
      'dbpass',
    ];
    const plain = ['author', 'max_tokens', 'secretome', 'sort_key', 'star_two_pass', 'signature'];
    const { parameters } = summarise(
      runWith([...[...secret, ...plain].map((name) => [name, 1234]), ['use_token', true]]),
    );
    expect(Object.keys(parameters).filter((name) => parameters[name] === '[redacted]')).toEqual(secret);
  });

  it('redacts outside the parameters too', () => {
    const crate = runWith();
    crate.update('main.nf', { codeRepository: 'https://me:hunter2@example.org/qc.git' });
    expect(summarise(crate).pipeline.url).toBe('https://[redacted]@example.org/qc.git');
  });

  it('fits its limit whatever the crate holds, and says that it was cut', () => {
    const huge = (index) => `${index}${'\u0001'.repeat(3000)}`;
    const numbers = Array.from({ length: 210 }, (_, index) => index);
    const crate = runWith(numbers.map((index) => [huge(index), huge(index)]));
    const fields = [
      'name',
      'description',
      'license',
      'datePublished',
      'version',
      'url',
      'startTime',
      'endTime',
    ];
    for (const id of ['./', 'main.nf', '#run', '#Nextflow', '#ci'])
      crate.update(id, Object.fromEntries(fields.map((key) => [key, huge(0)])));
    for (const id of numbers.map(huge)) {
      crate.add({
        '@id': `x:${id}`,
        '@type': 'TestSuite',
        name: id,
        definition: to(id),
        instance: to('#job'),
      });
      crate.add({
        '@id': `#${id}`,
        '@type': 'CreateAction',
        instrument: to('main.nf'),
        name: id,
        startTime: id,
        endTime: id,
      });
      crate.append('./', { author: to(`x:${id}`), conformsTo: id, license: id });
    }
    const summary = summarise(crate);
    expect(Buffer.byteLength(manifestJson(fromPlainJson(summary)))).toBeLessThanOrEqual(MAX_SUMMARY_BYTES);
    expect(summary.truncated).toBe(true);
  });

  it("tells a run from a pipeline's source, even if no profile is declared", () => {
    const crate = runWith();
    crate.update('./', { conformsTo: null });
    expect(isRunCrate(crate)).toBe(true);
    crate.remove('#run');
    expect([isRunCrate(crate), isRunCrate(readCrate(crateText()))]).toEqual([false, false]);
  });
});

describe("a summary's people", () => {
  const person = (id, name) => ({ '@id': id, '@type': 'Person', name });
  const names = (crate) => summarise(crate).people.map(({ name }) => name);

  it('include who started the engine and who wrote the workflow, once each', () => {
    const crate = runWith();
    for (const each of [person('#op', 'Operator'), person('#dev', 'Developer')]) crate.add(each);
    crate.update('#organize', { agent: [to('#op'), to('#engine')] });
    crate.update('main.nf', { creator: [to('#dev'), to('#op'), 'Soil lab'], author: { name: 'Inline' } });
    expect(names(crate)).toEqual(['Soil lab', 'Operator', 'Inline', 'Developer']);
  });

  it('keep two people of one name apart', () => {
    const crate = runWith();
    for (const id of ['#a', '#b']) crate.add(person(id, 'Wei'));
    crate.update('./', { author: [to('#a'), to('#b')] });
    expect(names(crate)).toEqual(['Wei', 'Wei']);
  });

  it("are the folders' authors only if there is nobody else", () => {
    const crate = runWith();
    crate.update('out/', { author: 'Bench' });
    expect(names(crate)).toEqual(['Soil lab']);
    crate.update('./', { author: null });
    expect(names(crate)).toEqual(['Bench']);
  });
});

describe('a parameter that links to', () => {
  const digest = 'a1'.repeat(20);
  const field = (name, value) => ({ '@id': `#${name}`, '@type': 'PropertyValue', name, value });
  const entities = [
    { '@id': digest, '@type': 'File', alternateName: 'whale.txt' },
    { '@id': 'refs/g.fa', '@type': 'File', name: 'The genome', alternateName: 'genome' },
    { '@id': '#pair', '@type': 'Collection', hasPart: [to(digest), to('in.txt')] },
    { '@id': '#indexed', '@type': 'Collection', mainEntity: to(digest), hasPart: [to(digest), to('in.txt')] },
    { '@id': '#loop', '@type': 'Collection', mainEntity: to('#loop') },
    field('user', 'me'),
    field('password', 'hunter2'),
  ];

  it.each([
    ['a file stored under its digest', to(digest), 'whale.txt'],
    ['a file with a path', to('refs/g.fa'), 'refs/g.fa'],
    ['a collection', to('#pair'), '["whale.txt", "in.txt"]'],
    ['a file with companions', to('#indexed'), 'whale.txt'],
    ['a record', [to('#user'), to('#password')], '{"user": "me", "password": "[redacted]"}'],
    ['a cycle', to('#loop'), '#loop'],
    ['nothing', to('#absent'), '#absent'],
  ])('%s is readable', (_, value, shown) => {
    const crate = runWith([['input', value]]);
    for (const entity of entities) crate.add(entity);
    expect(summarise(crate).parameters.input).toBe(shown);
  });
});

describe("a summary's description", () => {
  const described = (description) => summarise(readCrate(crateText({ description }))).description;

  it.each([
    ['<p>Reads of <i>E. coli</i> &amp; yeast</p><script>x()</script>', 'Reads of E. coli & yeast'],
    ['<h1><img src="logo.png"></h1>\n\n[![CI](ci.svg)](ci)\n\n**qc** reads `<dir>`', 'qc reads <dir>'],
    ['<div>\n\n    <p>Indented</p>\n</div>', 'Indented'],
    ['<b>password</b>: hunter2', 'password: [redacted]'],
  ])('is the words of %j', (markup, words) => {
    expect(described(markup)).toBe(words);
  });

  it.each(['p<0.05 and n>3', 'Files are <sample>_R1.fq\n  *as is*', 'R&D'])('keeps %j', (text) => {
    expect(described(text)).toBe(text);
  });

  it.each(['>', '<b>'])('survives thousands of nested %s', (opening) => {
    expect(described(`<p>Deep</p>\n\n${opening.repeat(8000)}`)).toMatch(/^Deep/);
  });
});

describe('what a summary leaves out', () => {
  const upTo = (length) => Array.from({ length }, (_, index) => index);

  it('is counted for each list, also in its shorter forms', () => {
    const crate = runWith(upTo(249).map((index) => [`p${index}`, index]));
    crate.update('./', { author: upTo(201).map((index) => `Person ${index}`) });
    for (const index of upTo(24))
      crate.add({ '@id': `#rerun${index}`, '@type': 'CreateAction', instrument: to('main.nf') });
    const summary = summarise(crate);
    expect(
      [summary.people, summary.runs, Object.keys(summary.parameters)].map(({ length }) => length),
    ).toEqual([200, 20, 200]);
    const totals = { people: 201, runs: 25, parameters: 250 };
    expect(longestFirst(summary).map((each) => each.totals)).toEqual([
      totals,
      totals,
      { ...totals, profiles: 3, test_suites: 1 },
    ]);
  });

  it('is no second run or licence', () => {
    const crate = runWith();
    crate.add({ '@id': '#again', '@type': 'CreateAction', instrument: to('main.nf'), agent: 'Night shift' });
    crate.append('./', { license: 'MIT' });
    const summary = summarise(crate);
    expect(summary).toMatchObject({
      run: { id: 'run' },
      runs: [{ id: 'run' }, { id: 'again' }],
      license: 'CC0-1.0',
      licenses: ['CC0-1.0', 'MIT'],
      people: [{ name: 'Soil lab' }, { name: 'Night shift' }],
    });
    expect(summary.truncated).toBeUndefined();
  });

  it("shows at the end of a parameter's list", () => {
    expect(summarise(runWith([['lanes', upTo(250)]])).parameters.lanes).toMatch(/ 199, "[^"]+"\]$/);
  });

  it.each([
    ['a second description', { description: ['Cores', 'Carottes'] }],
    ['text after a long image', { description: `<img src="${'x'.repeat(9000)}">Cores` }],
    ['text after a long secret', { name: `token=${'x'.repeat(9000)} Cores` }],
  ])('is marked for %s', (_, root) => {
    expect(summarise(readCrate(crateText(root))).truncated).toBe(true);
  });
});

describe('redaction', () => {
  // Assembled, so that no scanner takes this file for a leak.
  const keyId = `AKIA${'Q7'.repeat(8)}`;

  it.each([
    [`id ${keyId}`, 'id [redacted]'],
    [`ghp_${'a'.repeat(36)}`, '[redacted]'],
    ['qW3/eR7tYu+1oPaS9dFgH2jKlZ5xCvB8nMqW4eRt', '[redacted]'],
    [`-----BEGIN RSA ${'PRIVATE'} KEY-----\nabc`, '[redacted]'],
    ['/W3/eR7tYu/1oPaS9dFgH2/KlZ5xCvB8nM/W4eRt', '[redacted]'],
    ['/data/RunA1/keys/eR7tYu1oPaS9dFgH2jKlZ5xCvB8nMqW4', '[redacted]'],
    ['postgres://me:p@ss@db/x', 'postgres://[redacted]@db/x'],
    ['postgres://me:p/ss@db/x', 'postgres://[redacted]@db/x'],
    [
      'https://b/k?X-Amz-Signature=f00&X-Amz-Security-Token=t&part=1',
      'https://b/k?X-Amz-Signature=[redacted]&X-Amz-Security-Token=[redacted]&part=1',
    ],
    ['https://hooks.slack.com/services/T/B/x', 'https://hooks.slack.com/[redacted]'],
    ['--threads 4 --password "a b" --x', '--threads 4 --password [redacted] --x'],
    ['Server=a;Pwd=b;Port=1', 'Server=a;Pwd=[redacted];Port=1'],
    ['{"db":{"password":["a"],"port":1}}', '{"db": {"password": "[redacted]", "port": 1}}'],
    ['[{"name":"TOKEN","value":"a"}]', '[{"name": "TOKEN", "value": "[redacted]"}]'],
    [JSON.stringify([JSON.stringify({ secret: 'a' })]), '["{\\"secret\\": \\"[redacted]\\"}"]'],
    ['{"token": "cut off', '{"token": [redacted]'],
    ['{"tokens": 1, "secret": ["a", "b"', '{"tokens": 1, "secret": [redacted]'],
    [`{"a":"${keyId}","a":1}`, '{"a": 1}'],
  ])('hides the secret in %s', (text, redacted) => {
    expect(redactSecrets(text)).toBe(redacted);
  });

  it.each([
    '0a1b2c3d4e5f60718293a4b5c6d7e8f901234567',
    '3f2b7c1e-5a94-4d0b-9c67-1e8a2d4b6f70',
    'AGATCggaagAGCACacgtcTGAACtccagTCAC',
    '/refs/Homo_sapiens/GATK/GRCh38/Sequence/WholeGenomeFasta',
    's3://lab/runs/a@b/reads.fq.gz',
    'https://registry:5000/tool@sha256:ab12',
    'risk-assessment-of-the-northern-plots',
    '/data/RunA1/SampleB2/LaneC3/ReadD4/OutE5',
    'RunA1_SampleB2_LaneC3_ReadD4_OutE5',
    '/data/ChIPseq/H3K27ac/HeLaS3/RepA1/InputB2',
    'HeLa_H3K4me3_ChIPseq_Rep1_Lane2_RunA1',
    '/mnt/scRNA/RunA1/CtrlB2/LaneC3/ReadD4/hg38',
    '/work/3f/a1b2c3d4e5f60718293a4b5c6d7e8f/RunA1/SampleB2',
  ])('leaves %s', (text) => {
    expect(redactSecrets(text)).toBe(text);
  });
});
