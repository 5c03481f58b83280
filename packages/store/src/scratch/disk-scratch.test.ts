import { readdir } from 'node:fs/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { temporaryDir } from '../../../../test/support/temporary-dir.ts';
import { collect } from '../async/streams.ts';
import { diskScratch, writeNameless } from './disk-scratch.ts';

function scratchIn(directory: string) {
  vi.stubEnv('TMPDIR', directory);
  const scratch = diskScratch();
  onTestFinished(() => {
    vi.unstubAllEnvs();
    return scratch.dispose();
  });
  return scratch;
}

it('holds its runs in no named file, so that a killed process leaves none', async () => {
  const directory = await temporaryDir();
  const scratch = scratchIn(directory);
  const reopen = await scratch.spill(['first', 'second']);
  expect(await readdir(directory)).toEqual([]);
  expect(await collect(reopen())).toEqual(['first', 'second']);
});

it('keeps runs apart that are written at once', async () => {
  const scratch = scratchIn(await temporaryDir());
  const runs = ['a', 'é', '🧬'].map((letter) => [0, 1, 70_000, 3].map((count) => letter.repeat(count)));
  const spilled = await Promise.all(runs.map((run) => scratch.spill(run)));
  expect(await Promise.all(spilled.map((reopen) => collect(reopen())))).toEqual(runs);
});

it('reports a temporary directory that is missing, and can still be disposed of', async () => {
  const scratch = scratchIn(`${await temporaryDir()}/missing`);
  await expect(scratch.spill(['row'])).rejects.toThrow(/missing.*ENOENT.*TMPDIR/);
  await expect(scratch.dispose()).resolves.toBeUndefined();
});

it('names the directory and TMPDIR when the disk is full', async () => {
  const directory = await temporaryDir();
  scratchIn(directory);
  const full = { write: () => Promise.reject(new Error('ENOSPC: no space left on device, write')) };
  const message = await writeNameless(full, 0, Buffer.from('x')).catch((error) => error.message);
  for (const part of [directory, 'no space left', 'TMPDIR']) expect(message).toContain(part);
});
