import type { Scratch, Warning } from '@baler/store';
import type { Base } from '../commit/base.ts';
import { type CommitOutcome, commit } from '../commit/commit.ts';
import type { PackageHandle } from '../commit/head-record.ts';
import { type Draft, draftManifest, type ManifestContent } from '../manifests/draft.ts';
import { messageIn, metadataOf } from '../manifests/header.ts';
import { readableHeader } from '../manifests/stored-manifest.ts';
import type { Workflow } from '../workflow/workflow.ts';
import { ensureManifest } from './ensure-manifest.ts';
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
  /** Keeps `latest` if only the header would differ from it. */
  readonly skipIfFilesUnchanged?: boolean | undefined;
  /** The top hash that an earlier attempt with this `jobId` committed. Nothing is committed again. */
  readonly committed?: string | undefined;
  /** What the caller counted by other means. A manifest that disagrees is a fault of ours, and is not stored. */
  readonly expectedTotals?: Totals | undefined;
  /** Work that runs beside the manifest's upload, and must have succeeded before the commit. */
  readonly beforeCommit?: Promise<void> | undefined;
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
  const warnings = await ensureManifest(pkg, draft, scratch);
  await revision.beforeCommit;
  const status = committed === undefined ? await commit(pkg, base, { jobId, topHash, source }) : 'created';
  return { ...written, status, warnings };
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
  const { header, hashesAreOurs, directoriesFrom, madeFile, base } = revision;
  const made = madeFile && (await storedEntry(pkg, pkg.registry, madeFile));
  const entries = made ? withEntry(revision.entries, made) : revision.entries;
  const draft = await draftManifest({ header, entries, hashesAreOurs, directoriesFrom });
  if (!revision.skipIfFilesUnchanged || base.latest === undefined || base.latest === draft.topHash)
    return draft;
  // The files are unchanged exactly when they give the latest top hash under that revision's own header.
  const latestHeader = await readableHeader(pkg, pkg.registry, base.latest);
  const redrafted = latestHeader && (await draftManifest({ ...draft, header: latestHeader }));
  return redrafted?.topHash === base.latest ? redrafted : draft;
}
