import fc from 'fast-check';
import { expect, it } from 'vitest';
import { memoryScratch } from '../../../../test/support/memory-scratch.ts';
import { diskScratch } from './disk-scratch.ts';
import { ExternalSort } from './external-sort.ts';

const compare = (a: string, b: string) => (a < b ? -1 : Number(a > b));

it('sorts like an array, twice over, for any run size', async () => {
  const rows = fc.array(fc.string({ unit: 'binary' }), { maxLength: 300, size: 'max' });
  const property = fc.asyncProperty(rows, fc.integer({ min: 1, max: 40 }), async (input, runRows) => {
    const scratch = diskScratch();
    try {
      const sorted = new ExternalSort(compare, scratch, runRows);
      await Promise.all([sorted.add(input.slice(0, 50)), sorted.add(input.slice(50))]);
      for (const _pass of [1, 2]) {
        const output = [];
        for await (const row of sorted) output.push(row);
        expect(output).toEqual(input.toSorted(compare));
      }
    } finally {
      await scratch.dispose();
    }
  });
  await fc.assert(property, {
    seed: 7,
    numRuns: 25,
    examples: [[Array.from({ length: 200 }, (_, n) => `${n}`), 1]],
  });
});

it('holds one run at a time, however many callers add rows', async () => {
  const scratch = memoryScratch();
  let unwritten = 0;
  let mostUnwritten = 0;
  function* rows(caller: number) {
    for (let row = 0; row < 20; row += 1) {
      unwritten += 1;
      mostUnwritten = Math.max(mostUnwritten, unwritten);
      yield `${caller}.${row}`;
    }
  }
  const spill: typeof scratch.spill = (blocks) =>
    scratch.spill(blocks).finally(() => {
      unwritten -= 10;
    });
  const sorted = new ExternalSort(compare, { ...scratch, spill }, 10);
  await Promise.all([0, 1, 2, 3].map((caller) => sorted.add(rows(caller))));
  expect(unwritten).toBe(0);
  expect(mostUnwritten).toBeLessThanOrEqual(10 + 4);
});

it('keeps runs and blocks small when rows are heavy', async () => {
  const runs: number[][] = [];
  const scratch = memoryScratch();
  async function* measured(blocks) {
    const sizes = [];
    runs.push(sizes);
    for await (const block of blocks) {
      sizes.push(block.length);
      yield block;
    }
  }
  const spill = (blocks) => scratch.spill(measured(blocks));
  const sorted = new ExternalSort((a, b) => a.n - b.n, { ...scratch, spill }, 25_000);
  const meta = ['m'.repeat(1024 ** 2)];
  await sorted.add(Array.from({ length: 20 }, (_, n) => ({ n: 19 - n, meta })));
  const order = [];
  for await (const { n } of sorted) order.push(n);
  expect(order).toEqual([...Array(20).keys()]);
  expect(runs.map((sizes) => sizes.length)).toEqual([16, 4]);
});
