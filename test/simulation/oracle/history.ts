import { Violation } from '../world/violation.ts';
import type { Change, WitnessedStore } from '../world/witnessed-store.ts';
import { POINTERS } from './quilt-format.ts';

/** What one job told its user. A job that was delivered twice can have several. */
export interface Report {
  readonly jobId: string;
  readonly status: 'created' | 'unchanged' | 'failed';
  readonly topHash: string | undefined;
  /** Their codes. */
  readonly warnings?: readonly string[] | undefined;
  /** When the job's first attempt began: no listing of its is older. */
  readonly startedStep: number;
  readonly reportedStep: number;
}

/** One package, the one folder that it is made from, and all that was said about it. */
export interface Subject {
  readonly store: WitnessedStore;
  readonly bucket: string;
  readonly prefix: string;
  readonly name: string;
  readonly reports: Report[];
}

/** With a superseded job's id, this marks the pointer that follows the job's own, and restores `latest`. */
export const RESTORE_AFTER = 'restore-after-';

export const jobOf = (pointer: Change): string | undefined =>
  pointer.metadata['baler-job'] && decodeURIComponent(pointer.metadata['baler-job']);

export const isForeign = (change: Change): boolean => change.metadata.writer === 'quilt3';

export function latestChanges({ store, bucket, name }: Subject): Change[] {
  return store.changesTo(bucket, `${POINTERS}${name}/latest`);
}

/** Every write of a timestamp pointer, in the order in which they landed. */
export function pointerChanges({ store, bucket, name }: Subject): Change[] {
  return store.changesUnder(bucket, `${POINTERS}${name}/`).filter(({ key }) => !key.endsWith('/latest'));
}

/** The timestamp pointers as they stand, oldest first. */
export function historyOf(subject: Subject): Change[] {
  const standing = new Map(pointerChanges(subject).map((change) => [change.key, change]));
  return [...standing.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

export function checkHistory(subject: Subject): void {
  const pointers = pointerChanges(subject);
  for (const [index, pointer] of pointers.entries()) {
    if (isForeign(pointer)) continue;
    if (pointers.findIndex(({ key }) => key === pointer.key) < index) {
      throw new Violation('one pointer', `${pointer.key} was overwritten.`);
    }
    checkOwned(subject, pointer);
  }
  for (const report of subject.reports) checkReport(subject, report);
  if (!pointers.some(isForeign)) checkNoRepeats(historyOf(subject));
}

/** A job can fail after a commit that it never heard of, but cannot be `unchanged` after one. */
function checkOwned(subject: Subject, pointer: Change): void {
  const job = jobOf(pointer);
  if (
    !subject.reports.some(
      ({ jobId, status }) => [jobId, RESTORE_AFTER + jobId].includes(job ?? '') && status !== 'unchanged',
    )
  ) {
    throw new Violation('true report', `${job} made ${pointer.key} and did not report it.`);
  }
  const standing = historyOf(subject).filter((other) => jobOf(other) === job);
  if (standing.length > 1) throw new Violation('one pointer', `${job} has ${standing.length} pointers.`);
}

function checkReport(subject: Subject, { jobId, status, topHash, startedStep, reportedStep }: Report): void {
  if (status === 'created') {
    const isIts = (pointer: Change) => jobOf(pointer) === jobId && pointer.text === topHash;
    if (pointerChanges(subject).some((pointer) => isIts(pointer) && pointer.step <= reportedStep)) return;
    throw new Violation('one pointer', `${jobId} reported ${topHash} as created, and had no such pointer.`);
  }
  if (status !== 'unchanged') return;
  const seen = valuesBetween(latestChanges(subject), startedStep, reportedStep);
  if (!seen.some(({ text }) => text === topHash)) {
    throw new Violation('true report', `${jobId} reported unchanged, but ${topHash} was not latest.`);
  }
}

function checkNoRepeats(history: readonly Change[]): void {
  const repeat = history.find(({ text }, index) => text === history[index - 1]?.text);
  if (repeat) throw new Violation('no repeat', `${repeat.key} repeats the revision before it.`);
}

/** All that one key held from one step to another. */
export function valuesBetween(changes: readonly Change[], from: number, to: number): Pick<Change, 'text'>[] {
  const atStart = changes.findLast(({ step }) => step < from) ?? { text: undefined };
  return [atStart, ...changes.filter(({ step }) => step >= from && step <= to)];
}
