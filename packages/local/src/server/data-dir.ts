import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { quote } from '@baler/store';
import { claimDataDir } from '../disk/claim-data-dir.ts';
import { Database } from '../disk/database.ts';
import { isDiskFull } from '../disk/disk-full.ts';
import { CATCH_UP, type MigrationOptions, migrateFormat1 } from '../migration/migrate-format-1.ts';

export interface DataDir {
  readonly db: Database;
  /** Format 1 lost its queued events at each stop. This runs `catchUp` if the directory has just been migrated. */
  afterMigration(catchUp: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

/** Opens `--data` for this process alone, in today's format. Without a path, the directory is a temporary one. */
export async function openDataDir(path: string | undefined, options: MigrationOptions): Promise<DataDir> {
  try {
    return await (path
      ? openClaimed(path, await claimDataDir(path), options)
      : openClaimed(...(await temporaryDir()), options));
  } catch (cause) {
    if (!isDiskFull(cause)) throw cause;
    throw new Error(
      `Cannot start: the disk of ${quote(path || tmpdir())} is full. Nothing is lost. Free some space.`,
      { cause },
    );
  }
}

async function openClaimed(dir: string, release: () => unknown, options: MigrationOptions): Promise<DataDir> {
  let opened: Database | undefined;
  const close = async (): Promise<void> => {
    opened?.close();
    await release();
  };
  try {
    const db = await Database.open(dir);
    opened = db;
    migrateFormat1(dir, db, options);
    const afterMigration = async (catchUp: () => Promise<void>): Promise<void> => {
      if (!db.chores.get(CATCH_UP)) return;
      await catchUp();
      db.commit([db.chores.remove(CATCH_UP)]);
    };
    return { db, afterMigration, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function temporaryDir(): Promise<[dir: string, release: () => void]> {
  const dir = await mkdtemp(join(tmpdir(), 'baler-local-'));
  const release = (): void => {
    process.off('exit', release);
    rmSync(dir, { recursive: true, force: true });
  };
  // A second Ctrl-C ends the process without waiting for a stop.
  process.on('exit', release);
  return [dir, release];
}
