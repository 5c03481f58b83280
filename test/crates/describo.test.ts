import { applyProfile, layoutsOf, parseProfile } from '@baler/exchange';
import { parseRequest } from '@baler/pack';
import { readCrate, renderPreview } from '@baler/ro-crate';
import { changeSource } from '@baler/service';
import { describe, expect, it } from 'vitest';
import { createLab } from '../support/lab.ts';
import { createMemoryStack, objectCreatedEvent } from '../support/memory-stack.ts';
import { CRATE, crateText } from '../support/sample-crate.ts';

const link = (id) => ({ '@id': id });
const read = (json) => parseProfile(Buffer.from(JSON.stringify(json)), 'profile.json');
const withInput = (input) => ({ classes: { Dataset: { inputs: [{ name: 'x', ...input }] } } });
const OTHERS = [
  { '@id': '#p', '@type': 'Person' },
  { '@id': '#o', '@type': 'Organization' },
  { '@id': '#g', '@type': 'GeoShape' },
];
const faults = (profile, root, others = OTHERS) =>
  applyProfile(readCrate(crateText([], root, others)), read(profile)).findings.map(
    ({ rule, entity, message }) => `${rule} ${entity} ${message}`,
  );

it.each([
  [{ type: 'Text', required: 'True' }, 'a', ' ', 'D1 ./ "x" is missing'],
  [{ type: 'Text', multiple: 'false' }, ['a'], ['a', 'b'], 'D2 ./ "x" has 2 values'],
  [{ type: 'Text' }, { '@value': 'a' }, link('#p'), 'Give text.'],
  [{ type: 'Text', minLength: 2 }, 'ab', '🧬', 'at least 2 characters'],
  [{ type: 'TextArea', maxLength: '2' }, '🧬🧬', 'abc', 'at most 2 characters'],
  [{ type: 'Text', regex: '^S\\d' }, 'S1x', 's1', 'text that matches'],
  [
    { type: 'Text', dateFormat: ['YYYY', 'DD.MM.YYYY'] },
    '29.02.2024',
    '29.02.2025',
    '"YYYY" or "DD.MM.YYYY"',
  ],
  [{ type: 'Number', minValue: 0 }, '0', -0.5, 'at least 0'],
  [{ type: 'Number', maxValue: 9 }, 9, 10, 'at most 9'],
  [{ type: 'Number', numberType: ['Int', 'Long'] }, 2, 2.5, 'a whole number'],
  [{ type: 'Float' }, 2.5, '2,5', 'Give a number.'],
  [{ type: 'Boolean' }, false, 'no', 'true or false'],
  [{ type: 'Date' }, '2026-03-02', '02/03/2026', 'ISO 8601 date'],
  [{ type: 'DateTime' }, '2026-03-02T10:00:00.000Z', '2026-03-02', 'date and time'],
  [{ type: 'Time' }, '23:59:01', '25:00', 'a time'],
  [{ type: 'URL' }, link('https://example.org'), 'example.org', 'a URL'],
  [{ type: 'Select', values: ['a', 'b'] }, 'b', 'B', 'one of "a", "b"'],
  [{ type: 'MultiSelect', multiple: false, values: ['a', 'b'] }, ['a', 'b'], ['a', 'c'], 'is "c"'],
  [{ type: 'SelectObject', values: [link('#p')] }, link('#p'), link('#o'), 'Give "#p"'],
  [{ type: 'Value', value: 'item' }, 'item', 'other', 'Give "item"'],
  [{ type: 'Geo' }, link('#g'), link('#p'), 'GeoShape'],
  [{ type: 'ANY' }, link('#o'), '#o', 'a link to an entity'],
  [{ type: ['Person', 'Number'] }, [link('#p'), 1], link('#o'), 'typed Person, or a number'],
  [{ type: 'Person' }, link('#p'), link('#gone'), 'not in the crate'],
])('enforces %j', (input, good, bad, message) => {
  expect(faults(withInput(input), { x: good })).toEqual([]);
  expect(faults(withInput(input), { x: bad })).toEqual([expect.stringContaining(message)]);
});

it('inherits inputs, lets a child replace one, and takes a child for its ancestor', () => {
  const required = (name) => ({ name, type: 'Text', required: true });
  const classes = {
    Dataset: { inputs: [{ name: 'about', type: 'Sample' }] },
    Sample: { inputs: [required('code'), required('site')] },
    Core: { definition: 'override', subClassOf: ['Sample'], inputs: [{ name: 'site', type: 'Text' }] },
    Loop: { subClassOf: ['Pool'], inputs: [required('a')] },
    Pool: { subClassOf: ['Loop'] },
  };
  const others = [
    { '@id': '#c', '@type': 'Core', stray: 1 },
    { '@id': '#l', '@type': 'Pool' },
  ];
  expect(faults({ classes }, { about: link('#c') }, others)).toEqual([
    expect.stringMatching(/^D1 #c "code"/),
    expect.stringMatching(/^D1 #l "a"/),
    expect.stringMatching(/^D4 #c .*"stray"/),
  ]);
});

it('reads the older format, and reports on the item that the root is closest to', () => {
  const kind = (value) => ({ property: 'kind', '@type': 'Value', value, required: true });
  const profile = {
    items: {
      Collection: { inputs: [kind('collection'), { property: 'size', '@type': 'Text', required: true }] },
      Item: { inputs: [kind('item'), { property: 'author', '@type': 'Speaker' }] },
    },
    typeDefinitions: {
      Speaker: { metadata: { mapToType: 'Person' } },
      Lab: { inputs: [{ property: 'site', '@type': 'Select', options: ['north'] }] },
    },
    mappings: { 'Place, Organization': 'Lab' },
    dataPacks: ['https://packs.invalid/languages.json'],
  };
  expect(faults(profile, { kind: 'item', author: link('#p') })).toEqual([]);
  expect(faults(profile, { kind: 'item', author: link('#o') })).toEqual([
    expect.stringContaining('typed Person'),
  ]);
  const lab = { '@id': '#lab', '@type': ['Organization', 'Place'], site: 'south' };
  expect(faults(profile, { kind: 'item' }, [lab])).toEqual([expect.stringContaining('Give "north"')]);
});

it.each([
  [{}, 'neither "classes" nor "items"'],
  [withInput({}), '"/classes/Dataset/inputs/0": needs a "type"'],
  [withInput({ type: 'Text', regex: '(' }), 'inputs/0/regex": is not a JavaScript'],
  [withInput({ type: 'Text', required: 'yes' }), 'must be true or false'],
  [withInput({ type: 'Text', min_length: 2 }), 'must be spelled "minLength"'],
  [{ classes: { Core: { subclassOf: ['Sample'] } } }, 'must be spelled "subClassOf"'],
  [withInput({ type: 'Select' }), 'needs its "values"'],
  [JSON.parse(`${'['.repeat(40)}${']'.repeat(40)}`), '32'],
  [{ classes: {}, note: 'x'.repeat(5 * 2 ** 20) }, 'larger than 4 MiB'],
])('refuses a bad profile (%#)', (profile, message) => {
  expect(() => read(profile)).toThrow(message);
});

it('stops a pattern that backtracks without end', () => {
  const crate = readCrate(crateText([], { x: `${'a'.repeat(60)}!` }));
  const profile = read(withInput({ type: 'Text', regex: '^(a+)+$' }));
  expect(() => applyProfile(crate, profile, 50)).toThrow(/took more than.*Simplify the profile/);
});

it('groups and orders the preview', () => {
  const input = (name, group) => ({ id: `https://example.org/${name}`, name, type: 'Text', group });
  const profile = read({
    classes: {
      Dataset: { inputs: [input('a', 'late'), input('b', 'Late'), input('c'), input('d', 'late')] },
    },
    layouts: [
      {
        appliesTo: ['Dataset'],
        late: { label: '<Late>', order: 2 },
        early: { label: 'Early', order: 1, properties: ['d', 'https://example.org/c'] },
      },
    ],
  });
  const crate = readCrate(crateText([], { e: '1', d: '1', c: '1', b: '1', a: '1' }));
  const page = renderPreview(crate, { layouts: layoutsOf(profile) });
  const headings = Array.from(page.matchAll(/(?:"group">|<dt>)([^<]+)/g), ([, text]) => text);
  expect(headings.slice(0, 7).join(' ')).toMatch(/^Early D C &\S+;Late&\S+; A B Other$/);
});

describe('a profile as a gate', () => {
  const profile = 's3://lab-data/profile.json';
  function labWith(root, lab = createLab()) {
    const inputs = [{ name: 'accessCode', type: 'Number', required: true }];
    lab.put({ 'profile.json': JSON.stringify({ classes: { Dataset: { inputs } } }) }, '');
    lab.put({ [CRATE]: crateText([], root) });
    return lab;
  }

  it('lets a fitting crate through', async () => {
    expect(await labWith({ accessCode: 1 }).pack({ crate: { profile } })).toMatchObject({ warnings: [] });
  });

  it('rejects by default without showing a secret, or warns if told to', async () => {
    const lab = labWith({ accessCode: 'https://me:hunter2@example.org' });
    const { error } = await lab.fail({ crate: { profile } });
    expect(error).toMatchObject({ code: 'CrateRejected', message: expect.stringContaining('D3 at "./"') });
    expect(error.message).not.toContain('hunter2');
    expect(lab.latest()).toBeUndefined();
    expect((await lab.pack({ crate: { profile, validate: 'warn' } })).warnings[0].code).toBe(
      'CrateIncomplete',
    );
  });

  it("rejects what arrives when it is the crate source's default", async () => {
    const lab = createMemoryStack();
    labWith({}, lab);
    await changeSource(lab.stack, 'ro-crate', { defaults: { crate: { summary: true, profile } } });
    const job = await lab.deliver(objectCreatedEvent(`runs/r1/${CRATE}`));
    expect(job).toMatchObject({ status: 'failed', error: { message: expect.stringContaining('D1 at') } });
  });

  it('fails the job if the profile is missing, even under warn', async () => {
    const { error } = await labWith({}).fail({ crate: { profile: `${profile}x`, validate: 'warn' } });
    expect(error.message).toContain('does not exist');
  });

  it.each([{ profile: 'https://profiles.invalid/p.json' }, { profile, validate: 'off' }])(
    'refuses %j',
    (crate) => {
      expect(() => parseRequest(JSON.stringify({ source_prefix: 's3://lab/a/', crate }))).toThrow(
        '"crate.profile"',
      );
    },
  );
});
