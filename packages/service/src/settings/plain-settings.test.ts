import { parseJson } from '@baler/manifest';
import { expect, it } from 'vitest';
import { toPlainSettings } from './plain-settings.ts';

it.each([
  ['{"metadata": {"id": 9007199254740993}}', '9007199254740993 would become 9007199254740992'],
  ['{"watches": [{"defaults": {"metadata": {"volumes": [1.0]}}}]}', '1.0 would become 1.'],
])('refuses %s, which would be stored as another value', (text, message) => {
  expect(() => toPlainSettings(parseJson(text))).toThrow(message);
});

it('takes the numbers that survive, and any spelling outside the metadata', () => {
  expect(toPlainSettings(parseJson('{"depth": 2.0, "metadata": {"n": 7, "p": 1e-7, "s": "1.0"}}'))).toEqual({
    depth: 2,
    metadata: { n: 7, p: 1e-7, s: '1.0' },
  });
});
