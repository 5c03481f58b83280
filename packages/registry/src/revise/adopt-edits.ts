import { FormatError, type JsonObject, type ManifestEntry, manifestJson } from '@baler/manifest';
import { displayFolder, type Engine, PackagingError, REGISTRY_PREFIX } from '@baler/store';
import type { HeadRecord, PackageHandle } from '../commit/head-record.ts';
import {
  ADOPTED_RANK,
  type Edits,
  type FileEdit,
  givesValue,
  hashText,
  metaText,
  NO_EDITS,
  saysSomething,
  valueDigest,
} from '../edits/edits.ts';
import { hasSummary, metadataOf, SUMMARY_KEY } from '../manifests/header.ts';
import { readableHeader, storedEntries } from '../manifests/stored-manifest.ts';
import { joinByKey } from '../read/join-by-key.ts';
import { type OpenPackage, openRevision } from '../read/open-package.ts';
import { folderOfEntry } from '../read/pinned-object.ts';
import { CRATES_PREFIX } from '../write/made-file.ts';

/** Starts the job id of each revision that a crate command has made. */
export const CRATE_EDIT_JOB = 'edit-';
const ENTRIES_THAT_NAME_THE_SOURCE = 1000;

/** What is known of how `latest` came to be. */
interface Origin {
  readonly latest: string;
  readonly source: string | undefined;
  /** The revision of ours that another program built on. */
  readonly previous: string | undefined;
  /** Otherwise a file that lies in the registry is a generated crate, which each job makes afresh. */
  readonly mayHoldEditedFiles: boolean;
}

/**
 * The edits of a revision that no list describes: quilt3 wrote it, or a release that keeps no list, or the head or
 * the list (then undefined) was deleted. They are those of the list, and what the revision shows beyond its folder.
 */
export async function adoptEdits(
  pkg: PackageHandle & Engine,
  head: HeadRecord | undefined,
  latest: string,
  list: Edits | undefined,
): Promise<Edits & { readonly source: string | undefined }> {
  const [note, newest] = [head?.edits, head?.revisions[0]];
  const olderRelease = newest?.top_hash === note?.top_hash ? undefined : newest;
  const source =
    (olderRelease ? head?.source : (note?.source ?? head?.source)) ?? (await likelySource(pkg, latest));
  const listed = list && note?.source === source ? list : NO_EDITS;
  const isCrateEdit = olderRelease?.job.startsWith(CRATE_EDIT_JOB) ?? false;
  const isOlderFolderJob = olderRelease?.top_hash === latest && !isCrateEdit;
  const header = await readableHeader(pkg, pkg.registry, latest);
  const previous = newest?.top_hash === latest ? undefined : newest?.top_hash;
  const origin = { latest, source, previous, mayHoldEditedFiles: isCrateEdit || !head || !list };
  return {
    ...listed,
    source,
    metadata: header ? adoptedMetadata(header, listed, isOlderFolderJob) : listed.metadata,
    files: isOlderFolderJob
      ? listed.files
      : { [Symbol.asyncIterator]: () => adoptedFiles(pkg, origin, listed) },
  };
}

/** The folder that most of the first files lie in. */
export async function likelySource(pkg: PackageHandle, topHash: string): Promise<string | undefined> {
  const votes = new Map<string, number>();
  let seen = 0;
  try {
    for await (const entry of storedEntries(pkg, pkg.registry, topHash)) {
      const source = sourceOfEntry(entry);
      if (source !== undefined) votes.set(source, (votes.get(source) ?? 0) + 1);
      if (++seen === ENTRIES_THAT_NAME_THE_SOURCE) break;
    }
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
  return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** The folder that the entry was packaged from, as the head would name it. */
export function sourceOfEntry(entry: ManifestEntry): string | undefined {
  const folder = folderOfEntry(entry);
  return folder && !folder.prefix.startsWith(REGISTRY_PREFIX) ? displayFolder(folder) : undefined;
}

function adoptedMetadata(header: JsonObject, listed: Edits, isOlderFolderJob: boolean): Edits['metadata'] {
  const edits = new Map(listed.metadata);
  for (const [key, value] of metadataOf(header) ?? []) {
    const edit = edits.get(key);
    const isFromFolder = listed.folderValues.get(key) === valueDigest(value);
    // An older release's job puts the folder's value back over an edit, and means nothing by it.
    const isNoNews = edit ? givesValue(edit, value) || (isFromFolder && isOlderFolderJob) : isFromFolder;
    if (isNoNews || (key === SUMMARY_KEY && hasSummary(header))) continue;
    edits.set(key, { json: manifestJson(value), rankMs: edit?.rankMs ?? ADOPTED_RANK, from: 'request' });
  }
  return edits;
}

async function* adoptedFiles(
  pkg: PackageHandle & Engine,
  origin: Origin,
  listed: Edits,
): AsyncGenerator<FileEdit> {
  const now = await openIfSound(pkg, origin.latest);
  let before: OpenPackage | undefined;
  try {
    before = now && (await openIfSound(pkg, origin.previous));
    async function* changes(): AsyncGenerator<Sighting> {
      for await (const [is, was] of joinByKey(now?.entries ?? [], before?.entries ?? []))
        yield { logicalKey: (is ?? was).logicalKey, is, was };
    }
    for await (const [seen, edit] of joinByKey(changes(), listed.files ?? [])) {
      const adopted = seen
        ? adoptedFile(pkg.registry, origin, seen, edit ?? { logicalKey: seen.logicalKey })
        : edit;
      if (saysSomething(adopted)) yield adopted;
    }
  } finally {
    await Promise.all([now?.close(), before?.close()]);
  }
}

/** One file in `latest`, and in the revision of ours before it. */
interface Sighting {
  readonly logicalKey: string;
  readonly is: ManifestEntry | undefined;
  readonly was: ManifestEntry | undefined;
}

function adoptedFile(registry: string, origin: Origin, { is, was }: Sighting, listed: FileEdit): FileEdit {
  if (!is) return listed.added ? listed : { ...listed, foreign: null };
  const json = metaText(is.meta);
  const isDescribed = json !== undefined && json !== (listed.meta?.json ?? listed.added?.meta);
  const edit = isDescribed
    ? { ...listed, meta: { json, rankMs: listed.meta?.rankMs ?? ADOPTED_RANK } }
    : listed;
  const { physicalKey, size, hash } = is;
  const isLike = (other: Pick<ManifestEntry, 'hash'> | undefined): boolean =>
    other?.hash.value === hash.value;
  if (isLike(edit.added)) return edit;
  if (physicalKey.startsWith(`s3://${registry}/${CRATES_PREFIX}`)) {
    const added = { physicalKey, size, hash, isOurHash: false, rankMs: edit.added?.rankMs ?? ADOPTED_RANK };
    return origin.mayHoldEditedFiles ? { ...edit, added } : edit;
  }
  const isFromFolder = origin.source !== undefined && sourceOfEntry(is) === origin.source;
  return isFromFolder || isLike(was) ? edit : { ...edit, foreign: hashText(hash) };
}

/** A damaged revision has nothing to give, and is no reason to refuse a new one. */
async function openIfSound(
  pkg: PackageHandle & Engine,
  topHash: string | undefined,
): Promise<OpenPackage | undefined> {
  if (topHash === undefined) return undefined;
  return openRevision(pkg, { registry: pkg.registry, name: pkg.name, topHash }).catch((error: unknown) => {
    if (error instanceof PackagingError && ['DamagedPackage', 'LimitExceeded'].includes(error.code))
      return undefined;
    throw error;
  });
}
