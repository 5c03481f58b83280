import { expect, it } from 'vitest';
import { Turns } from './turns.ts';

it('keeps the order of one key past a failure and an abort, and holds up no other key', async () => {
  const turns = new Turns();
  const [live, stopped] = [new AbortController(), new AbortController()];
  const ran = [];
  let fail: (error: Error) => void;
  const take = (key, name, { signal }) => turns.take(key, signal, async () => ran.push(name));
  const first = turns.take(
    'a',
    live.signal,
    () =>
      new Promise((_, reject) => {
        fail = reject;
      }),
  );
  const [second, third] = [take('a', 'second', stopped), take('a', 'third', live)];

  stopped.abort(new Error('stopped'));
  await expect(second).rejects.toThrow('stopped');
  await take('b', 'other', live);
  expect(ran).toEqual(['other']);

  fail(new Error('failed'));
  await expect(first).rejects.toThrow('failed');
  await third;
  expect(ran).toEqual(['other', 'third']);
});
