import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Log, quote } from '@baler/store';
import { claimDataDir } from '../disk/claim-data-dir.ts';
import { Database } from '../disk/database.ts';
import { isDiskFull } from '../http/refusal.ts';
import { CATCH_UP, migrateFormat1 } from '../migration/migrate-format-1.ts';

export interface DataDir {
  readonly db: Database;
  /** Format 1 lost its queued events at each stop. After a migration this runs `catchUp`, at each start until it ends. */
  catchUpIfOwed(catchUp: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

/** Opens `--data` for this process alone, in today's format. Without a path, the directory is a temporary one. */
export async function openDataDir(path: string | undefined, log: Log): Promise<DataDir> {
  const { dir, release } = path ? { dir: path, release: await claimDataDir(path) } : await temporaryDir();
  let opened: Database | undefined;
  const close = async (): Promise<void> => {
    opened?.close();
    await release();
  };
  try {
    const db = await Database.open(dir);
    opened = db;
    await migrateFormat1(dir, db, log);
    const catchUpIfOwed = async (catchUp: () => Promise<void>): Promise<void> => {
      if (!db.chores.get(CATCH_UP)) return;
      await catchUp();
      db.commit([db.chores.remove(CATCH_UP)]);
    };
    return { db, catchUpIfOwed, close };
  } catch (cause) {
    await close();
    if (!isDiskFull(cause)) throw cause;
    throw new Error(`Cannot start: the disk of ${quote(dir)} is full. Nothing is lost. Free some space.`, {
      cause,
    });
  }
}

async function temporaryDir(): Promise<{ dir: string; release: () => void }> {
  const dir = await mkdtemp(join(tmpdir(), 'baler-local-'));
  const release = (): void => {
    process.off('exit', release);
    rmSync(dir, { recursive: true, force: true });
  };
  // A second Ctrl-C ends the process without waiting for a stop.
  process.on('exit', release);
  return { dir, release };
}
