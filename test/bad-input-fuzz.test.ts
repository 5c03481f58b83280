import { parseRequest, resolveTarget } from '@baler/pack';
import { keyFilter, PackagingError } from '@baler/store';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { damaged } from './support/damaged.ts';
import { checkMetadata, configWith, loadQc, registryWith } from './support/workflow-registry.ts';

async function expectOnlyRefusals(inputs, numRuns, action) {
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await action(input);
      outcomes.add('accepted');
    } catch (error) {
      if (!(error instanceof PackagingError)) throw error;
      outcomes.add('refused');
    }
  });
  await fc.assert(property, { seed: 1, numRuns });
  expect([...outcomes].sort()).toEqual(['accepted', 'refused']);
}

describe('damaged input is accepted or refused, and never crashes', () => {
  it('in a request', async () => {
    const body = JSON.stringify({
      source_prefix: 's3://lab/a%20b/c?versionId=1',
      metadata_uri: '../m.json',
      package_name: 'runs/r1',
      include: ['**/*.{a,b}', '[a-c]?/'],
    });
    const store = registryWith('');
    store.list = async () => ({ objects: [], folders: [], cursor: undefined });
    await expectOnlyRefusals(fc.oneof(damaged(body), fc.uint8Array()), 3000, async (input) => {
      const request = parseRequest(input);
      keyFilter(request.include, request.exclude)('a/b.a');
      await resolveTarget(request, store);
    });
  });

  it('in a workflow config', async () => {
    const config = configWith('handle_pattern: ^(?P<a>[\\w-]+)/\\d{,2}', 'catalog: [&a {b: 1}, {<<: *a}]');
    await expectOnlyRefusals(damaged(config), 200, async (input) => {
      (await loadQc(input)).checkPackage({ name: 'runs/r1' });
    });
  });

  it('in a schema', async () => {
    const keyword = fc.constantFrom(
      ...'type enum const items contains not anyOf if then required properties dependencies'.split(' '),
      ...'pattern patternProperties propertyNames multipleOf uniqueItems $id id __proto__'.split(' '),
    );
    const { schema } = fc.letrec((tie) => ({
      schema: fc.dictionary(keyword, tie('value'), { maxKeys: 2 }),
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(true, false, null, 0, 2, 'string', '(', [], ['a'], {}),
        tie('schema'),
        fc.array(tie('schema'), { maxLength: 2 }),
      ),
    }));
    await expectOnlyRefusals(schema, 200, (input) =>
      checkMetadata(JSON.stringify(input), '{"id": [1, "a"]}'),
    );
  });
});
