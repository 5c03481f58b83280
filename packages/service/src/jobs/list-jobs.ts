import { PackagingError } from '@baler/store';
import type { StackParts } from '../stack/running-stack.ts';
import {
  finishedPrefix,
  keyAfter,
  type Marker,
  nameMayContain,
  OPEN_PREFIX,
  parseMarker,
} from '../state/job-index.ts';
import { JOB_STATUSES, type JobRecord, type JobStatus, readJob, statusOf } from '../state/job-record.ts';
import type { StateBucket } from '../state/state-bucket.ts';
import { type JobView, viewOf } from './job-view.ts';

/** A search for a rare name returns a short page and a cursor after this many listings, and does not hang. */
const MAX_LISTINGS_FOR_A_PAGE = 10;
const RECORD_READ_CONCURRENCY = 50;

export interface JobQuery {
  readonly status?: JobStatus | undefined;
  /** Part of the package's name, in any letter case. */
  readonly name?: string | undefined;
  readonly limit: number;
  readonly cursor?: string | undefined;
}

export interface JobPage {
  /** Newest first. There may be fewer than asked for although a cursor follows. */
  readonly jobs: readonly JobView[];
  readonly cursor: string | undefined;
}

/** Costs the same for a page of ten jobs as for one of a hundred thousand. */
export async function listJobs(stack: StackParts<'state' | 'log'>, query: JobQuery): Promise<JobPage> {
  const jobs: JobView[] = [];
  let { cursor } = query;
  for (let listing = 0; listing < MAX_LISTINGS_FOR_A_PAGE; listing += 1) {
    const { markers, horizon } = await nextMarkers(stack.state, query, cursor);
    while (markers.length > 0) {
      const batch = markers.splice(0, Math.min(RECORD_READ_CONCURRENCY, query.limit - jobs.length));
      const records = await Promise.all(batch.map((marker) => readListed(stack, marker)));
      for (const record of records) if (record && matches(record, query)) jobs.push(viewOf(record));
      const hasMore = markers.length > 0 || horizon !== undefined;
      if (jobs.length === query.limit) return { jobs, cursor: hasMore ? batch.at(-1)?.position : undefined };
    }
    cursor = horizon;
    if (cursor === undefined) break;
  }
  return { jobs, cursor };
}

/** Markers after the cursor, as far as the `horizon` up to which every index has been listed. */
async function nextMarkers(
  state: StateBucket,
  query: JobQuery,
  cursor: string | undefined,
): Promise<{ markers: Marker[]; horizon: string | undefined }> {
  const list = async (prefix: string): Promise<{ markers: Marker[]; last: string | undefined }> => {
    const startAfter = cursor === undefined ? undefined : keyAfter(prefix, cursor);
    const maxKeys = query.name || prefix === OPEN_PREFIX ? undefined : query.limit + 1;
    const page = await state.page({ prefix, startAfter, maxKeys });
    const markers = page.objects.flatMap(({ key }) => parseMarker(prefix, key) ?? []);
    const wanted = markers.filter((marker) => nameMayContain(marker, query.name ?? ''));
    return {
      markers: wanted,
      last: page.cursor === undefined ? undefined : (markers.at(-1)?.position ?? cursor ?? ''),
    };
  };
  // A job gets its finished marker before it loses its open one, so in this order none slips between the two.
  const open = await list(OPEN_PREFIX);
  const ended = JOB_STATUSES.filter(
    (status) => status !== 'waiting' && status !== 'running' && (query.status ?? status) === status,
  );
  const pages = [open, ...(await Promise.all(ended.map((status) => list(finishedPrefix(status)))))];

  const [horizon] = pages.flatMap(({ last }) => last ?? []).sort();
  const byPosition = new Map(
    pages.flatMap(({ markers }) => markers).map((marker) => [marker.position, marker]),
  );
  const markers = [...byPosition.values()].filter(
    ({ position }) => horizon === undefined || position <= horizon,
  );
  return { markers: markers.sort((a, b) => (a.position < b.position ? -1 : 1)), horizon };
}

/** One damaged record must not hide the others. Asking for it by id gives the cause. */
async function readListed(
  stack: StackParts<'state' | 'log'>,
  marker: Marker,
): Promise<JobRecord | undefined> {
  try {
    return (await readJob(stack.state, marker.jobId))?.value;
  } catch (error) {
    if (!(error instanceof PackagingError)) throw error;
    stack.log('warn', 'a job record cannot be read', { job_id: marker.jobId, cause: error.message });
    return undefined;
  }
}

function matches(job: JobRecord, { status, name }: JobQuery): boolean {
  if (status !== undefined && statusOf(job) !== status) return false;
  return !name || (job.name ?? '').toLowerCase().includes(name.toLowerCase());
}
