import { setImmediate } from 'node:timers/promises';
import { DEFAULT_TUNING, ReadGate } from '@baler/pack';
import { expect, it } from 'vitest';
import { createLargeLab, numberedFiles } from '../../../../test/support/large-lab.ts';
import { testClock } from '../../../../test/support/test-clock.ts';
import { gateOfHasher } from './read-budget.ts';

/** When each read starts, in a time that passes only while all of them sleep. S3 answers at once. */
async function startsOf(gateOn, reads: number, throttled = (_read: number) => false) {
  let nowMs = 0;
  const sleepers: { untilMs: number; wake: () => void }[] = [];
  const sleep = (ms) => new Promise<void>((wake) => sleepers.push({ untilMs: nowMs + ms, wake }));
  const gate = gateOn({ nowMs: () => nowMs, sleep, random: () => 0 });
  const starts: number[] = [];
  const read = async () => throttled(starts.push(nowMs)) && gate.slowDown();
  for (let n = 0; n < reads; n += 1) gate.run(read);
  for (await setImmediate(); sleepers.length > 0; await setImmediate()) {
    const { untilMs, wake } = sleepers.shift();
    nowMs = untilMs;
    wake();
  }
  expect(starts).toHaveLength(reads);
  return starts;
}

const oneOf = (hashers: number, files: number) => (clock) => {
  const shard = Array(files).fill({ firstChunk: 0, endChunk: 1, tryStored: false });
  return gateOfHasher({ store: {}, clock, tuning: DEFAULT_TUNING, signal: undefined }, shard, hashers);
};
const inFirstSecond = (starts: number[]) => starts.filter((ms) => ms < 1000).length;

it.each([10, 100, 1000])('lets %i hashers start 5,000 reads in a second between them', async (hashers) => {
  expect(hashers * inFirstSecond(await startsOf(oneOf(hashers, 600), 600))).toBe(5000);
});

it("halves a hasher's rate at the first 503, and regains it", async () => {
  const starts = await startsOf(oneOf(100, 400), 400, (read) => read === 1);
  const gaps = starts.slice(1).map((ms, read) => ms - starts[read]);
  expect(Math.max(...gaps)).toBe(40);
  expect(inFirstSecond(starts)).toBeLessThan(35);
  expect(gaps.at(-1)).toBe(20);
});

it("fits a shard into a Lambda's time, however many hashers and 503s there are", async () => {
  const starts = await startsOf(oneOf(10_000, 1000), 1000, () => true);
  expect(starts.at(-1)).toBeLessThanOrEqual(600_000);
});

it('makes a lone reader wait for nothing', async () => {
  const starts = await startsOf(
    (clock) => new ReadGate({ store: {}, clock }, DEFAULT_TUNING.readConcurrency),
    6000,
  );
  expect(inFirstSecond(starts)).toBe(6000);
});

it.each([
  [1, 128],
  [100, 10],
  [1000, 8],
])('lets each of %i hashers have %i reads in flight', async (hashers, most) => {
  const gate = oneOf(hashers, 200)(testClock());
  let inFlight = 0;
  for (let n = 0; n < 200; n += 1) gate.run(() => new Promise(() => (inFlight += 1)));
  await setImmediate();
  expect(inFlight).toBe(most);
});

it.each([
  ['machine', 100, [2]],
  ['machine', 5, [1]],
  ['process', 100, []],
] as const)('in a %s of concurrency %i, paces ten shards by %j ms', async (where, concurrency, gaps) => {
  const lab = createLargeLab({ shard_files: 2, concurrency });
  lab.put(numberedFiles(20));
  const { sleep } = lab.clock;
  const sleeps = new Set<number>();
  lab.clock.sleep = (ms, signal) => {
    // The longer ones are the timers of leases and checkpoints.
    if (ms < 100) sleeps.add(ms);
    return sleep(ms, signal);
  };
  expect(await lab.complete(where)).toMatchObject({ status: 'created', entries: 20 });
  expect([...sleeps]).toEqual(gaps);
});
