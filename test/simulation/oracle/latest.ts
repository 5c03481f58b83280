import { Violation } from '../world/violation.ts';
import type { Change } from '../world/witnessed-store.ts';
import {
  historyOf,
  isForeign,
  latestChanges,
  pointerChanges,
  type Report,
  type Subject,
  valuesBetween,
} from './history.ts';
import { holds } from './manifests.ts';
import { type Entry, MANIFESTS, parseManifest, pinOf } from './quilt-format.ts';

/**
 * The one case that no client of S3 can prevent: a write of `latest` lands after its sender has gone, and
 * meets its If-Match because `latest` has come back to an earlier hash. The next job has to mend it.
 */
export function awaitsMending(subject: Subject): boolean {
  return latestChanges(subject).at(-1)?.isLate === true && cameBack(subject);
}

/** The last write of `latest` replaced a hash that had been there before. */
export function cameBack(subject: Subject): boolean {
  const changes = latestChanges(subject);
  return changes.slice(0, -2).some(({ text }) => text === changes.at(-2)?.text);
}

/** A superseded job's listing is in the history, and has no say in `latest`. */
const counts = ({ status, warnings }: Report): boolean =>
  status !== 'failed' && !warnings?.includes('Superseded');

/** Once all jobs have finished, `latest` is the newest pointer and comes from the newest listing. */
export function checkLatest(subject: Subject): void {
  const finished = subject.reports.filter(counts);
  if (finished.length === 0) return;
  const since = Math.max(...finished.map(({ startedStep }) => startedStep));
  const foreign = [...pointerChanges(subject), ...latestChanges(subject)].filter(isForeign);
  checkNewestPointer(subject);
  if (foreign.every(({ step }) => step < since)) checkListedSince(subject, since);
  else checkPushStands(subject);
}

export function checkNewestPointer(subject: Subject): void {
  const latest = latestChanges(subject).at(-1)?.text;
  const newest = historyOf(subject).at(-1);
  if (latest === newest?.text || [...pointerChanges(subject), ...latestChanges(subject)].some(isForeign))
    return;
  throw new Violation('newest wins', `latest is ${latest}, but ${newest?.key} is ${newest?.text}.`);
}

function entriesOfLatest(subject: Subject): Entry[] {
  const text = subject.store.text(subject.bucket, MANIFESTS + latestChanges(subject).at(-1)?.text);
  if (text === undefined) throw new Violation('newest wins', `${subject.name} has no latest revision.`);
  return parseManifest(text).entries;
}

/** A listing takes several requests, so each file is judged alone. */
function checkListedSince(subject: Subject, since: number): void {
  const { store, bucket, prefix } = subject;
  const entries = new Map(entriesOfLatest(subject).map((entry) => [prefix + entry.logical_key, entry]));
  const keys = new Set([...entries.keys(), ...store.changesUnder(bucket, prefix).map(({ key }) => key)]);
  for (const key of keys) {
    const values = valuesBetween(store.changesTo(bucket, key), since, Number.POSITIVE_INFINITY);
    if (!values.some((value) => holds(value, entries.get(key)))) {
      throw new Violation('newest wins', `latest shows ${key} as it was before the last job began.`);
    }
  }
}

/** A push that has the newest pointer, and began after Baler's last pointer, stays `latest`. */
function checkPushStands(subject: Subject): void {
  const pointer = historyOf(subject).at(-1);
  const changes = latestChanges(subject);
  const push = changes.findLast(isForeign);
  if (!pointer || !push || pointer !== pointerChanges(subject).at(-1) || !isForeign(pointer)) return;
  if (push.step < pointer.step || changes.at(-1)?.text === push.text) return;
  // If-Match cannot see a push of a hash that was latest before.
  const isEarlierCopy = (change: Change) => change.step < push.step && change.text === push.text;
  if (!changes.some(isEarlierCopy)) {
    throw new Violation('push stands', `An older revision replaced ${push.text} as latest.`);
  }
}

/** After a job that began when the folder was at rest, `latest` pins versions that no lifecycle rule expires. */
export function checkPins(subject: Subject): void {
  const { store, bucket, prefix, reports } = subject;
  const lastEdit = store.changesUnder(bucket, prefix).at(-1)?.step ?? 0;
  if (!reports.some((report) => counts(report) && report.startedStep > lastEdit)) return;
  for (const { key, versionId } of entriesOfLatest(subject).map(pinOf)) {
    const current = store.changesTo(bucket, key).at(-1)?.versionId;
    if (versionId !== current) {
      throw new Violation('newest pins', `latest pins ${versionId} of ${key}, which is now at ${current}.`);
    }
  }
}
