import { readFileSync } from 'node:fs';
import { manifestJson, parseJson } from '@baler/manifest';
import { describe, expect, it } from 'vitest';
import { createLab } from './support/lab.ts';

const example = (path) => readFileSync(new URL(`../examples/${path}`, import.meta.url), 'utf8');
const PARTS = 'doi:feeb33ad3e4440682a4d#has_part';

function labWith(workflow, text) {
  const lab = createLab();
  const schema = `examples/${workflow}/schema.json`;
  const config = example(`${workflow}/config.yml`);
  lab.put({ '.quilt/workflows/config.yml': config, [schema]: example(`${workflow}/schema.json`) }, '');
  lab.put({ 'metadata.json': text });
  return { lab, request: { workflow, metadata_uri: 'metadata.json' } };
}

describe.each([
  {
    workflow: 'mrap',
    file: 'analysis.json',
    kept: '"value": "2.310"',
    fault: '#has_input" must be object or array',
    faults: [
      [(json) => delete json[PARTS], '#has_part'],
      [(json) => json[PARTS].pop(), '#has_part'],
      [(json) => Object.assign(json, { [PARTS]: { '@type': 'doi:other' } }), '#has_part/@type'],
    ],
  },
  {
    workflow: 'mocapgrip',
    file: 'modelMetadata.json',
    kept: '"bandWidth": 1.0',
    fault: '/percOcclusion" must be',
    faults: [
      [(json) => Object.assign(json, { datasets: {} }), 'datasets'],
      [(json) => delete json.models.analyses.gripByCup.variablesToUse.outcome, 'outcome'],
      [(json) => Object.assign(json.models.modelStructures, { additive: 'y ~ x' }), '/additive'],
    ],
  },
])('the $workflow example', ({ workflow, file, kept, fault, faults }) => {
  const good = example(`${workflow}/good/${file}`);

  it('keeps all of the good file, in its order', async () => {
    const { lab, request } = labWith(workflow, good);
    const { top_hash } = await lab.pack(request);
    const stored = lab.store.text(lab.bucket, `.quilt/packages/${top_hash}`);
    expect(JSON.stringify(lab.manifest(top_hash)[0].user_meta)).toBe(JSON.stringify(JSON.parse(good)));
    expect(stored).toContain(manifestJson(parseJson(good)));
    expect(stored).toContain(kept);
  });

  it('names the fault in a bad file', async () => {
    const changed = faults.map(([change, named]) => {
      const json = JSON.parse(good);
      change(json);
      return [JSON.stringify(json), named];
    });
    for (const [text, named] of [[example(`${workflow}/bad/${file}`), fault], ...changed]) {
      const { lab, request } = labWith(workflow, text);
      const { error } = await lab.fail(request);
      expect(error).toMatchObject({ code: 'WorkflowRejected', message: expect.stringContaining(named) });
    }
  });
});
