import { PackagingError, randomToken, together } from '@baler/store';
import { type Base, readBase } from './base.ts';
import {
  type EditsNote,
  type HeadRecord,
  type HeadRevision,
  type PackageHandle,
  REVISIONS_IN_HEAD,
  readHead,
  secondOf,
  swapHead,
} from './head-record.ts';
import { nextSecond, type Pointer, readPointer } from './pointers.ts';
import { publish } from './publish.ts';
import { lastRemoved } from './removal.ts';

export interface Proposal {
  readonly jobId: string;
  /** Its manifest must already be stored. */
  readonly topHash: string;
  readonly source: string;
  readonly edits: EditsNote | undefined;
  /** The revision joins the history, and is followed at once by one that restores `latest`. */
  readonly isSuperseded: boolean;
}

export type CommitOutcome = 'created' | 'unchanged' | 'conflict';

/** What a commit has to know of the pointers, which other programs write without touching the head. */
export interface PointersSeen {
  readonly latest: Pointer | undefined;
  /** For the new revision. Undefined if there is to be none. */
  readonly second: number | undefined;
  readonly seenMs: number;
}

/** Another program's push that comes this soon before a commit counts as overlapping it. */
const MAX_LOOK_AGE_MS = 2000;

export async function lookAtPointers(pkg: PackageHandle, base: Base, topHash: string): Promise<PointersSeen> {
  const previous = base.head?.value;
  const seenMs = pkg.clock.nowMs();
  const dating = async (): Promise<number | undefined> =>
    topHash === base.latest
      ? undefined
      : await nextSecond(pkg, Math.max(secondOf(previous), lastRemoved(previous?.removed)));
  const [latest, second] = await together(readPointer(pkg, 'latest'), dating());
  return { latest, second, seenMs };
}

/**
 * Makes the proposal the package's newest revision, if nobody has committed since `base` was read.
 * A job that changes nothing swaps the head too. A slower job that listed the folder earlier then conflicts and
 * lists again, where it would otherwise publish what the folder used to hold.
 * `seen` saves a round trip, if it is recent.
 */
export async function commit(
  pkg: PackageHandle,
  base: Base,
  proposal: Proposal,
  seen?: PointersSeen,
): Promise<CommitOutcome> {
  pkg.signal?.throwIfAborted();
  const isFresh = seen && pkg.clock.nowMs() - seen.seenMs < MAX_LOOK_AGE_MS;
  const { latest, second } = isFresh ? seen : await lookAtPointers(pkg, base, proposal.topHash);
  if (latest?.topHash !== base.latest) return 'conflict';

  const previous = base.head?.value;
  if (previous?.removed?.purging?.manifests.includes(proposal.topHash)) {
    throw new PackagingError(
      'NotARevision',
      `The revision ${proposal.topHash} is being erased. If that was cut short, finish it with "baler rm ${pkg.name}@${proposal.topHash} --registry ${pkg.registry} --purge".`,
    );
  }
  const isUnchanged = second === undefined;
  const revisions = previous?.revisions ?? [];
  const restored = proposal.isSuperseded && !isUnchanged ? base.latest : undefined;
  const added = isUnchanged ? [] : newRevisions(proposal, second, restored);
  const next: HeadRecord = {
    sequence: (previous?.sequence ?? 0) + 1,
    top_hash: restored ?? proposal.topHash,
    published: isUnchanged,
    replaces: base.latest,
    source: (isUnchanged || restored) && previous ? previous.source : proposal.source,
    nonce: randomToken(pkg.clock),
    revisions: [...added, ...revisions].slice(0, REVISIONS_IN_HEAD),
    superseded: restored && proposal.jobId,
    edits: proposal.edits,
    tags: previous?.tags,
    removed: previous?.removed,
  };

  // A write whose answer was lost conflicts with itself when it is sent again; the nonce tells.
  const head = (await swapHead(pkg, base.head, next)) ?? (await readHead(pkg));
  if (head?.value.nonce !== next.nonce) return 'conflict';
  if (isUnchanged) return 'unchanged';
  if (head.value.published || !(await publish(pkg, head, latest, 'just swapped'))) await readBase(pkg);
  return 'created';
}

/** Newest first. The pointer that restores has an id of its own, so that the job still has exactly one. */
function newRevisions(
  { jobId, topHash }: Proposal,
  second: number,
  restored: string | undefined,
): HeadRevision[] {
  const own = { job: jobId, second, top_hash: topHash };
  return restored ? [{ job: `restore-after-${jobId}`, second: second + 1, top_hash: restored }, own] : [own];
}
