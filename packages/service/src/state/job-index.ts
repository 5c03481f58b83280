import { type JobRecord, type JobStatus, statusOf } from './job-record.ts';

/*
 * Empty objects whose keys index the job records, newest first:
 *
 *   open/<position>=<generation>                      written before a job opens, deleted once it is announced
 *   open/<position>=<generation>=<due>=<name>         beside that, while it waits for its folder or for a file
 *   finished/<status>/<position>=<generation>=<name>  written once it has ended, deleted when it is retried
 *   unreported/<position>=<generation>                written once it has failed, deleted once people have been told
 *
 * The sweeper finds jobs by the first kind alone, so a marker always outlives the work that it stands for.
 * The second kind saves reading the record, and may be missing. The sweeper and `retry` delete it. Until the time
 * that it gives, one that is left over makes the sweeper overlook the job, and lists take it for a waiting one.
 * The generation keeps the clean-up of one run of a job from deleting a marker of its retry, however late.
 */

export const OPEN_PREFIX = 'open/';
export const UNREPORTED_PREFIX = 'unreported/';
const SEPARATOR = '=';
const LAST_MS = 9_999_999_999_999;
/** Some S3-compatible stores allow 255 bytes between slashes. */
const MAX_NAME_BYTES = 130;
const CUT_MARK = '!';
const MARKER = /^(\d{13})=([\w.~!*'()%-]+)=([1-9]\d{0,8})(?:=(.*))?$/s;

const WAIT = /^(\d{13})=(.*)$/s;

type Indexed = Pick<JobRecord, 'id' | 'created_ms' | 'generation'>;

export interface Marker {
  readonly key: string;
  /** Sorts newest first, and is the same in every marker of one job. */
  readonly position: string;
  readonly jobId: string;
  readonly createdMs: number;
  readonly generation: number;
  /** As the key spells it. The first kind has none. */
  readonly name: string | undefined;
  /** Of the second kind. */
  readonly dueMs?: number;
}

export function finishedPrefix(status: JobStatus): string {
  return `finished/${status}/`;
}

export function openMarkerKey(job: Indexed): string {
  return OPEN_PREFIX + runOf(job);
}

export function unreportedMarkerKey(job: Indexed): string {
  return UNREPORTED_PREFIX + runOf(job);
}

export function finishedMarkerKey(job: JobRecord): string {
  return `${finishedPrefix(statusOf(job))}${runOf(job)}${SEPARATOR}${nameInKey(job)}`;
}

export function waitMarkerKey(job: JobRecord, dueMs: number): string {
  return [openMarkerKey(job), Math.floor(dueMs), nameInKey(job)].join(SEPARATOR);
}

function nameInKey(job: JobRecord): string {
  const name = Buffer.from(spelt(job.name ?? ''));
  const cut = `${name
    .subarray(0, MAX_NAME_BYTES)
    .toString()
    .replace(/\uFFFD+$/, '')}${CUT_MARK}`;
  return name.length > MAX_NAME_BYTES ? cut : `${name}`;
}

export function parseMarker(prefix: string, key: string): Marker | undefined {
  const [, time, id, generation, rest] = MARKER.exec(key.slice(prefix.length)) ?? [];
  if (time === undefined || id === undefined) return undefined;
  const [, due, name = rest] = (prefix === OPEN_PREFIX && WAIT.exec(rest ?? '')) || [];
  try {
    return {
      key,
      position: `${time}${SEPARATOR}${id}`,
      jobId: decodeURIComponent(id),
      createdMs: LAST_MS - Number(time),
      generation: Number(generation),
      name,
      ...(due !== undefined && { dueMs: Number(due) }),
    };
  } catch {
    return undefined;
  }
}

/** The marker that says that the run of `open` waits, and at least until `afterMs`, among those of the same job. */
export function waitOf(open: Marker, ofJob: readonly Marker[], afterMs = 0): Marker | undefined {
  return ofJob.find(({ generation, dueMs = 0 }) => generation === open.generation && dueMs > afterMs);
}

/** A key just behind every marker at `position`. */
export function keyAfter(prefix: string, position: string): string {
  return `${prefix}${position}>`;
}

/** False only if the job's name cannot contain `text`, which saves reading its record. */
export function nameMayContain({ name }: Marker, text: string): boolean {
  return (
    name === undefined || name.endsWith(CUT_MARK) || name.toLowerCase().includes(spelt(text).toLowerCase())
  );
}

function spelt(name: string): string {
  return name.replaceAll('/', SEPARATOR);
}

function runOf(job: Indexed): string {
  return `${positionOf(job)}${SEPARATOR}${job.generation}`;
}

function positionOf({ id, created_ms }: Indexed): string {
  return `${`${LAST_MS - Math.floor(created_ms)}`.padStart(13, '0')}${SEPARATOR}${encodeURIComponent(id)}`;
}
