import { parseRequest } from '@baler/pack';
import { loadWorkflow } from '@baler/registry';
import { describe, expect, it } from 'vitest';
import { FIELDS } from '../packages/pack/src/request/fields.ts';
import { ERROR_CODES, WARNING_CODES } from '../packages/store/src/messages/errors.ts';
import { docPage, firstBlock } from './support/doc-pages.ts';
import { refusalOf } from './support/refusal.ts';
import { jsonObject, registryWith } from './support/workflow-registry.ts';

describe('the request reference', () => {
  it('names every field, error and warning', () => {
    const names = [...Object.keys(FIELDS), ...ERROR_CODES, ...WARNING_CODES];
    expect(
      names.filter((name) => !(docPage('requests') + docPage('errors')).includes(`\`${name}\``)),
    ).toEqual([]);
  });

  it('opens with a request that Baler takes without a warning', () => {
    expect(parseRequest(firstBlock('requests', 'json')).warnings).toEqual([]);
  });
});

describe('the workflow page', () => {
  it('shows the rejection that its own example gives', async () => {
    const store = registryWith(firstBlock('workflows', 'yaml'));
    store.createBucket('lab-data');
    store.put('lab-data', 'schemas/run.json', firstBlock('workflows', 'json'));
    const workflow = await loadWorkflow(store, 'lab', undefined);
    const metadata = jsonObject('{"sample": 7}');
    const error = await refusalOf(() => workflow.checkPackage({ name: 'runs/r1', metadata }));
    expect(error.message).toBe(firstBlock('workflows', 'text').replaceAll('\n', ' '));
  });
});
