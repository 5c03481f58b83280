import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, quote } from '@baler/store';
import { isDiskFull } from './disk-full.ts';

const PID_FILE = 'baler.pid';

/**
 * Conditional writes are atomic only within one emulator, so two on one directory could lose a revision.
 * Returns the function that gives the directory up.
 */
export async function claimDataDir(dataDir: string): Promise<() => Promise<void>> {
  const path = join(dataDir, PID_FILE);
  const release = (): Promise<void> => rm(path, { force: true });
  const holder = Number(await readFile(path, 'utf8').catch(() => ''));
  if (isAnotherProcess(holder)) {
    throw new Error(
      `Cannot start: another "baler local" (process ${holder}) is using ${quote(dataDir)}. ` +
        `Stop it, or choose another --data. If that process is something else, delete ${quote(path)}.`,
    );
  }
  try {
    await mkdir(dataDir, { recursive: true });
    await release();
    await writeFile(path, `${process.pid}\n`, { flag: 'wx' });
  } catch (error) {
    if (isDiskFull(error)) throw error;
    throw new Error(`Cannot start: ${messageOf(error)}. Give --data a directory that you can write.`, {
      cause: error,
    });
  }
  return release;
}

/** A restarted container gives this process the id that its killed predecessor had. */
function isAnotherProcess(pid: number): boolean {
  if (!Number.isInteger(pid) || pid <= 0 || pid === process.pid) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error instanceof Error && 'code' in error && error.code === 'EPERM';
  }
}
