import { describe, expect, it } from 'vitest';
import { BAD_PATTERNS, PATTERN_VERDICTS, SCHEMA_VERDICTS } from '../../../../test/support/python-verdicts.ts';
import { refusalOf } from '../../../../test/support/refusal.ts';
import { checkMetadata } from '../../../../test/support/workflow-registry.ts';
import { compilePythonPattern } from './python-pattern.ts';

describe('a pattern', () => {
  it.each(PATTERN_VERDICTS)('means in %j what it does in Python', (pattern, found, notFound) => {
    const compiled = compilePythonPattern(pattern);
    expect([...found, ...notFound].filter((text) => compiled.test(text))).toEqual(found);
  });

  it.each([...BAD_PATTERNS, '(?i:a)b', '(?>a)', 'a++', '(a)?(?(1)b)', '\\N{DASH}'])(
    'such as %j is refused by name, not guessed at',
    async (pattern) => {
      const error = await refusalOf(() => checkMetadata(JSON.stringify({ pattern }), '{}'));
      expect(error.code).toBe('WorkflowRejected');
      expect(error.message).toContain(`The pattern ${JSON.stringify(pattern)} cannot be used`);
    },
  );
});

describe('a schema', () => {
  it('that names "__proto__" is refused, not half applied', async () => {
    const error = await refusalOf(() => checkMetadata('{"properties": {"__proto__": false}}', '{}'));
    expect(error.message).toContain('has a "__proto__" key');
  });

  it.each(SCHEMA_VERDICTS)('means in %s what it does in Python', async (schema, fitting, others) => {
    const check = (value) => checkMetadata(`{"properties": {"v": ${schema}}}`, `{"v": ${value}}`);
    for (const value of fitting) await check(value);
    for (const value of others) expect((await refusalOf(() => check(value))).message).toContain('"s": "/v');
  });
});
