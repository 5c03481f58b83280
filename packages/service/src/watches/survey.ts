import { createHash } from 'node:crypto';
import { listPages, type StoreContext } from '@baler/store';
import type { WatchSettings } from '../settings/watch.ts';
import { ignoreMissingBucket, noticeTest } from './watched-files.ts';
import type { Announcement, Window } from './window.ts';

/** Past this many pages a folder is judged by its events, so that a huge one cannot use up a sweep. */
const MAX_SURVEY_PAGES = 25;

/** A folder as S3 shows it now, leaving out what its watch ignores. */
export interface Survey {
  readonly files: number;
  /** Added or replaced since the last announcement. */
  readonly newFiles: number;
  readonly newestMs: number;
  /** Equal only if the folder is the same. */
  readonly fingerprint: string;
  readonly isEmpty: boolean;
}

export async function surveyFolder(
  context: StoreContext,
  watch: WatchSettings,
  window: Window,
  announced: Announcement | undefined,
): Promise<Survey> {
  const { bucket, prefix } = window;
  const isNoticed = noticeTest(watch);
  const digest = createHash('sha256');
  const seen = { pages: 0, files: 0, newer: 0, newestMs: 0, isCut: false };
  try {
    for await (const page of listPages(context, { bucket, prefix })) {
      for (const { key, etag, size, modifiedMs } of page.objects) {
        if (!isNoticed(key.slice(prefix.length))) continue;
        digest.update(JSON.stringify([key, etag, size, modifiedMs]));
        seen.files += 1;
        seen.newestMs = Math.max(seen.newestMs, modifiedMs);
        if (modifiedMs > (announced?.newest_ms ?? 0)) seen.newer += 1;
      }
      seen.pages += 1;
      seen.isCut = seen.pages === MAX_SURVEY_PAGES && page.cursor !== undefined;
      if (seen.isCut) break;
    }
  } catch (error) {
    ignoreMissingBucket(error);
  }
  const { files, newer, newestMs, isCut } = seen;
  if (isCut) digest.update(JSON.stringify([window.opened_ms, window.last_activity_ms, window.events]));
  // S3 dates a multipart upload from its start, so a new file need not look newer.
  const newFiles = isCut ? window.events : Math.max(newer, files - (announced?.files ?? 0));
  return { files, newFiles, newestMs, fingerprint: digest.digest('hex'), isEmpty: files === 0 && !isCut };
}
