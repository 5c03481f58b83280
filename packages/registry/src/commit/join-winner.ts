import { backOff } from '@baler/store';
import { type Base, readBase } from './base.ts';
import { commit, type Proposal } from './commit.ts';
import { type EditsNote, type Head, type PackageHandle, secondOf } from './head-record.ts';

/** A job gives up its place once another with as late a rank has moved the head, so even thousands need about ten. */
const MAX_JOIN_ATTEMPTS = 30;

/**
 * For a job that lost its commit to an equal one, as happens when a rule fires for each file of a folder. Its
 * listing gave what is now `latest`, so it has nothing to add, and need not list again. It still moves the head,
 * to record its rank and to stop any job that listed before it did. It gives the head that it joined, or nothing if
 * the winner was not its equal. A person's requests with `keep_edits` are never equal, since each is an edit of its own.
 */
export async function joinWinner(
  pkg: PackageHandle,
  lost: Base,
  proposal: Proposal,
): Promise<Head | undefined> {
  const own = proposal.edits;
  if (!own || proposal.isSuperseded) return undefined;
  let firstSeen: string | undefined;
  for (let attempt = 1; attempt <= MAX_JOIN_ATTEMPTS; attempt += 1) {
    const base = await readBase(pkg);
    const standing = base.head?.value.edits;
    if (!standing || base.latest !== proposal.topHash || !saysTheSame(own, standing)) return undefined;
    if (mayHaveCommitted(proposal.jobId, lost, base)) return undefined;

    const isLater = (own.request?.rank_ms ?? 0) > (standing.request?.rank_ms ?? 0);
    firstSeen ??= base.head?.etag;
    // Another job has moved the head since this one finished listing, which stops the earlier ones just as well.
    if (!isLater && base.head?.etag !== firstSeen) return base.head;
    const edits = isLater ? { ...standing, request: own.request } : standing;
    if ((await commit(pkg, base, { ...proposal, edits })) === 'unchanged') return base.head;
    await backOff(pkg.clock, 1, pkg.signal);
  }
  return undefined;
}

function saysTheSame(own: EditsNote, standing: EditsNote): boolean {
  const fields = ['top_hash', 'source', 'list', 'edited_ms'] as const;
  return (
    fields.every((field) => own[field] === standing[field]) &&
    own.request?.digest === standing.request?.digest
  );
}

/** The winner can be another attempt of this very job, and the head remembers only so many revisions. */
function mayHaveCommitted(jobId: string, lost: Base, { head }: Base): boolean {
  const since = head?.value.revisions.filter(({ second }) => second > secondOf(lost.head?.value)) ?? [];
  return since.length > 1 || since[0]?.job === jobId;
}
