import { createHash } from 'node:crypto';
import { type Folder, type RecordFormat, randomToken, type Stored } from '@baler/store';
import * as z from 'zod';
import type { WatchSettings } from '../settings/watch.ts';
import type { Watch } from '../stack/stored-watches.ts';
import type { StateBucket } from '../state/state-bucket.ts';

/*
 * A window is the time from a folder's first new file to its announcement. In the state bucket:
 *
 *   windows/<id>.json           one record for each folder, changed only by compare-and-swap
 *   pending/<id>=<generation>   empty; written before a window opens, deleted after it has closed
 *   parked/<id>=<generation>    empty; shows users a window that waits for its sentinel, unswept
 *
 * The sweeper finds windows by the pending markers alone. A generation never opens twice, so a marker is
 * safe to delete once its record has closed that generation or passed it.
 */

export const RECORD_PREFIX = 'windows/';
export const PENDING_PREFIX = 'pending/';
export const PARKED_PREFIX = 'parked/';

const window = z.object({
  watch_id: z.string(),
  bucket: z.string(),
  prefix: z.string(),
  opened_ms: z.number(),
  last_activity_ms: z.number(),
  /** Duplicates inflate it, so it only says when the files are worth counting. */
  events: z.number(),
  parked: z.boolean().optional(),
  /** The announcement is being kept back, to see whether files come without it. */
  hold: z
    .object({ until_ms: z.number(), activity_ms: z.number(), period_ms: z.number(), fingerprint: z.string() })
    .optional(),
});

const announcement = z.object({
  at_ms: z.number(),
  fingerprint: z.string(),
  files: z.number(),
  newest_ms: z.number(),
  /** Announcements in a row that were soon followed by a change, and the longest time between two of them. */
  echoes: z.number(),
  period_ms: z.number(),
});

const folderRecord = z.object({
  generation: z.int().positive(),
  /** Gives every write a new ETag, so that a sweeper cannot close a window over an event that it has not seen. */
  nonce: z.string(),
  window: window.optional(),
  announced: announcement.optional(),
});

export type Window = z.infer<typeof window>;
export type Announcement = z.infer<typeof announcement>;
export type FolderRecord = z.infer<typeof folderRecord>;
export type StoredFolder = Stored<FolderRecord>;

const FOLDER_FORMAT: RecordFormat<FolderRecord> = {
  what: 'record of a watched folder',
  version: 1,
  maxBytes: 16 * 1024,
  schema: folderRecord,
  remedy: 'Delete it, then package the folder with "baler send".',
};

export function folderId(watch: Watch, { bucket, prefix }: Folder): string {
  return createHash('sha256').update(`${watch.id}/${bucket}/${prefix}`).digest('hex').slice(0, 32);
}

export function pendingKey(id: string, generation: number): string {
  return `${PENDING_PREFIX}${id}=${generation}`;
}

export function parkedKey(id: string, generation: number): string {
  return `${PARKED_PREFIX}${id}=${generation}`;
}

export function parseFolderMarker(
  prefix: string,
  key: string,
): { id: string; generation: number } | undefined {
  const [, id, generation] = /^([0-9a-f]{32})=([1-9]\d*)$/.exec(key.slice(prefix.length)) ?? [];
  return id === undefined ? undefined : { id, generation: Number(generation) };
}

export function folderKey(id: string): string {
  return `${RECORD_PREFIX}${id}.json`;
}

export function readFolder(state: StateBucket, id: string): Promise<StoredFolder | undefined> {
  return state.read(folderKey(id), FOLDER_FORMAT);
}

/** False if the record is no longer `previous`. The write may have been made all the same. */
export async function saveFolder(
  state: StateBucket,
  id: string,
  previous: StoredFolder | undefined,
  record: Omit<FolderRecord, 'nonce'>,
): Promise<boolean> {
  const next = { ...record, nonce: randomToken(state.clock) };
  return (await state.swap(folderKey(id), FOLDER_FORMAT, previous, next)) !== undefined;
}

export function quietAtMs(watch: WatchSettings, window: Window): number {
  return window.last_activity_ms + watch.quiet_seconds * 1000;
}

/** When the window is due if no more files come, as far as its record can tell. */
export function dueAtMs(watch: WatchSettings, window: Window): number {
  const { hold, events, opened_ms, last_activity_ms } = window;
  if (hold && last_activity_ms <= hold.activity_ms) return hold.until_ms;
  if (watch.max_files !== undefined && events >= watch.max_files) return opened_ms;
  const longestMs = (watch.max_wait_seconds ?? Number.POSITIVE_INFINITY) * 1000;
  return Math.min(quietAtMs(watch, window), opened_ms + longestMs);
}
