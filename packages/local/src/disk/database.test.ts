import { appendFile, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { Database } from './database.ts';

async function withDatabase(dir, use) {
  const db = await Database.open(dir);
  try {
    return use(db);
  } finally {
    db.close();
  }
}

const add = (dir, ...names) =>
  withDatabase(dir, (db) => db.commit(names.map((name) => db.chores.put(name, true))));
const namesIn = (dir) => withDatabase(dir, (db) => Array.from(db.chores.under(''), ([name]) => name));
const journalOf = (dir) => join(dir, 'baler-journal.jsonl');

it('has all of a commit or none, wherever a crash cuts the journal, and goes on from there', async () => {
  const dir = await temporaryDir();
  await add(dir, 'a');
  const first = (await stat(journalOf(dir))).size;
  await add(dir, 'b', '🧬\u2028');
  const whole = await readFile(journalOf(dir));
  for (let length = 0; length <= whole.length; length += 1) {
    await writeFile(journalOf(dir), whole.subarray(0, length));
    await add(dir, 'z');
    const kept = length === whole.length ? ['a', 'b', 'z', '🧬\u2028'] : length >= first ? ['a', 'z'] : ['z'];
    expect(await namesIn(dir)).toEqual(kept);
  }
});

it('keeps the journal in proportion to what it holds, also across restarts', async () => {
  const dir = await temporaryDir();
  const body = 'x'.repeat(1024 ** 2);
  await add(dir, 'a');
  for (let sentMs = 0; sentMs < 30; sentMs += 1) {
    await withDatabase(dir, (db) => db.commit([db.messages.put('q/1', { id: 'm', body, sentMs })]));
  }
  expect((await stat(journalOf(dir))).size).toBeLessThan(12 * body.length);
  expect(await withDatabase(dir, (db) => db.messages.get('q/1').sentMs)).toBe(29);
  expect(await namesIn(dir)).toEqual(['a']);
});

it('names a damaged line, and changes nothing', async () => {
  const dir = await temporaryDir();
  await add(dir, 'a');
  await appendFile(journalOf(dir), 'junk\n');
  const before = await readFile(journalOf(dir));
  await expect(namesIn(dir)).rejects.toThrow(/Line 3 of .* is damaged/);
  expect(await readFile(journalOf(dir))).toEqual(before);
});

it('keeps every body, and does not open, when the journal is gone', async () => {
  const dir = await temporaryDir();
  await add(dir, 'a');
  await writeFile(join(dir, 'baler-bodies', 'body'), 'bytes');
  await rm(journalOf(dir));
  await expect(namesIn(dir)).rejects.toThrow('Put it back');
  expect(await readFile(join(dir, 'baler-bodies', 'body'), 'utf8')).toBe('bytes');
});

it('refuses a later format', async () => {
  const dir = await temporaryDir();
  await writeFile(journalOf(dir), '{"format":3}\n');
  await expect(namesIn(dir)).rejects.toThrow('Use a newer Baler');
});
