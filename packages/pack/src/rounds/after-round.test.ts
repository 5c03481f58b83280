import { PackagingError, StoreError } from '@baler/store';
import { expect, it } from 'vitest';
import { afterRound, SpoiledRound } from './after-round.ts';

const TARGET = { folder: { bucket: 'lab', prefix: 'r/' }, registry: 'lab', name: 'runs/r' };
const changed = { error: new StoreError('changed', 'lab', 'It was overwritten.') };
const spoiled = { error: new SpoiledRound('A file is lost.') };
const refused = { error: new PackagingError('EmptyFolder', 'It is empty.') };
const outage = { error: new StoreError('unavailable', 'lab', 'It is down.') };
const again = (round, changes) => ({ kind: 'again', count: { round, changes } });
const exhausted = (message) => ({ kind: 'exhausted', error: { message: expect.stringContaining(message) } });

it.each([
  ['a conflict', 1, 0, 'conflict', again(2, 0)],
  ['a changed file', 3, 1, changed, again(4, 2)],
  ['lost work', 1, 0, spoiled, again(2, 1)],
  ['a conflict after four changes', 5, 4, 'conflict', again(6, 4)],
  [
    'a fifth change',
    5,
    4,
    changed,
    exhausted('5 listings. The folder changed during the last. It was overwritten.'),
  ],
  ['a fifth loss', 5, 4, spoiled, exhausted('Nothing came of 5 listings. A file is lost.')],
  ['a fiftieth conflict', 50, 0, 'conflict', exhausted('Other jobs kept revising runs/r')],
  ['a refusal', 1, 0, refused, { kind: 'throw', ...refused }],
  ['an outage', 1, 0, outage, { kind: 'throw', ...outage }],
])('decides what follows %s', (_case, round, changes, setback, decision) => {
  expect(afterRound(TARGET, { round, changes }, undefined, setback)).toMatchObject(decision);
});

it('reports a committed revision after any setback but one that may pass', () => {
  const after = (setback) => afterRound(TARGET, { round: 50, changes: 4 }, 'abc', setback);
  for (const setback of ['conflict', changed, spoiled, refused])
    expect(after(setback)).toEqual({ kind: 'report', topHash: 'abc' });
  expect(after(outage)).toEqual({ kind: 'throw', ...outage });
});
