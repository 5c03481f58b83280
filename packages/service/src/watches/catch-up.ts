import { inferPackageName } from '@baler/manifest';
import { folderUri } from '@baler/pack';
import { type Folder, listObjects } from '@baler/store';
import * as z from 'zod';
import { listJobs } from '../jobs/list-jobs.ts';
import { folderAt } from '../settings/prefix.ts';
import type { StackParts } from '../stack/running-stack.ts';
import type { Watch } from '../stack/stored-watches.ts';
import { recordActivity } from './record-activity.ts';
import { folderFinder } from './watched-files.ts';
import { folderId, readFolder } from './window.ts';

const JOBS_PER_PAGE = 100;
const request = z.object({ source_prefix: z.string() });

/**
 * A local stack of format 1 lost its queued events when it stopped. This makes up for them, by reopening each folder
 * that has had a file since the watch was added. The sweeper announces only those that have changed.
 */
export async function catchUp(
  stack: StackParts<'state' | 'engine' | 'clock' | 'log'>,
  watch: Watch,
): Promise<void> {
  // S3 gives times in whole seconds.
  const addedMs = watch.added_at === undefined ? 0 : Math.floor(Date.parse(watch.added_at) / 1000) * 1000;
  const root = folderAt(watch.prefix);
  const folderOf = folderFinder(watch);
  let previous: string | undefined;
  for await (const { key, modifiedMs } of listObjects(stack.engine, root)) {
    const folder = folderOf({ bucket: root.bucket, key });
    if (!folder || folder.prefix === previous || modifiedMs < addedMs) continue;
    previous = folder.prefix;
    const announced = (await readFolder(stack.state, folderId(watch, folder)))?.value.announced;
    const announceAgain =
      announced !== undefined && !watch.announce_only && !(await hasJobSince(stack, folder, announced.at_ms));
    // An upload that the restart cut short gets a whole quiet time in which to resume.
    const nowMs = stack.clock.nowMs();
    await recordActivity(stack.state, {
      watch,
      folder,
      files: 0,
      firstMs: nowMs,
      lastMs: nowMs,
      announceAgain,
    });
  }
}

async function hasJobSince(
  stack: StackParts<'state' | 'log'>,
  folder: Folder,
  sinceMs: number,
): Promise<boolean> {
  let cursor: string | undefined;
  do {
    const page = await listJobs(stack, {
      name: inferPackageName(folder.prefix),
      limit: JOBS_PER_PAGE,
      cursor,
    });
    for (const job of page.jobs) {
      if (Date.parse(job.created_at) < sinceMs) return false;
      if (request.safeParse(job.request).data?.source_prefix === folderUri(folder)) return true;
    }
    cursor = page.cursor;
  } while (cursor !== undefined);
  return false;
}
