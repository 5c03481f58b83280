import { expect, it } from 'vitest';
import { PATTERN_CASES } from '../../../../test/support/pattern-cases.ts';
import { compilePattern } from './event-pattern.ts';

it.each(PATTERN_CASES)('judges %s', (_what, pattern, event, matches) => {
  expect(compilePattern(pattern)(event)).toBe(matches);
});

const but = (operand: unknown) => ({ a: [{ 'anything-but': operand }] });

// These follow what others observed of EventBridge, so moto is not their judge.
it.each([
  [{ 'a.b': [1] }, { a: { b: 1 } }, true],
  [{ 'a.b': [1] }, { a: { b: 2 } }, false],
  [{ a: { b: [1] } }, { 'a.b': 1 }, true],
  [{ a: { b: [1] } }, { 'ab.b': 1 }, false],
  [{ 'a.b': [1] }, { 'a.b': 1 }, true],
  [{ 'a.b': { c: [1] } }, { a: { 'b.c': 1 } }, true],
  [{ a: { b: [1], c: [2] } }, { a: { b: 1 }, 'a.c': 2 }, true],
  [{ a: [1], 'a.b': [2] }, { a: 1, 'a.b': 2 }, true],
  [{ a: { b: [{ exists: false }] } }, { 'a.b': 1 }, false],
  [but({ prefix: ['x', 'y'] }), { a: 'yz' }, false],
  [but({ prefix: ['x', 'y'] }), { a: 'zy' }, true],
  [but({ suffix: ['x', 'y'] }), { a: 'zy' }, false],
  [but({ suffix: ['x', 'y'] }), { a: 'yz' }, true],
  [but({ wildcard: ['x', '*/tmp/*.log'] }), { a: 'r/tmp/1.log' }, false],
  [but({ wildcard: ['x', '*/tmp/*.log'] }), { a: 'r/out/1.log' }, true],
  [but({ wildcard: ['x', '*/tmp/*.log'] }), { a: 'xx' }, true],
  [but({ wildcard: 'ab*ba' }), { a: 'aba' }, true],
  [but({ prefix: ['x'] }), { b: 'z' }, false],
  [but(['x']), { b: 'z' }, false],
  [{ a: [{ wildcard: '*.json' }] }, { a: 'b.json' }, true],
  [{ a: [{ prefix: 'runs/' }] }, { a: 'Runs/1' }, false],
  [{ a: [{ exists: true }] }, { a: null }, true],
  [{ a: [{ exists: false }] }, { a: null }, false],
])('given %j and the event %j, says %s', (pattern, event, matches) => {
  expect(compilePattern(pattern)(event)).toBe(matches);
});

it.each([
  {},
  { a: 'bare' },
  { a: [] },
  { a: [{ wildcard: '**.json' }] },
  { a: [{ prefix: ['a'] }] },
  { a: [{ numeric: ['>', 0] }] },
  { a: [{ prefix: { 'equals-ignore-case': 'a' } }] },
  but({ prefix: [] }),
  but({ prefix: ['a', 1] }),
  but({ exists: true }),
  but([{ prefix: 'a' }]),
  { $or: [{ prefix: ['a'] }, { b: ['c'] }] },
])('refuses the pattern %j', (pattern) => {
  expect(() => compilePattern(pattern)).toThrow('cannot match');
});
