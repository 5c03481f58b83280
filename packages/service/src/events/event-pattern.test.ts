import { expect, it } from 'vitest';
import { PATTERN_CASES } from '../../../../test/support/pattern-cases.ts';
import { compilePattern } from './event-pattern.ts';

it.each(PATTERN_CASES)('judges %s', (_what, pattern, event, matches) => {
  expect(compilePattern(pattern)(event)).toBe(matches);
});

it.each([
  {},
  { a: 'bare' },
  { a: [] },
  { a: [{ wildcard: '*.json' }] },
  { a: [{ numeric: ['>', 0] }] },
  { a: [{ prefix: { 'equals-ignore-case': 'a' } }] },
  { a: [{ 'anything-but': { wildcard: '*' } }] },
  { $or: [{ prefix: ['a'] }, { b: ['c'] }] },
])('refuses the pattern %j', (pattern) => {
  expect(() => compilePattern(pattern)).toThrow('cannot match');
});
