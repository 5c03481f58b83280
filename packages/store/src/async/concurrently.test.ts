import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { forEachConcurrently } from './concurrently.ts';

it('keeps to its limit and does every item', async () => {
  const done = [];
  let running = 0;
  let most = 0;
  await forEachConcurrently([1, 2, 3, 4, 5, 6, 7], 3, async (item) => {
    most = Math.max(most, ++running);
    await setImmediate();
    running -= 1;
    done.push(item);
  });
  expect({ most, done }).toEqual({ most: 3, done: [1, 2, 3, 4, 5, 6, 7] });
});

it('throws the first failure only after the others have stopped', async () => {
  const stopped = [];
  const work = async (item: number, signal: AbortSignal) => {
    if (item === 3) throw new Error('first');
    await once(signal, 'abort');
    await setImmediate();
    stopped.push(item);
    throw new Error('later');
  };
  await expect(forEachConcurrently([1, 2, 3, 4], 3, work)).rejects.toThrow('first');
  expect(stopped).toEqual([1, 2]);
});
