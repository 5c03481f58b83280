import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Log } from '@baler/store';
import type { Database } from '../disk/database.ts';
import { STATE_BUCKET } from '../disk/rows.ts';
import type { Change } from '../disk/table.ts';
import { partKey } from '../s3/multipart.ts';
import { addVersion, historyPrefix } from '../s3/versions.ts';
import {
  DATA,
  META,
  namesIn,
  type Pair,
  pairsIn,
  readCreationMs,
  readObject,
  readPart,
  readUpload,
} from './read-format-1.ts';

export const CATCH_UP = 'catch-up';
const ROWS_ARE_READ = 'format-1-rows-are-read';
const NOTICE = 'This file keeps an older Baler, which cannot read this directory, from starting in it.\n';

export interface MigrationOptions {
  /** Whether the users' buckets become versioned. */
  readonly versioning: boolean;
  readonly log: Log;
}

/**
 * Turns a directory of format 1 into today's, without copying a body. Each step can be repeated, so a start that
 * follows an interruption goes on where that stopped.
 */
export function migrateFormat1(dataDir: string, db: Database, { versioning, log }: MigrationOptions): void {
  const [buckets, uploads, old] = [
    join(dataDir, 'buckets'),
    join(dataDir, '_multipart'),
    join(dataDir, 'format-1'),
  ];
  if (existsSync(join(buckets, STATE_BUCKET))) {
    mkdirSync(old, { recursive: true });
    if (existsSync(uploads)) renameSync(uploads, join(old, 'uploads'));
    renameSync(buckets, join(old, 'buckets'));
  }
  if (!existsSync(buckets)) writeFileSync(buckets, NOTICE);
  if (existsSync(join(old, 'buckets', STATE_BUCKET)) && !db.chores.get(ROWS_ARE_READ))
    db.commitInBulk(rowsOf(old, db, versioning));
  if (!db.chores.get(ROWS_ARE_READ)) return;
  if (existsSync(old)) moveBodies(old, db, log);
  db.commit([db.chores.remove(ROWS_ARE_READ)]);
}

function objectPairs(old: string, bucket: string): Pair[] {
  return pairsIn(join(old, 'buckets', bucket, 'objects'), bucket);
}

function partPairs(old: string, uploadId: string): Pair[] {
  return pairsIn(join(old, 'uploads', uploadId, 'parts'), uploadId);
}

/** Each object becomes a "null" version, as on S3 when versioning is turned on. Each change is made as it is given. */
function* rowsOf(old: string, db: Database, versioning: boolean): Generator<Change> {
  for (const bucket of namesIn(join(old, 'buckets'))) {
    const folder = join(old, 'buckets', bucket);
    if (!existsSync(join(folder, 'objects'))) continue;
    const createdMs = readCreationMs(folder) ?? Date.now();
    yield db.buckets.put(bucket, { createdMs });
    for (const pair of objectPairs(old, bucket)) {
      const object = readObject(pair);
      if (object)
        yield* addVersion({ db, bucket, key: object.key }, object.content, object.modifiedMs).changes;
    }
    if (versioning && bucket !== STATE_BUCKET)
      yield db.buckets.put(bucket, { createdMs, versioning: 'Enabled' });
  }
  for (const uploadId of namesIn(join(old, 'uploads'))) {
    const found = readUpload(join(old, 'uploads', uploadId));
    if (!found || !db.buckets.get(found.bucket)) continue;
    const rowKey = historyPrefix(found) + uploadId;
    yield db.uploads.put(rowKey, found.upload);
    for (const pair of partPairs(old, uploadId)) {
      const read = readPart(pair);
      if (read) yield db.parts.put(partKey({ rowKey }, read.partNumber), read.part);
    }
  }
  yield db.chores.put(CATCH_UP, true);
  yield db.chores.put(ROWS_ARE_READ, true);
}

/** What could not be read is kept aside, never deleted. */
function moveBodies(old: string, db: Database, log: Log): void {
  const pairs = [
    ...namesIn(join(old, 'buckets')).flatMap((bucket) => objectPairs(old, bucket)),
    ...namesIn(join(old, 'uploads')).flatMap((uploadId) => partPairs(old, uploadId)),
  ];
  for (const { path, file } of pairs.filter(({ file }) => db.bodies.isUsed(file))) {
    if (existsSync(path + DATA)) renameSync(path + DATA, db.bodies.pathOf(file));
    rmSync(path + META);
  }
  const left = readdirSync(old, { recursive: true, withFileTypes: true }).filter(
    (entry) => !entry.isDirectory() && !['.bucket.json', '.upload.json'].includes(entry.name),
  );
  if (left.length === 0) {
    rmSync(old, { recursive: true });
    return;
  }
  const folder = `${old}-unread`;
  renameSync(old, folder);
  log(
    'warn',
    'files that an earlier crash had damaged, or that hold no object that S3 could, were kept aside',
    {
      files: left.length,
      folder,
    },
  );
}
