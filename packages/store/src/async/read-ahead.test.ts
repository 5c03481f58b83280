import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { ReadAhead } from './read-ahead.ts';

async function* pages(asked: number[], failAt?: number) {
  for (let page = 1; ; page += 1) {
    asked.push(page);
    await setImmediate();
    if (page === failAt) throw new Error('cut');
    yield page;
  }
}

it('gives what came before a failure, in order, and then throws it', async () => {
  const seen = [];
  const reading = async () => {
    for await (const page of new ReadAhead(pages([], 4), 10)) seen.push(page);
  };
  await expect(reading()).rejects.toThrow('cut');
  expect(seen).toEqual([1, 2, 3]);
});

it('asks as far ahead as it may, and for nothing more once it is closed', async () => {
  const [idle, closed] = [[], []];
  new ReadAhead(pages(idle), 3);
  await new ReadAhead(pages(closed), 3).close();
  for (let turn = 0; turn < 10; turn += 1) await setImmediate();
  expect([idle, closed]).toEqual([[1, 2, 3], [1]]);
});
