import { collect, fold, inRuns, PackagingError } from '@baler/store';
import type { StackParts } from '../stack/running-stack.ts';
import {
  finishedPrefix,
  keyAfter,
  type Marker,
  nameMayContain,
  OPEN_PREFIX,
  parseMarker,
  waitOf,
} from '../state/job-index.ts';
import { JOB_STATUSES, type JobRecord, type JobStatus, readJob, statusOf } from '../state/job-record.ts';
import type { StateBucket } from '../state/state-bucket.ts';
import { type JobView, viewOf } from './job-view.ts';

/** A search for a rare name returns a short page and a cursor after this many listings, and does not hang. */
const MAX_LISTINGS_FOR_A_PAGE = 10;
const RECORD_READ_CONCURRENCY = 50;
/** No marker tells a job's folder, so a search reads records, and a page ends after this many. */
const MAX_RECORDS_SEARCHED = 1000;

export interface JobQuery {
  readonly status?: JobStatus | undefined;
  /** Part of the package's name, in any letter case. */
  readonly name?: string | undefined;
  /** Part of the package's name or URI, of the folder or of the job's id, in any case and Unicode form. */
  readonly search?: string | undefined;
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
  const search = query.search?.trim();
  let { cursor } = query;
  let read = 0;
  const named = search && !cursor && (await readListed(stack, search));
  if (named && matches(named, query)) return { jobs: [viewOf(named)], cursor: undefined };
  for (let listing = 0; listing < MAX_LISTINGS_FOR_A_PAGE; listing += 1) {
    const { markers, horizon } = await nextMarkers(stack.state, query, cursor);
    while (markers.length > 0) {
      const batch = markers.splice(0, Math.min(RECORD_READ_CONCURRENCY, query.limit - jobs.length));
      const records = await Promise.all(batch.map(({ jobId }) => readListed(stack, jobId)));
      for (const record of records) if (record && matches(record, query)) jobs.push(viewOf(record));
      read += batch.length;
      const hasMore = markers.length > 0 || horizon !== undefined;
      if (jobs.length === query.limit || (search && read >= MAX_RECORDS_SEARCHED))
        return { jobs, cursor: hasMore ? batch.at(-1)?.position : undefined };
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
    const maxKeys = query.name || query.search || prefix === OPEN_PREFIX ? undefined : query.limit + 1;
    const page = await state.page({ prefix, startAfter, maxKeys });
    const markers = page.objects.flatMap(({ key }) => parseMarker(prefix, key) ?? []);
    const ofJobs = await collect(inRuns(markers, ({ position }) => position));
    return {
      markers: ofJobs.flatMap((ofJob) => ofJob.filter((marker) => mayMatch(marker, ofJob, query))),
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

/** False if a job's markers show that its record need not be read. */
function mayMatch(marker: Marker, ofJob: readonly Marker[], query: JobQuery): boolean {
  if (marker.dueMs !== undefined) return false;
  const wait = waitOf(marker, ofJob);
  if (wait && (query.status ?? 'waiting') !== 'waiting') return false;
  return nameMayContain(wait ?? marker, query.name ?? '');
}

/** One damaged record must not hide the others. Asking for it by id gives the cause. */
async function readListed(stack: StackParts<'state' | 'log'>, id: string): Promise<JobRecord | undefined> {
  try {
    return (await readJob(stack.state, id))?.value;
  } catch (error) {
    if (!(error instanceof PackagingError)) throw error;
    stack.log('warn', 'a job record cannot be read', { job_id: id, cause: error.message });
    return undefined;
  }
}

function matches(job: JobRecord, { status, name, search }: JobQuery): boolean {
  if (status !== undefined && statusOf(job) !== status) return false;
  if (name && !(job.name ?? '').toLowerCase().includes(name.toLowerCase())) return false;
  const wanted = fold(search?.trim() ?? '');
  return !wanted || textsOf(job).some((text) => fold(text).includes(wanted));
}

/** A folder is spelled both as the AWS CLI does and as a request does. */
function textsOf(job: JobRecord): string[] {
  const { id, name, uri, folder } = viewOf(job);
  return [id, name, uri, folder, folder && encodeURI(folder.toWellFormed())].filter(
    (text) => text !== undefined,
  );
}
