import { sourceRules } from '@baler/service';
import { objectCreatedEvent, omicsEvent } from './memory-stack.ts';

const [omics, crate] = sourceRules(['lab-data']).map(({ pattern }) => pattern);

function onField(choices: unknown[], detail: object) {
  return [{ detail: { field: choices } }, { source: 'test', 'detail-type': 'Test', detail }] as const;
}

/** What it shows, the pattern, the event, and whether they match. */
export const PATTERN_CASES = [
  ['a completed run', omics, omicsEvent(), true],
  ['a failed run', omics, omicsEvent({ status: 'FAILED' }), false],
  ['another letter case', omics, omicsEvent({ status: 'completed' }), false],
  ['a completed task', omics, omicsEvent({}, 'Task Status Change'), false],
  ['a run with no status', omics, omicsEvent({ status: undefined }), false],
  ['a crate', crate, objectCreatedEvent('run 1+2/50%/ro-crate-metadata.json'), true],
  ["a crate at a bucket's root", crate, objectCreatedEvent('ro-crate-metadata.json'), true],
  ['a longer name', crate, objectCreatedEvent('a/old-ro-crate-metadata.json'), false],
  ['a workbook', crate, objectCreatedEvent('a/ro-crate-metadata.xlsx'), true],
  ['an additional workbook', crate, objectCreatedEvent('additional-ro-crate-metadata.xlsx'), true],
  ["Excel's lock file", crate, objectCreatedEvent('a/~$ro-crate-metadata.xlsx'), false],
  ['a backup', crate, objectCreatedEvent('a/ro-crate-metadata.json.bak'), false],
  ['another bucket', crate, objectCreatedEvent('a/ro-crate-metadata.json', 'other'), false],
  ['a prefix', ...onField([{ prefix: 'a/' }], { field: 'a/b' }), true],
  ['a prefix in the middle', ...onField([{ prefix: 'a/' }], { field: 'b/a/' }), false],
  ['a member of a list', ...onField(['b'], { field: ['a', 'b'] }), true],
  ['a number as text', ...onField([5], { field: '5' }), false],
  ['a field that exists', ...onField([{ exists: true }], { field: 'a' }), true],
  ['a field that should exist', ...onField([{ exists: true }], { other: 'a' }), false],
  ['a field that is absent', ...onField([{ exists: false }], { other: 'a' }), true],
  ['an excluded value', ...onField([{ 'anything-but': ['a', 'b'] }], { field: 'b' }), false],
  ['a value that is not excluded', ...onField([{ 'anything-but': ['a', 'b'] }], { field: 'c' }), true],
  ['an excluded prefix', ...onField([{ 'anything-but': { prefix: '.q/' } }], { field: '.q/a' }), false],
  [
    'a prefix that is not excluded',
    ...onField([{ 'anything-but': { prefix: '.q/' } }], { field: 'a' }),
    true,
  ],
] as const;
