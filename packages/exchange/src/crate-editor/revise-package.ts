import { isJsonObject, type JsonObject, type ManifestEntry } from '@baler/manifest';
import {
  folderOfEntry,
  hasSummary,
  isOurs,
  loadWorkflow,
  manifestInfo,
  type NewRevision,
  type OpenPackage,
  ownRevision,
  type PackageHandle,
  readBase,
  revisionUri,
  type Workflow,
  writeRevision,
} from '@baler/registry';
import type { Crate } from '@baler/ro-crate';
import { displayFolder, type Engine, PackagingError, randomToken, type Warning } from '@baler/store';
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
  const { store, clock, signal } = engine;
  const { registry, name } = opened;
  const pkg: PackageHandle = { store, clock, signal, registry, name };
  const base = await readBase(pkg);
  if (base.latest !== opened.topHash) {
    if (options.followsLatest) return 'conflict';
    throw notLatest(opened);
  }
  const workflow = await loadWorkflow(store, registry, options.workflow ?? workflowOf(opened.header), signal);
  const { header, warnings } = revisedHeader(opened, change.crate, workflow, options.message);
  const sample = change.replaced ?? (await firstOf(opened.entries));
  const previous = await manifestInfo(pkg, registry, opened.topHash);
  const startedMs = clock.nowMs();
  const jobId = `edit-${randomToken(clock)}`;
  const revision: NewRevision = {
    jobId,
    source: base.head?.value.source ?? (await sourceOf(opened)),
    base,
    workflow,
    header,
    entries: opened.entries,
    madeFile: { ...change, hashType: sample?.hash.type ?? 'sha2-256-chunked', meta: change.replaced?.meta },
    hashesAreOurs: previous !== undefined && isOurs(previous),
    directoriesFrom: opened.topHash,
  };
  const { status, topHash, ...written } = await writeRevision(pkg, revision, opened.scratch);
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

function revisedHeader(
  opened: OpenPackage,
  crate: Crate | undefined,
  workflow: Workflow,
  newMessage: string | undefined,
): { header: JsonObject; warnings: readonly Warning[] } {
  const stamped = new Map(opened.header);
  if (newMessage !== undefined) stamped.set('message', newMessage);
  if (workflow.stamp) stamped.set('workflow', workflow.stamp);
  else stamped.delete('workflow');
  return crate && hasSummary(stamped) ? withSummary(stamped, crate) : { header: stamped, warnings: [] };
}

/** As a request would name it: a stamp with no id means none, and no stamp means the default. */
function workflowOf(header: JsonObject): string | undefined {
  const stamp = header.get('workflow');
  if (!isJsonObject(stamp)) return undefined;
  const id = stamp.get('id');
  return typeof id === 'string' ? id : '';
}

async function firstOf(entries: AsyncIterable<ManifestEntry>): Promise<ManifestEntry | undefined> {
  for await (const entry of entries) return entry;
  return undefined;
}

/** The folder that another program packaged, so that a later job on it is not taken for a stranger's. */
async function sourceOf(opened: OpenPackage): Promise<string> {
  const first = await firstOf(opened.entries);
  const folder = first && folderOfEntry(first);
  return folder ? displayFolder(folder) : revisionUri(opened);
}

function notLatest({ name, topHash }: OpenPackage): PackagingError {
  return new PackagingError(
    'CrateRejected',
    `${topHash} is not the latest revision of ${name}, so publishing an edit of it would undo the later ones. ` +
      'Name the package with no hash or tag to edit its latest revision.',
  );
}
