import { randomBytes } from 'node:crypto';
import { excerpt } from '@baler/store';
import type { Database } from '../disk/database.ts';
import type { Content, Version } from '../disk/rows.ts';
import type { Change } from '../disk/table.ts';
import { Refusal } from '../http/refusal.ts';
import { bucketOf, invalidArgument, type ObjectName } from './request.ts';

/*
 * A version's row is at `bucket/key`, a NUL, and its rank. No key holds a NUL, and a newer version has a lower rank,
 * so the table is in the order in which S3 lists versions. The rank is also the version's id, unless that is "null".
 */

export const NULL_VERSION = 'null';
const RANK = /^[\da-f]{32}$/;
const RANK_TIME_DIGITS = 12;

export type ObjectInDatabase = ObjectName & { readonly db: Database };

export interface Found extends Version {
  readonly rowKey: string;
}

export interface FoundObject extends Found {
  readonly content: Content;
}

export function historyPrefix({ bucket, key }: ObjectName): string {
  return `${bucket}/${key}\0`;
}

export function checkVersionId(id: string): void {
  if (id !== NULL_VERSION && !RANK.test(id)) throw invalidArgument('Invalid version id specified');
}

/** The version with this id, or else the latest. Either may be a delete marker. */
export function findVersion(object: ObjectInDatabase, id?: string): Found | undefined {
  const prefix = historyPrefix(object);
  if (id !== undefined) checkVersionId(id);
  const isRank = id !== undefined && id !== NULL_VERSION;
  for (const [rowKey, version] of object.db.versions.under(isRank ? prefix + id : prefix)) {
    if (id === undefined || version.id === id) return { ...version, rowKey };
  }
  return undefined;
}

/** Throws what S3 answers when there is nothing to read. */
export function findObject(object: ObjectInDatabase, id: string | undefined): FoundObject {
  const found = findVersion(object, id);
  if (found?.content) return { ...found, content: found.content };
  const marker = found && { 'x-amz-delete-marker': 'true', 'x-amz-version-id': found.id };
  if (id === undefined) throw noSuchKey(object, marker);
  if (marker) throw new Refusal(405, 'MethodNotAllowed', 'That version is a delete marker.', marker);
  throw new Refusal(404, 'NoSuchVersion', `The key ${excerpt(object.key)} has no version ${id}.`);
}

export function noSuchKey({ key }: ObjectName, headers?: Readonly<Record<string, string>>): Refusal {
  return new Refusal(404, 'NoSuchKey', `The key ${excerpt(key)} does not exist.`, headers);
}

/** The changes that give a key a new latest version. With no content, that is a delete marker. */
export function addVersion(
  object: ObjectInDatabase,
  content: Content | undefined,
  modifiedMs: number = wholeSecondsNow(),
): { version: Version; changes: Change[] } {
  const { versions } = object.db;
  const prefix = historyPrefix(object);
  const rank = nextRank(findVersion(object)?.rowKey.slice(prefix.length));
  const id = bucketOf(object).versioning === 'Enabled' ? rank : NULL_VERSION;
  const replaced = id === NULL_VERSION ? findVersion(object, id) : undefined;
  const version = { id, modifiedMs, content };
  const changes = [
    ...(replaced ? [versions.remove(replaced.rowKey)] : []),
    versions.put(prefix + rank, version),
  ];
  return { version, changes };
}

/** Counts down with the clock, and by one if the clock has not moved on. The random end keeps an id from reuse. */
function nextRank(latest = 'f'.repeat(RANK_TIME_DIGITS)): string {
  const byClock = 16 ** RANK_TIME_DIGITS - Date.now();
  const time = Math.min(byClock, Number.parseInt(latest.slice(0, RANK_TIME_DIGITS), 16) - 1);
  return time.toString(16).padStart(RANK_TIME_DIGITS, '0') + randomBytes(10).toString('hex');
}

/** S3 names no version in a bucket that was never versioned. */
export function shownVersionId(object: ObjectInDatabase, { id }: Version): string | undefined {
  return bucketOf(object).versioning && id;
}

export function quotedEtag({ etag }: Pick<Content, 'etag'>): string {
  return `"${etag}"`;
}

/** S3 keeps whole seconds. Objects of format 1 keep their milliseconds, by which watches know them. */
function wholeSecondsNow(): number {
  return Math.floor(Date.now() / 1000) * 1000;
}

export function isoTime(ms: number): string {
  return new Date(ms).toISOString();
}
