import { collect } from '@baler/store';
import { expect, it } from 'vitest';
import { locationOfKind } from '../../../../test/support/location-of-kind.ts';
import { CRATE } from '../../../../test/support/sample-crate.ts';
import { workflowCrate } from '../../../../test/support/workflow-package.ts';
import { convertTests } from './convert-tests.ts';
import { showCrate, validateLocation } from './read-crate.ts';

const test_engine = { type: 'planemo', version: '>=0.70' };
const service = { type: 'Jenkins', url: 'https://ci.example.org', resource: 'job/qc/' };
const inline = {
  name: '../../inline',
  definition: { test_engine, payload: { content: 'LSBqb2I6\nIHt9', encoding: 'base64' } },
};
const filesWith = (test) => ({
  [CRATE]: workflowCrate(),
  'main.nf': 'workflow {}',
  'test/a 100%.yml': '[]',
  'test/test-metadata.json': `\ufeff${JSON.stringify({ tmpformat: 'ro/workflow/test-metadata/0.1', test })}`,
});
const pathsAt = (location) =>
  location.checkOut(async (checkout) =>
    (await collect<{ path: string }>(checkout.files(''))).map(({ path }) => path).sort(),
  );

it.each(['directory', 'folder', 'package'])('converts the suites of a %s, once', async (kind) => {
  const { lab, location } = await locationOfKind(
    kind,
    filesWith([
      { name: 'smoke', instance: [{ service }], definition: { test_engine, path: './a 100%.yml' } },
      inline,
      { name: 'empty', instance: [], definition: {} },
    ]),
  );
  expect((await convertTests(lab, location)).warnings).toMatchObject([
    { message: expect.stringContaining('"empty"') },
  ]);
  const suites = (await showCrate(location)).test_suites;
  expect(suites).toMatchObject([
    { name: 'smoke', definition: 'test/a%20100%25.yml', service: 'Jenkins' },
    { name: '../../inline', definition: expect.stringMatching(/^test\/definition-\w{12}\.yml$/) },
  ]);
  expect(String(await location.checkOut((checkout) => checkout.read(suites[1].definition, 100)))).toBe(
    '- job: {}',
  );
  expect(await validateLocation(location, { profile: 'workflow-testing-ro-crate' })).toMatchObject({
    findings: [{ rule: 'UnlistedFiles', message: expect.stringContaining('test-metadata.json') }],
  });
  expect((await convertTests(lab, location)).status).toBe('unchanged');
});

it.each([
  [{ definition: { test_engine, path: '../../outside.yml' } }, 'not a path inside the crate'],
  [{ definition: { test_engine, path: '/outside.yml' } }, 'not a path inside the crate'],
  [{ definition: { test_engine, path: 'gone.yml' } }, 'no file "test/gone.yml"'],
  [{ definition: { path: 'a 100%.yml' } }, 'needs a "test_engine"'],
  [{ definition: { test_engine, payload: { content: '- job', encoding: 'base64' } } }, 'not base64'],
  [{ definition: { test_engine, payload: { content: '', encoding: 'gzip' } } }, 'Use base64 or utf-8'],
  [{ instance: [{ service: { ...service, type: 'gitlab' } }] }, 'not a test service'],
  [{ instance: [{ service: { type: 'github' } }] }, '"/test/1/instance/0/service/url"'],
  [inline, 'appears twice'],
])('writes nothing when one suite is bad (%#)', async (suite, message) => {
  const files = filesWith([inline, suite]);
  const { lab, location } = await locationOfKind('folder', files);
  await expect(convertTests(lab, location)).rejects.toThrow(message);
  expect(await pathsAt(location)).toEqual(Object.keys(files).sort());
  expect((await showCrate(location)).test_suites).toBeUndefined();
});
