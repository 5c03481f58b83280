import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { findProgram } from '../../../../test/support/programs.ts';
import { BAD_PATTERNS, PATTERN_VERDICTS, SCHEMA_VERDICTS } from '../../../../test/support/python-verdicts.ts';

/** Evaluates an expression for each `row`, on the Python that runs quilt3. */
function python(expression, rows, definitions = '') {
  const script = `import json, jsonschema, re, sys\n${definitions}\nprint(json.dumps([${expression} for row in json.load(sys.stdin)]))`;
  const options = { input: JSON.stringify(rows), env: { ...process.env, PYTHONUTF8: '1' } };
  return JSON.parse(execFileSync(findProgram('python3'), ['-W', 'ignore', '-c', script], options));
}

describe('the verdicts that the workflow tests expect are those of Python', () => {
  it('for patterns', () => {
    const found = python('[text for text in row[1] + row[2] if re.search(row[0], text)]', PATTERN_VERDICTS);
    expect(found).toEqual(PATTERN_VERDICTS.map((row) => row[1]));
  });

  it('for bad patterns', () => {
    const refuses = 'def refuses(p):\n try: re.compile(p)\n except re.error: return p';
    expect(python('refuses(row)', BAD_PATTERNS, refuses)).toEqual(BAD_PATTERNS);
  });

  it('for schemas', () => {
    const fits = 'jsonschema.Draft7Validator(json.loads(row[0])).is_valid(json.loads(value))';
    const fitting = python(`[value for value in row[1] + row[2] if ${fits}]`, SCHEMA_VERDICTS);
    expect(fitting).toEqual(SCHEMA_VERDICTS.map((row) => row[1]));
  });
});
