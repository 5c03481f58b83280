import { formatCount, type Notifier, PackagingError, quote } from '@baler/store';
import { type JobView, viewOf } from '../jobs/job-view.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { type Marker, parseMarker, UNREPORTED_PREFIX } from '../state/job-index.ts';
import { readJob } from '../state/job-record.ts';

/** An empty object, whose time is that of the last notice. */
const LAST_NOTICE_KEY = 'sweeper/last-notice';
/** The first failure is told at once. Those that follow gather for this long. */
const NOTICE_GAP_MS = 15 * 60_000;
const MAX_JOBS_DESCRIBED = 10;
const MAX_JOBS_COUNTED = 20_000;
const MAX_CAUSE_CHARS = 1500;

/** Tells of the jobs that have failed since the last notice. A crash can repeat a notice, and cannot lose one. */
export async function reportFailures(
  { state, clock, name }: StackParts<'state' | 'clock'> & { readonly name: string },
  notify: Notifier,
  signal?: AbortSignal,
): Promise<void> {
  const last = await state.head(LAST_NOTICE_KEY);
  if (last && clock.nowMs() - last.modifiedMs < NOTICE_GAP_MS) return;
  const markers: Marker[] = [];
  const described: string[] = [];
  let others = 0;
  for await (const { key } of state.list(UNREPORTED_PREFIX, signal)) {
    const marker = parseMarker(UNREPORTED_PREFIX, key);
    if (!marker) continue;
    if (described.length === MAX_JOBS_DESCRIBED) others += 1;
    else {
      // One damaged record must not keep the others from being told.
      const job = await readJob(state, marker.jobId, signal).catch((error: unknown) => {
        if (!(error instanceof PackagingError)) throw error;
        others += 1;
      });
      // One that someone has retried since is in their hands, and is noted again if it fails again.
      if (job?.value.generation === marker.generation) described.push(describe(viewOf(job.value), name));
    }
    if (markers.push(marker) === MAX_JOBS_COUNTED) break;
  }
  if (described.length + others > 0) {
    const rest = `${formatCount(others, 'more job')} failed. To see them all: baler jobs --status failed --stack ${name}`;
    await notify({
      subject: `Baler: ${formatCount(described.length + others, 'job')} failed in ${name}`,
      text: [...(others > 0 ? [rest] : []), ...described].join('\n\n'),
    });
    await state.write(LAST_NOTICE_KEY);
  }
  if (markers.length > 0) await state.delete(markers.map(({ key }) => key));
}

function describe({ id, folder, name, error }: JobView, stack: string): string {
  const lines = [
    folder && `Folder:  ${quote(folder)}`,
    name && `Package: ${name}`,
    `Cause:   ${error?.code}. ${error?.message
      .slice(0, MAX_CAUSE_CHARS)
      .toWellFormed()
      .replace(/\p{Cc}+/gu, ' ')}`,
    `Retry:   baler retry ${id} --stack ${stack}`,
  ];
  return lines.filter(Boolean).join('\n');
}
