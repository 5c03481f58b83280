import { EMPTY_META } from '@baler/manifest';
import { describe, expect, it } from 'vitest';
import { refusalOf } from '../../../../test/support/refusal.ts';
import {
  CONFIG_KEY,
  checkMetadata,
  configWith,
  jsonObject,
  loadQc,
  registryWith,
} from '../../../../test/support/workflow-registry.ts';
import { MAX_SCHEMA_ENTRIES } from './checks.ts';
import { configuredWorkflow } from './configured-workflow.ts';
import { loadWorkflow, MAX_CONFIG_BYTES } from './load-workflow.ts';
import { MAX_SCHEMA_BYTES } from './schema.ts';

const ENTRIES = configWith('entries_schema: s');

async function* files(count) {
  for (let index = 0; index < count; index += 1)
    yield { logicalKey: `f${index}`, size: index, meta: EMPTY_META };
}

describe('a rejection', () => {
  it('reports the message, the name and every path in the metadata at once', async () => {
    const workflow = await loadQc(
      configWith('is_message_required: true', 'handle_pattern: ^lab/', 'metadata_schema: s'),
      `{"required": ["sample"], "additionalProperties": false,
        "properties": {"lanes": {"items": {"enum": [1, 2]}}, "id": {"anyOf": [{"type": "null"}, false]}}}`,
    );
    const metadata = jsonObject('{"lanes": [1, 9], "id": "x", "a\\nb": 0}');
    const { message } = await refusalOf(() => workflow.checkPackage({ name: 'runs/r1', metadata }));
    expect(message).toBe(
      'The workflow "qc" rejects this package. It requires a message. Give -m, or "commit_message". ' +
        'The name "runs/r1" does not match "^lab/". Set a "package_name" that does. ' +
        'The metadata does not fit the schema "s": the top level must have the key "sample"; ' +
        'the top level must not have the key "a\\nb"; "/lanes/1" must be one of [1,2], but is 9; ' +
        '"/id" must fit one of [{"type":"null"},false], but is "x". Correct the metadata.',
    );
  });

  it('names the files that break an entries schema, and counts the rest', async () => {
    const workflow = await loadQc(ENTRIES, '{"items": {"properties": {"size": {"maximum": 4}}}}');
    const { message } = await refusalOf(() => workflow.checkEntries(files(30)));
    expect(message).toContain('"/5/size" ("f5") must be <= 4, but is 5;');
    expect(message).toContain('; and 5 more.');
    expect((await refusalOf(() => workflow.checkEntries(files(5000)))).message).toContain(
      'at least 980 more',
    );
  });

  it('reports a missing file once, not once for each other file', async () => {
    const workflow = await loadQc(
      ENTRIES,
      '{"contains": {"properties": {"logical_key": {"const": "README"}}}}',
    );
    const { message } = await refusalOf(() => workflow.checkEntries(files(3)));
    expect(message).toMatch(/"s": the list of entries must contain an item that fits [^;]*README[^;]*$/);
  });

  it('gives the place of a YAML error, and the path of each config error', async () => {
    expect((await refusalOf(() => loadQc('version: "1"\n\tworkflows:'))).message).toContain(
      'line 2, column 1',
    );
    const { message } = await refusalOf(() => loadQc('version: 1\nworkflows:\n  qc: {nmae: x}\n'));
    expect(message).toMatch(
      /"\/version" must be .*"\/workflows\/qc" must not have the key "nmae".*in quotes/,
    );
  });
});

describe('workflow files', () => {
  it('are read as a Windows editor saves them', async () => {
    const saved = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const workflow = await loadQc(
      saved(configWith('metadata_schema: s')),
      saved('{\n"required": ["é"], // x\n}'),
    );
    const error = await refusalOf(() => workflow.checkPackage({ name: 'runs/r1' }));
    expect(error.message).toContain('must have the key "é"');
  });

  it('may end their lines with a lone CR', async () => {
    expect((await loadQc(configWith().replaceAll('\n', '\r'))).stamp.get('id')).toBe('qc');
  });

  it.each(['y', 'N', '1e3', 'E2', '.', '09'])('take %s as text, as PyYAML does', async (word) => {
    expect((await loadQc(configWith(`description: ${word}`))).stamp.get('id')).toBe('qc');
  });

  it('use the schema version that the URL names', async () => {
    const store = registryWith('');
    store.setVersioning('lab', 'enabled');
    const url = `s3://lab/s.json?versionId=${encodeURIComponent(store.put('lab', 's.json', 'true').versionId)}`;
    store.put('lab', 's.json', 'false');
    store.put('lab', CONFIG_KEY, ENTRIES.replace('s3://lab/s.json', url));
    const workflow = await loadWorkflow(store, 'lab', 'qc');
    await workflow.checkEntries(files(1));
    expect(workflow.stamp.get('schemas').get('s')).toBe(url);
  });

  it('are not taken for missing when they are denied', async () => {
    const store = registryWith(configWith());
    store.deny('lab');
    await expect(loadWorkflow(store, 'lab', undefined)).rejects.toMatchObject({ kind: 'access-denied' });
  });
});

describe('entries', () => {
  it('are not read when no schema needs them', async () => {
    const workflow = await loadQc(configWith());
    const entries = files(1);
    await workflow.checkEntries(entries);
    expect((await entries.next()).value.logicalKey).toBe('f0');
    expect(workflow.maxEntries).toBeUndefined();
  });

  it('show a schema their user_meta', async () => {
    const workflow = await loadQc(ENTRIES, '{"items": {"properties": {"meta": {"const": {"a": 1}}}}}');
    const entry = (meta) => [{ logicalKey: 'f', size: 1, meta: jsonObject(meta) }];
    await workflow.checkEntries(entry('{"user_meta": {"a": 1}}'));
    expect((await refusalOf(() => workflow.checkEntries(entry('{"a": 1}')))).code).toBe('WorkflowRejected');
  });

  it('are checked for uniqueness up to the limit, and refused past it', async () => {
    const workflow = await loadQc(ENTRIES, '{"uniqueItems": true}');
    expect(workflow.maxEntries).toBe(MAX_SCHEMA_ENTRIES);
    await workflow.checkEntries(files(MAX_SCHEMA_ENTRIES));
    expect((await refusalOf(() => workflow.checkEntries(files(Infinity)))).code).toBe('LimitExceeded');
  });
});

describe('the limits of a workflow', () => {
  const bomb = Array.from({ length: 12 }, (_, n) => `&a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  const mergeBomb = Array.from({ length: 12 }, (_, n) => `&a${n + 1} {<<: [${Array(9).fill(`*a${n}`)}]}`);

  it.each([
    ['a large config', `${configWith()}#${'x'.repeat(MAX_CONFIG_BYTES)}`, 'LimitExceeded'],
    ['a deep config', configWith(`catalog: ${'['.repeat(101)}${']'.repeat(101)}`), 'LimitExceeded'],
    ['a config deeper than the stack', configWith(`catalog: ${'['.repeat(20_000)}`), 'LimitExceeded'],
    ['aliases that multiply', configWith(`catalog: [&a0 [x], ${bomb}]`), 'LimitExceeded'],
    ['merges that multiply', configWith(`catalog: [&a0 {x: 1}, ${mergeBomb}]`), 'LimitExceeded'],
    ['a mapping that merges itself', configWith('catalog: &a {<<: *a}'), 'LimitExceeded'],
    ['an unknown tag', configWith('catalog: !!python/object:os.system x'), 'WorkflowRejected'],
  ])('refuse %s', async (_fault, config, code) => {
    expect((await refusalOf(() => loadQc(config))).code).toBe(code);
  });

  it.each([
    ['large', `{"title": "${'x'.repeat(MAX_SCHEMA_BYTES)}"}`],
    ['deep', `${'{"not":'.repeat(101)}true${'}'.repeat(101)}`],
  ])('refuse a %s schema', async (_fault, schema) => {
    expect((await refusalOf(() => checkMetadata(schema, '{}'))).code).toBe('LimitExceeded');
  });

  it.each(['handle_pattern: (a+)+$', 'metadata_schema: s'])(
    'stop a runaway pattern from %s',
    async (rule) => {
      const store = registryWith('', '{"additionalProperties": {"pattern": "(a+)+$"}}');
      const file = { ref: { bucket: 'lab', key: CONFIG_KEY }, bytes: Buffer.from(configWith(rule)) };
      const name = `runs/${'a'.repeat(80)}b`;
      const error = await refusalOf(async () => {
        const workflow = await configuredWorkflow(store, file, 'qc', 1000);
        workflow.checkPackage({ name, metadata: new Map([['name', name]]) });
      });
      expect(error.code).toBe('LimitExceeded');
      expect(error.message).toMatch(/^Applying .* took more than/);
    },
  );
});
