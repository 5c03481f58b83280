import type { Base } from './base.ts';
import { type PackageHandle, REVISIONS_IN_HEAD } from './head-record.ts';
import { isPointerOf, readPointer, secondsAfter } from './pointers.ts';

/** S3 refuses a clock that is over 15 minutes off, so two writers' clocks differ by at most twice that. */
const CLOCK_SKEW_SECONDS = 2 * 15 * 60;

/**
 * The top hash that an earlier attempt of this job committed, if one did. `retriedSinceMs` is when the job
 * began, and is given only if there may have been such an attempt.
 */
export async function ownRevision(
  pkg: PackageHandle,
  base: Base,
  jobId: string,
  retriedSinceMs: number | undefined,
): Promise<string | undefined> {
  const revisions = base.head?.value.revisions ?? [];
  const remembered = revisions.find(({ job }) => job === jobId);
  const oldest = revisions.at(-1);
  if (remembered || !oldest || revisions.length < REVISIONS_IN_HEAD || retriedSinceMs === undefined) {
    return remembered?.top_hash;
  }
  const earliest = Math.floor(retriedSinceMs / 1000) - CLOCK_SKEW_SECONDS;
  if (oldest.second <= earliest) return undefined;
  for await (const second of secondsAfter(pkg, earliest)) {
    if (second >= oldest.second) break;
    const pointer = await readPointer(pkg, second);
    if (isPointerOf(pointer, jobId)) return pointer?.topHash;
  }
  return undefined;
}
