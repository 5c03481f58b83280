import {
  formatPackageUri,
  isJsonObject,
  type JsonObject,
  MANIFEST_VERSION,
  type ManifestEntry,
  manifestJson,
} from '@baler/manifest';
import {
  AbridgedList,
  type Engine,
  excerpt,
  GlobList,
  PackagingError,
  type Scratch,
  type Warning,
} from '@baler/store';
import type { PackageHandle } from '../commit/head-record.ts';
import {
  type Edits,
  hasLaterWord,
  type KeyEdit,
  NO_EDITS,
  rankOfKey,
  ranksAfter,
  withKeyEdits,
} from '../edits/edits.ts';
import { checkedHeader, hasSameMetadata, hasSummary, metadataOf, SUMMARY_KEY } from '../manifests/header.ts';
import { isOurs, manifestInfo, readableHeader } from '../manifests/stored-manifest.ts';
import type { OpenPackage } from '../read/open-package.ts';
import { loadWorkflow } from '../workflow/load-workflow.ts';
import { type MadeFile, storedEntry, unstoredEntry, withEntry } from '../write/made-file.ts';
import {
  checkRevision,
  type NewRevision,
  type WrittenRevision,
  writeRevision,
} from '../write/write-revision.ts';
import { changeFiles, type FileChanges } from './change-files.ts';
import { type StandingEdits, standingEdits } from './standing-edits.ts';

/** One try at an edit, on the package as `base` has it. */
export interface Edit extends FileChanges, Pick<NewRevision, 'jobId' | 'base'> {
  /** The revision `base.latest`, or undefined to start from nothing. */
  readonly parent: OpenPackage | undefined;
  readonly set: JsonObject;
  readonly unset: readonly string[];
  /** Added too. They are stored in the registry, once nothing can refuse the edit. */
  readonly madeFiles: readonly MadeFile[];
  readonly message: string | undefined;
  /** As a request names it. Undefined keeps the parent's. */
  readonly workflow: string | undefined;
  /** An earlier try may have done what `forget` asks. */
  readonly isRepeat?: boolean | undefined;
  /** The last word on the header. */
  readonly finishHeader?: ((header: JsonObject) => JsonObject) | undefined;
}

interface PlannedEdit {
  readonly revision: NewRevision;
  readonly warnings: readonly Warning[];
}

/** Gives the package a revision that differs from its latest by the edit, and adds that to its list of edits. */
export async function writeEdit(
  pkg: PackageHandle & Engine,
  edit: Edit,
  scratch: Scratch,
): Promise<WrittenRevision> {
  if (edit.madeFiles.length > 0) await checkEdit(pkg, edit, scratch);
  const made = [];
  for (const file of edit.madeFiles) made.push(await storedEntry(pkg, pkg.registry, file));
  const { revision, warnings } = await planEdit(pkg, withAdded(edit, made), scratch);
  const written = await writeRevision(pkg, revision, scratch);
  const replaced =
    written.status === 'created' && revision.edits !== 'superseded' ? replacedWarnings(edit) : [];
  return { ...written, warnings: [...warnings, ...replaced, ...written.warnings] };
}

/** Refuses what `writeEdit` would, and writes nothing. */
export async function checkEdit(
  pkg: PackageHandle & Engine,
  edit: Edit,
  scratch: Scratch,
): Promise<PlannedEdit> {
  const planned = await planEdit(
    pkg,
    withAdded(edit, await Promise.all(edit.madeFiles.map(unstoredEntry))),
    scratch,
  );
  await checkRevision(planned.revision.workflow, pkg.name, planned.revision);
  return planned;
}

function withAdded(edit: Edit, entries: readonly ManifestEntry[]): Edit {
  return { ...edit, added: entries.reduce((all, entry) => withEntry(all ?? NOTHING, entry), edit.added) };
}

const NOTHING: AsyncIterable<never> = { async *[Symbol.asyncIterator]() {} };

async function planEdit(pkg: PackageHandle & Engine, edit: Edit, scratch: Scratch): Promise<PlannedEdit> {
  const { jobId, base, parent, rankMs } = edit;
  const standing: StandingEdits = parent
    ? await standingEdits(pkg, base)
    : { ...NO_EDITS, source: undefined };
  const manifest = parent && (await manifestInfo(pkg, pkg.registry, parent.topHash));
  const before = {
    source: standing.source,
    entries: parent?.entries ?? NOTHING,
    hashesAreOurs: !parent || (manifest !== undefined && isOurs(manifest)),
  };
  const { entries, files, outranked, idleDrops, idleForgets } = await changeFiles(
    before,
    standing,
    edit,
    scratch,
  );
  refuseIdleForgets(edit, standing, idleForgets);
  await refuseEmptying(edit, entries);
  const keys = keyEditsOf(edit, standing, outranked);
  const workflow = await loadWorkflow(
    pkg.store,
    pkg.registry,
    edit.workflow ?? workflowOf(parent),
    pkg.signal,
  );
  const header = headerOf(edit, keys, workflow.stamp);
  const latestHeader =
    parent?.header ??
    (base.latest === undefined ? undefined : await readableHeader(pkg, pkg.registry, base.latest));
  const isSuperseded = !parent && hasLaterWord(base, rankMs);
  const revision: NewRevision = {
    jobId,
    base,
    source: standing.source ?? formatPackageUri({ registry: pkg.registry, name: pkg.name }),
    workflow,
    header,
    entries,
    hashesAreOurs: before.hashesAreOurs && (!edit.added || edit.addedHashesAreOurs),
    directoriesFrom: parent?.topHash,
    skipIfFilesUnchanged:
      asksForChange(edit) &&
      edit.workflow === undefined &&
      latestHeader &&
      hasSameMetadata(header, latestHeader),
    edits: isSuperseded
      ? 'superseded'
      : {
          ...newKeysAndDrops(standing, edit, keys, outranked),
          files,
          editedMs: rankMs,
          warnings: outrankedWarnings(outranked),
        },
  };
  const metadata = parent && metadataOf(parent.header);
  const warnings = [
    ...idleDrops.filter((glob) => !standing.drops.has(glob)).map(unmatchedGlob),
    ...edit.unset.filter((key) => !metadata?.has(key) && !standing.metadata.has(key)).map(unmatchedKey),
  ];
  return { revision, warnings };
}

async function refuseEmptying({ base, parent, drop }: Edit, entries: AsyncIterable<unknown>): Promise<void> {
  const takesFiles = parent ? drop.length > 0 && parent.entryCount > 0 : base.latest !== undefined;
  if (!takesFiles) return;
  for await (const _entry of entries) return;
  throw new PackagingError(
    'EmptyFolder',
    'This edit would leave the package with no files, so nothing was changed. Drop fewer, or add some.',
  );
}

/** If so, and it changes nothing, a message alone makes no revision. */
function asksForChange({ set, unset, drop, forget, added, describe }: Edit): boolean {
  return (
    set.size + unset.length + drop.length + forget.length > 0 || added !== undefined || describe !== undefined
  );
}

/** The keys that this edit gets to change. It notes the others in `outranked`. */
function keyEditsOf(
  { set, unset, rankMs, base, parent }: Edit,
  standing: Edits,
  outranked: AbridgedList,
): Edits['metadata'] {
  const edits = new Map<string, KeyEdit>();
  for (const key of [...unset, ...set.keys()]) {
    if (key === SUMMARY_KEY && parent && hasSummary(parent.header)) {
      throw new PackagingError(
        'InvalidRequest',
        `"${key}" is made from the package's crate. Change that with "baler crate set".`,
      );
    }
    const earlierMs = rankOfKey(standing.metadata.get(key), base);
    const value = set.get(key);
    if (ranksAfter(earlierMs, rankMs)) outranked.add(`the key ${excerpt(key)}`);
    else
      edits.set(key, {
        json: value === undefined ? undefined : manifestJson(value),
        rankMs: Math.max(rankMs, earlierMs ?? 0),
      });
  }
  return edits;
}

function newKeysAndDrops(
  standing: StandingEdits,
  { forget, drop, rankMs, base }: Edit,
  keys: Edits['metadata'],
  outranked: AbridgedList,
): StandingEdits {
  const [metadata, drops] = [new Map(standing.metadata), new Map(standing.drops)];
  for (const name of forget) {
    if ([rankOfKey(metadata.get(name), base), drops.get(name)].some((editMs) => ranksAfter(editMs, rankMs)))
      outranked.add(excerpt(name));
    else for (const edits of [metadata, drops]) edits.delete(name);
  }
  for (const glob of drop) drops.set(glob, Math.max(rankMs, drops.get(glob) ?? 0));
  // Every later job has to compile them, and refuses too many.
  new GlobList('drop', [...drops.keys()]);
  return { ...standing, drops, metadata: new Map([...metadata, ...keys]) };
}

function refuseIdleForgets(
  { isRepeat }: Edit,
  { metadata, drops }: Edits,
  unknownAsFiles: readonly string[],
): void {
  const unknown = unknownAsFiles.filter((name) => !metadata.has(name) && !drops.has(name));
  if (unknown.length === 0 || isRepeat) return;
  throw new PackagingError(
    'NoSuchPath',
    `There is no edit of ${AbridgedList.of(unknown.map(excerpt))} to forget. "baler show" lists the edits.`,
  );
}

/** As quilt3 leaves it after the same change, so that both give one top hash. */
function headerOf(
  { parent, message, finishHeader }: Edit,
  keys: Edits['metadata'],
  stamp: JsonObject | undefined,
): JsonObject {
  const header = new Map(parent?.header ?? [['version', MANIFEST_VERSION]]);
  const metadata = withKeyEdits(metadataOf(header), keys);
  if (metadata) header.set('user_meta', metadata);
  header.set('message', message ?? null);
  if (stamp) header.set('workflow', stamp);
  else header.delete('workflow');
  return checkedHeader(finishHeader?.(header) ?? header);
}

/** As a request would name it: a stamp with no id means none, and no stamp means the default. */
export function workflowOf(parent: OpenPackage | undefined): string | undefined {
  const stamp = parent?.header.get('workflow');
  if (!isJsonObject(stamp)) return undefined;
  const id = stamp.get('id');
  return typeof id === 'string' ? id : '';
}

function outrankedWarnings(outranked: AbridgedList): Warning[] {
  if (outranked.count === 0) return [];
  const message = `A request that was sent later has changed ${outranked}, so this edit did not. If it should win, send it again.`;
  return [{ code: 'Superseded', message }];
}

function replacedWarnings({ parent, base: { head, latest } }: Edit): Warning[] {
  if (parent || latest === undefined || head?.value.edits?.list === undefined) return [];
  return [
    {
      code: 'EditsDropped',
      message: `This revision starts from nothing, so it lacks the edits of the revision ${latest}.`,
    },
  ];
}

function unmatchedGlob(glob: string): Warning {
  const message = `No file matches ${excerpt(glob)}. Any that comes later will be left out, until "baler edit --forget" ends that.`;
  return { code: 'UnmatchedGlob', message };
}

function unmatchedKey(key: string): Warning {
  const message = `The metadata has no key ${excerpt(key)}. It stays unset, until "baler edit --forget" ends that.`;
  return { code: 'UnmatchedKey', message };
}
