import {
  formatPackageUri,
  formatPhysicalKey,
  type JsonObject,
  type ManifestEntry,
  manifestJson,
  type PackageRef,
} from '@baler/manifest';
import {
  backOff,
  type DataEngine,
  displayFolder,
  ExternalSort,
  type Folder,
  unversionedWarning,
  type Warning,
} from '@baler/store';
import { type Base, readBase } from '../commit/base.ts';
import type { PackageHandle } from '../commit/head-record.ts';
import { ownRevision } from '../commit/own-revision.ts';
import { contended, MAX_PUBLISH_ROUNDS } from '../commit/publish.ts';
import { type FileEdit, givesValue, hasLaterWord, metaText, NO_EDITS } from '../edits/edits.ts';
import type { EditsUpdate } from '../edits/note-edits.ts';
import { draftManifest, type ManifestContent } from '../manifests/draft.ts';
import { checkedHeader, hasSummary, metadataOf, SUMMARY_KEY } from '../manifests/header.ts';
import { isOurs, manifestInfo } from '../manifests/stored-manifest.ts';
import { byLogicalKey, joinByKey } from '../read/join-by-key.ts';
import { type OpenPackage, withPackage } from '../read/open-package.ts';
import type { PackageName } from '../read/pointer-search.ts';
import type { CheckProgress } from '../read/reports.ts';
import { refusePath, resolveOwnRevision, revisionUri } from '../read/resolve.ts';
import { likelySource } from '../revise/adopt-edits.ts';
import { standingEdits } from '../revise/standing-edits.ts';
import { workflowOf } from '../revise/write-edit.ts';
import { forEachFile } from '../verify/check-file.ts';
import { checkSuccessor, loadWorkflow } from '../workflow/load-workflow.ts';
import { checkOwnPins } from '../write/ensure-manifest.ts';
import {
  checkRevision,
  type NewRevision,
  type WrittenRevision,
  writeRevision,
} from '../write/write-revision.ts';
import { FileCopier } from './copy-files.ts';

/** `registry` and `name` are the copy's. */
export interface CopyRequest extends PackageName {
  readonly from: PackageRef;
  /** Where S3 is to copy the files. Without it, the copy pins the same objects. */
  readonly folder: Folder | undefined;
  readonly repin: boolean;
  /** In place of the revision's own. */
  readonly message: string | undefined;
  readonly workflow: string | undefined;
}

export interface CopyJob {
  readonly jobId: string;
  readonly rankMs: number;
  /** When the job began, if an earlier attempt may have committed. */
  readonly retriedSinceMs?: number | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

export interface CopiedRevision extends WrittenRevision {
  readonly status: 'created' | 'unchanged';
  readonly bytesCopied: number;
  readonly bytesRead: number;
}

/** Makes one revision the latest of another package. Whatever can refuse it does so before a file is copied. */
export async function copyPackage(
  engine: DataEngine,
  request: CopyRequest,
  job: CopyJob,
): Promise<CopiedRevision> {
  const { from, registry, name, folder } = request;
  refusePath(from, 'copy');
  const pkg = { ...engine, registry, name };
  if (registry !== from.registry) await checkSuccessor(engine, from.registry, registry, folder !== undefined);
  return withPackage(engine, await resolveOwnRevision(engine, from), async (source) => {
    const requested = request.workflow ?? (registry === from.registry ? workflowOf(source) : undefined);
    const workflow = await loadWorkflow(engine.store, registry, requested, engine.signal);
    const manifest = await manifestInfo(engine, source.registry, source.topHash);
    const content = {
      header: headerOf(source, request.message, workflow.stamp),
      entries: source.entries,
      hashesAreOurs: manifest !== undefined && isOurs(manifest),
      directoriesFrom: source.topHash,
      directoriesIn: source.registry,
    };
    await checkRevision(workflow, name, content);
    const pinning = folder ? (request.repin ? 'repin' : 'own') : 'shared';
    if (folder)
      await checkOwnPins(pkg, await draftManifest(movedTo(folder, content)), source.scratch, pinning);
    const { entries, warnings, ...counts } = folder
      ? await copyFiles(engine, source, folder, job)
      : { entries: content.entries, warnings: [], bytesCopied: 0, bytesRead: 0 };
    const origin = folder
      ? displayFolder(folder)
      : await likelySource({ ...pkg, registry: source.registry }, source.topHash);
    const revision = {
      ...content,
      entries,
      workflow,
      pinning,
      jobId: job.jobId,
      source: origin ?? formatPackageUri(pkg),
    } as const;
    const copied = await commitCopy(pkg, source, revision, job);
    return { ...copied, ...counts, warnings: [...warnings, ...copied.warnings] };
  });
}

function headerOf(
  source: OpenPackage,
  message: string | undefined,
  stamp: JsonObject | undefined,
): JsonObject {
  const header = new Map(source.header);
  if (message !== undefined) header.set('message', message);
  if (stamp) header.set('workflow', stamp);
  else header.delete('workflow');
  return checkedHeader(header);
}

/** The content as it will be, but for its versions. */
function movedTo({ bucket, prefix }: Folder, content: ManifestContent): ManifestContent {
  async function* entries(): AsyncGenerator<ManifestEntry> {
    for await (const entry of content.entries)
      yield {
        ...entry,
        physicalKey: formatPhysicalKey({ bucket, key: prefix + entry.logicalKey, versionId: 'null' }),
      };
  }
  return { ...content, entries: { [Symbol.asyncIterator]: entries } };
}

async function copyFiles(
  engine: DataEngine,
  source: OpenPackage,
  folder: Folder,
  { onProgress }: CopyJob,
): Promise<
  Pick<ManifestContent, 'entries'> & Pick<CopiedRevision, 'warnings' | 'bytesCopied' | 'bytesRead'>
> {
  const { signal } = engine;
  const isVersioned = (await engine.store.versioning(folder.bucket, { signal })) === 'enabled';
  const copier = new FileCopier(engine, folder, isVersioned);
  const pins = new ExternalSort<Pick<ManifestEntry, 'logicalKey' | 'physicalKey'>>(
    byLogicalKey,
    source.scratch,
  );
  await forEachFile(source, { signal, onProgress }, async (entry, work) =>
    pins.add([{ logicalKey: entry.logicalKey, physicalKey: await copier.copy(entry, work) }]),
  );
  async function* entries(): AsyncGenerator<ManifestEntry> {
    for await (const [entry, pin] of joinByKey(source.entries, pins)) if (entry) yield { ...entry, ...pin };
  }
  return {
    entries: { [Symbol.asyncIterator]: entries },
    warnings: isVersioned ? [] : [unversionedWarning('The copies', folder.bucket)],
    bytesCopied: copier.bytesCopied,
    bytesRead: copier.bytesRead,
  };
}

async function commitCopy(
  pkg: PackageHandle & DataEngine,
  source: OpenPackage,
  revision: Omit<NewRevision, 'base' | 'edits'>,
  { jobId, rankMs, retriedSinceMs }: CopyJob,
): Promise<WrittenRevision & Pick<CopiedRevision, 'status'>> {
  const startedMs = pkg.clock.nowMs();
  for (let round = 0; round < MAX_PUBLISH_ROUNDS; round += 1) {
    if (round > 1) await backOff(pkg.clock, 1, pkg.signal);
    const base = await readBase(pkg);
    const committed = await ownRevision(
      pkg,
      base,
      jobId,
      retriedSinceMs ?? (round > 0 ? startedMs : undefined),
    );
    const edits = hasLaterWord(base, rankMs) ? 'superseded' : asEdits(source, rankMs);
    const dropped = edits === 'superseded' || committed ? [] : await droppedWarnings(pkg, base, source);
    const { status, ...written } = await writeRevision(
      pkg,
      { ...revision, base, edits, committed },
      source.scratch,
    );
    if (status !== 'conflict')
      return {
        ...written,
        status,
        warnings: [...(status === 'created' ? dropped : []), ...written.warnings],
      };
  }
  throw contended(pkg);
}

/** A person vouched for the copy's metadata, so a job that later packages its folder keeps that. */
function asEdits(source: OpenPackage, rankMs: number): EditsUpdate {
  const keys = [...(metadataOf(source.header) ?? [])].filter(
    ([key]) => key !== SUMMARY_KEY || !hasSummary(source.header),
  );
  async function* files(): AsyncGenerator<FileEdit> {
    for await (const { logicalKey, meta } of source.entries) {
      const json = metaText(meta);
      if (json !== undefined) yield { logicalKey, meta: { json, table: revisionUri(source) } };
    }
  }
  return {
    ...NO_EDITS,
    metadata: new Map(keys.map(([key, value]) => [key, { json: manifestJson(value), from: 'request' }])),
    files: { [Symbol.asyncIterator]: files },
    request: { digest: source.topHash, rank_ms: rankMs },
    warnings: [],
  };
}

/** What came with an earlier copy or request is simply replaced. What someone changed by hand since is named. */
async function droppedWarnings(
  pkg: PackageHandle & DataEngine,
  base: Base,
  source: OpenPackage,
): Promise<Warning[]> {
  const { metadata, drops, files } = await standingEdits(pkg, base);
  const values = metadataOf(source.header);
  let isEdited =
    drops.size > 0 || [...metadata].some(([key, edit]) => !edit.from && !givesValue(edit, values?.get(key)));
  for await (const { added, meta } of files ?? [])
    isEdited ||= added !== undefined || (meta !== undefined && !meta.table);
  const message = `The copy replaces the package, so it may lack edits that the revision ${base.latest} has. "baler diff" shows what differs.`;
  return isEdited ? [{ code: 'EditsDropped', message }] : [];
}
