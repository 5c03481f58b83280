import { type Scratch, together, type Warning } from '@baler/store';
import type { Base } from '../commit/base.ts';
import { type CommitOutcome, commit, lookAtPointers } from '../commit/commit.ts';
import { type EditsNote, type PackageHandle, readHead } from '../commit/head-record.ts';
import { joinWinner } from '../commit/join-winner.ts';
import { type EditsUpdate, noteEdits, recalledWarnings, withWarnings } from '../edits/note-edits.ts';
import { type Draft, draftManifest, type ManifestContent } from '../manifests/draft.ts';
import { hasSameMetadata, messageIn, metadataOf } from '../manifests/header.ts';
import { readableHeader } from '../manifests/stored-manifest.ts';
import type { Workflow } from '../workflow/workflow.ts';
import { ensureManifest, type Pinning, pinsOtherVersions } from './ensure-manifest.ts';
import { type MadeFile, storedEntry, unstoredEntry, withEntry } from './made-file.ts';

export interface RevisionContent extends ManifestContent {
  /** A file that Baler made. It joins the entries, in place of any with its logical key. */
  readonly madeFile?: MadeFile | undefined;
}

export interface NewRevision extends RevisionContent {
  /** Names the writer in the history. It is the same for every attempt at one piece of work. */
  readonly jobId: string;
  /** The folder that the revision is made from. */
  readonly source: string;
  /** The package as it was before the content was looked at. */
  readonly base: Base;
  readonly workflow: Workflow;
  /** `superseded`: a request that was sent later stays `latest`, with its edits, and this only joins the history. */
  readonly edits: EditsUpdate | 'superseded';
  /** Keeps `latest` if only the header would differ from it. */
  readonly skipIfFilesUnchanged?: boolean | undefined;
  readonly pinning?: Pinning | undefined;
  /** The top hash that an earlier attempt with this `jobId` committed. Nothing is committed again. */
  readonly committed?: string | undefined;
  /** What the caller counted by other means. A manifest that disagrees is a fault of ours, and is not stored. */
  readonly expectedTotals?: Totals | undefined;
  /** Work that runs beside the manifest's upload, and must have succeeded before the commit. */
  readonly beforeCommit?: Promise<void> | undefined;
  /** The content is a folder's, so another job may well have committed the same. See `joinWinner`. */
  readonly mayJoinWinner?: boolean | undefined;
}

export interface Totals {
  readonly entries: number;
  readonly bytes: number;
}

export interface WrittenRevision extends Totals {
  /** After a `conflict` the package has moved on since `base`, and the caller must start again from a new one. */
  readonly status: CommitOutcome;
  readonly topHash: string;
  readonly warnings: readonly Warning[];
}

/**
 * The one way to give a package a revision. It applies the workflow, stores the manifest, sees to its pins and
 * commits, in that order, so that no pointer ever names a manifest that is refused, damaged or points at nothing.
 */
export async function writeRevision(
  pkg: PackageHandle,
  revision: NewRevision,
  scratch: Scratch,
): Promise<WrittenRevision> {
  const { jobId, source, base, committed } = revision;
  await checkRevision(revision.workflow, pkg.name, revision);
  const draft = await draftRevision(pkg, revision);
  const { topHash } = draft;
  const written = { topHash, entries: draft.entryCount, bytes: draft.bytes };
  const { entries, bytes } = revision.expectedTotals ?? written;
  if (entries !== written.entries || bytes !== written.bytes)
    throw new Error(
      `Counted ${entries} files of ${bytes} bytes, but got ${written.entries} of ${written.bytes}.`,
    );
  if (committed !== undefined && committed !== topHash)
    return { ...written, status: 'conflict', warnings: [] };
  const [[ofPins, { note, warnings: ofEdits }], seen] = await together(
    together(ensureManifest(pkg, draft, scratch, revision.pinning), editsOf(pkg, revision, draft, scratch)),
    Promise.resolve(committed === undefined ? lookAtPointers(pkg, base, topHash) : undefined),
  );
  await revision.beforeCommit;
  const proposal = { jobId, topHash, source, edits: note, isSuperseded: revision.edits === 'superseded' };
  const status = committed === undefined ? await commit(pkg, base, proposal, seen) : 'created';
  // Only a new listing can tell which pins are the newest, if this job has set its own or finds others.
  const mayJoin =
    status === 'conflict' && revision.mayJoinWinner && !ofPins.some(({ code }) => code === 'Repinned');
  const joined = mayJoin ? await joinWinner(pkg, base, proposal) : undefined;
  if (joined && !(await pinsOtherVersions(pkg, draft)))
    return { ...written, status: 'unchanged', warnings: [...recalledWarnings(joined, jobId), ...ofPins] };
  // A step that is tried again can still hold the base from before its own commit.
  const recalled = recalledWarnings(committed === undefined ? base.head : await readHead(pkg), jobId);
  return { ...written, status, warnings: [...recalled, ...ofEdits, ...ofPins] };
}

/** What the head is to say of the package's edits, and what the job has to say. */
async function editsOf(
  pkg: PackageHandle,
  revision: NewRevision,
  { header, topHash }: Draft,
  scratch: Scratch,
): Promise<{ note: EditsNote | undefined; warnings: readonly Warning[] }> {
  const { base, edits } = revision;
  const standing = base.head?.value.edits;
  // Metadata that was skipped is not in the package, so no later job may put it there.
  if (revision.committed !== undefined || !hasSameMetadata(header, revision.header))
    return { note: standing, warnings: [] };
  if (edits !== 'superseded')
    return { note: await noteEdits(pkg, { ...revision, topHash }, edits, scratch), warnings: edits.warnings };
  const message =
    `A request that was sent later has been answered, so its revision ${base.latest} stays the latest. ` +
    "This one's is in the history. If it should be the latest, send it again.";
  const warnings: Warning[] = topHash === base.latest ? [] : [{ code: 'Superseded', message }];
  return { note: standing && withWarnings(standing, revision, warnings), warnings };
}

/** Throws `WorkflowRejected` as `writeRevision` would. It writes nothing, and needs no hashes. */
export async function checkRevision(
  workflow: Workflow,
  name: string,
  content: RevisionContent,
): Promise<void> {
  const { header, entries, madeFile } = content;
  workflow.checkPackage({ name, message: messageIn(header), metadata: metadataOf(header) });
  await workflow.checkEntries(madeFile ? withEntry(entries, await unstoredEntry(madeFile)) : entries);
}

async function draftRevision(pkg: PackageHandle, revision: NewRevision): Promise<Draft> {
  const { header, hashesAreOurs, directoriesFrom, directoriesIn, madeFile, base } = revision;
  const made = madeFile && (await storedEntry(pkg, pkg.registry, madeFile));
  const entries = made ? withEntry(revision.entries, made) : revision.entries;
  const draft = await draftManifest({ header, entries, hashesAreOurs, directoriesFrom, directoriesIn });
  if (!revision.skipIfFilesUnchanged || base.latest === undefined || base.latest === draft.topHash)
    return draft;
  // The files are unchanged exactly when they give the latest top hash under that revision's own header.
  const latestHeader = await readableHeader(pkg, pkg.registry, base.latest);
  const redrafted = latestHeader && (await draftManifest({ ...draft, header: latestHeader }));
  return redrafted?.topHash === base.latest ? redrafted : draft;
}
