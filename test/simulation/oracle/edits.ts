import { Violation } from '../world/violation.ts';
import type { Change } from '../world/witnessed-store.ts';
import {
  historyOf,
  isForeign,
  jobOf,
  latestChanges,
  pointerChanges,
  RESTORE_AFTER,
  type Subject,
} from './history.ts';
import { hashOf, MANIFESTS, parseManifest } from './quilt-format.ts';

/** Requests that are sent closer together than this have no order. */
const CLEAR_LEAD_MS = 2000;

/** A request, and what it says: by target, a metadata value or a file's content, and undefined for neither. */
export interface Sent {
  readonly jobId: string;
  readonly sentMs: number;
  readonly kind: 'edit' | 'plain' | 'keeping' | 'automatic';
  readonly says: ReadonlyMap<Target, string | undefined>;
  readonly parent?: string | undefined;
}

/** Said by an edit that ends earlier ones, and leaves open what the package then shows. */
export const FORGOTTEN = 'forgotten';

export type Target = `key ${string}` | `file ${string}`;

export function shows(
  subject: Subject,
  topHash: string | undefined,
  target: Target,
  value: string | undefined,
): boolean {
  const { header, entries } = parseManifest(subject.store.text(subject.bucket, MANIFESTS + topHash) ?? '');
  const [kind, name = ''] = target.split(' ');
  if (kind === 'key') return (header as { user_meta?: Record<string, string> }).user_meta?.[name] === value;
  return entries.find(({ logical_key }) => logical_key === name)?.hash.value === (value && hashOf(value));
}

const isClearlyBefore = (a: Sent, b: Sent): boolean => b.sentMs - a.sentMs >= CLEAR_LEAD_MS;
const reportsOf = ({ reports }: Subject, { jobId }: Sent) =>
  reports.filter((report) => report.jobId === jobId);
const foreignWrites = (subject: Subject): Change[] =>
  [...pointerChanges(subject), ...latestChanges(subject)].filter(isForeign);

/** An edit shows in every revision after its own, until a person undoes it or a job says that it did. */
export function checkNoEditLost(subject: Subject, sent: readonly Sent[]): void {
  const history = historyOf(subject);
  for (const edit of sent.filter(({ kind }) => kind === 'edit')) {
    const at = history.findIndex((pointer) => jobOf(pointer) === edit.jobId);
    if (at < 0) continue;
    for (const [target, value] of edit.says) {
      if (!shows(subject, history[at]?.text, target, value)) continue;
      const lacking = history
        .slice(at + 1)
        .filter(
          (pointer) => buildsOnEdits(subject, sent, pointer) && !shows(subject, pointer.text, target, value),
        )
        .find((pointer) => !sent.some((other) => mayHaveEnded(subject, other, edit, target, pointer)));
      if (lacking)
        throw new Violation('no edit lost', `${lacking.key} lacks what ${edit.jobId} did to the ${target}.`);
    }
  }
}

/** Another program's revision need not, nor an edit or a restoring of one, nor a revision that is never `latest`. */
function buildsOnEdits(subject: Subject, sent: readonly Sent[], pointer: Change): boolean {
  const job = jobOf(pointer);
  if (job === undefined || pointerChanges(subject).some((other) => jobOf(other) === RESTORE_AFTER + job))
    return false;
  const isFolderJob = sent.some(({ jobId, kind }) => jobId === job && kind !== 'edit');
  return isFolderJob || !foreignWrites(subject).some(({ step }) => step < pointer.step);
}

function mayHaveEnded(subject: Subject, other: Sent, edit: Sent, target: Target, by: Change): boolean {
  if (other === edit || isClearlyBefore(other, edit)) return false;
  const editBeganStep = reportsOf(subject, edit)[0]?.startedStep ?? 0;
  return reportsOf(subject, other).some(({ status, warnings = [], startedStep, reportedStep }) => {
    if (startedStep > by.step || (status !== 'failed' && reportedStep < editBeganStep)) return false;
    // A job that was given up may have committed, and has no way to say what it did.
    const said = (code: string): boolean => status === 'failed' || warnings.includes(code);
    const folderHasIt =
      subject.store.changesTo(subject.bucket, subject.prefix + target.slice('file '.length)).length > 0;
    if (other.says.has(target) || (other.kind === 'plain' && said('EditsDropped'))) return true;
    return (other.kind === 'automatic' || other.kind === 'keeping') && folderHasIt && said('EditOverridden');
  });
}

/** Of the requests that speak of one thing, `latest` answers the one that was clearly sent last. */
export function checkLastSentWins(subject: Subject, sent: readonly Sent[], targets: readonly Target[]): void {
  if (foreignWrites(subject).length > 0) return;
  const latest = latestChanges(subject).at(-1)?.text;
  for (const target of targets) {
    const [last, ...earlier] = sent
      .filter(({ kind, says }) => kind === 'plain' || says.has(target))
      .sort((a, b) => b.sentMs - a.sentMs);
    if (!last?.says.has(target) || last.says.get(target) === FORGOTTEN) continue;
    if (!earlier.every((other) => isClearlyBefore(other, last))) continue;
    const hasSucceeded = reportsOf(subject, last).some(({ status }) => status !== 'failed');
    if (hasSucceeded && !shows(subject, latest, target, last.says.get(target)))
      throw new Violation(
        'last sent wins',
        `latest does not have the ${target} of ${last.jobId}, which was sent last.`,
      );
  }
}

/** An edit that names its parent is made to that revision, or not at all. */
export function checkParents(subject: Subject, sent: readonly Sent[]): void {
  if (foreignWrites(subject).length > 0) return;
  const history = historyOf(subject);
  for (const { jobId, parent } of sent) {
    const at = history.findIndex((pointer) => jobOf(pointer) === jobId);
    if (parent !== undefined && at >= 0 && history[at - 1]?.text !== parent)
      throw new Violation('one child', `${jobId} was made to another revision than its parent ${parent}.`);
  }
}
