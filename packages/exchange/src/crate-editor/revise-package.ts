import { EMPTY_META, type JsonObject, type ManifestEntry } from '@baler/manifest';
import {
  CRATE_EDIT_JOB,
  type Edit,
  hasSummary,
  messageIn,
  type OpenPackage,
  ownRevision,
  readBase,
  revisionUri,
  writeEdit,
} from '@baler/registry';
import type { Crate } from '@baler/ro-crate';
import { type Engine, PackagingError, randomToken, type Warning } from '@baler/store';
import { withSummary } from '../crates/summary-header.ts';
import type { Saved } from './location.ts';

/** Each defaults to that of the revision that is edited. */
export interface RevisionOptions {
  readonly message?: string | undefined;
  readonly workflow?: string | undefined;
}

export interface FileChange {
  readonly logicalKey: string;
  readonly bytes: Uint8Array;
  readonly replaced: ManifestEntry | undefined;
  /** Set when the file is the package's own crate, which its summary describes. */
  readonly crate: Crate | undefined;
}

/** Commits `opened` with one file changed. `conflict` means that the package has moved on: open it again. */
export async function revisePackage(
  engine: Engine,
  opened: OpenPackage,
  change: FileChange,
  options: RevisionOptions & { readonly followsLatest: boolean },
): Promise<Saved | 'conflict'> {
  const { store, clock } = engine;
  const { registry, name } = opened;
  const pkg = { ...engine, registry, name };
  const base = await readBase(pkg);
  if (base.latest !== opened.topHash) {
    if (options.followsLatest) return 'conflict';
    throw notLatest(opened);
  }
  const sample = change.replaced ?? (await firstOf(opened.entries));
  const startedMs = clock.nowMs();
  const jobId = CRATE_EDIT_JOB + randomToken(clock);
  let warnings: readonly Warning[] = [];
  const withNewSummary = (header: JsonObject): JsonObject => {
    if (!change.crate || !hasSummary(header)) return header;
    const summarised = withSummary(header, change.crate);
    ({ warnings } = summarised);
    return summarised.header;
  };
  const edit: Edit = {
    jobId,
    base,
    parent: opened,
    // The change was made to what is the latest now, so it comes after everything in that.
    rankMs: await store.nowMs(registry),
    set: EMPTY_META,
    unset: [],
    drop: [],
    forget: [],
    added: undefined,
    addedHashesAreOurs: true,
    madeFiles: [
      { ...change, hashType: sample?.hash.type ?? 'sha2-256-chunked', meta: change.replaced?.meta },
    ],
    message: options.message ?? messageIn(opened.header),
    workflow: options.workflow,
    finishHeader: withNewSummary,
  };
  const { status, topHash, ...written } = await writeEdit(pkg, edit, opened.scratch);
  // A commit whose answer was lost can look like a conflict, and the edit must not be made twice.
  if (status === 'conflict' && !(await ownRevision(pkg, await readBase(pkg), jobId, startedMs)))
    return status;
  return {
    status: status === 'unchanged' ? status : 'created',
    location: revisionUri({ registry, name, topHash }),
    top_hash: topHash,
    warnings: [...warnings, ...written.warnings],
  };
}

async function firstOf(entries: AsyncIterable<ManifestEntry>): Promise<ManifestEntry | undefined> {
  for await (const entry of entries) return entry;
  return undefined;
}

function notLatest({ name, topHash }: OpenPackage): PackagingError {
  return new PackagingError(
    'CrateRejected',
    `${topHash} is not the latest revision of ${name}, so publishing an edit of it would undo the later ones. ` +
      'Name the package with no hash or tag to edit its latest revision.',
  );
}
