import { hash } from 'node:crypto';
import { EMPTY_META, type JsonObject, manifestJson } from '@baler/manifest';
import {
  ADOPTED_RANK,
  type Base,
  type Edits,
  givesValue,
  type KeyEdit,
  NO_EDITS,
  ranksAfter,
  type StandingEdits,
  standingEdits,
  storedJson,
  valueDigest,
} from '@baler/registry';
import { AbridgedList, excerpt, type Warning } from '@baler/store';
import { type Packing, packageOf, sourceOf } from '../packing/packing.ts';

/**
 * What a folder's job does with the edits of `latest`. Keys and globs are settled before the listing. `files` are
 * still all of the earlier ones, since they can be judged only beside the folder's.
 */
export interface KeptEdits extends Omit<StandingEdits, 'source'> {
  /** A different request that was sent later has been answered. This job then keeps nothing, and ends nothing. */
  readonly isSuperseded: boolean;
  /** Whether the job keeps an edit of this rank. */
  keeps(rankMs: number | undefined): boolean;
  readonly request: { readonly digest: string; readonly rank_ms: number } | undefined;
  readonly ended: EndedEdits;
}

export interface EndedEdits {
  readonly dropped: AbridgedList;
  readonly overridden: AbridgedList;
}

/** `own` is the request's metadata. */
export async function keptEdits(
  packing: Packing,
  base: Base,
  own: JsonObject | undefined,
): Promise<KeptEdits> {
  const { request, rankMs } = packing;
  const ended = { dropped: new AbridgedList(), overridden: new AbridgedList() };
  const plain = request.keepEdits ? undefined : { digest: requestDigest(packing), rank_ms: rankMs };
  if (plain && isSuperseded(packing, base, plain.digest))
    return { ...NO_EDITS, isSuperseded: true, keeps: () => false, request: plain, ended };

  const standing = await standingEdits(packageOf(packing), base);
  const isSameFolder = standing.source === sourceOf(packing);
  const keeps = (editMs: number | undefined): boolean =>
    isSameFolder && (request.keepEdits || ranksAfter(editMs, rankMs));
  const drops = new Map([...standing.drops].filter(([, droppedMs]) => keeps(droppedMs)));
  for (const glob of standing.drops.keys())
    if (!drops.has(glob)) ended.dropped.add(`the drop of ${excerpt(glob)}`);
  const earlier = { ...standing, folderValues: isSameFolder ? standing.folderValues : NO_EDITS.folderValues };
  const keys = keptKeys(packing, { base, earlier, own: own ?? EMPTY_META, keeps, ended });
  return { ...standing, ...keys, drops, isSuperseded: false, keeps, request: plain, ended };
}

/** Covers every field that can change the revision. */
function requestDigest(packing: Packing): string {
  const { metadata, metadataUri, commitMessage, workflow, include, exclude, checksum, onBadKey, crate } =
    packing.request;
  const fields = [
    metadata && valueDigest(metadata),
    metadataUri,
    commitMessage,
    workflow,
    include,
    exclude,
    checksum,
    onBadKey,
    crate,
  ];
  return hash('sha256', JSON.stringify([sourceOf(packing), ...fields]));
}

/** Later edits of the same folder's package are kept instead. Those of any other cannot be. */
function isSuperseded(packing: Packing, { head, latest }: Base, digest: string): boolean {
  const note = head?.value.edits;
  if (!note || latest === undefined) return false;
  const hasLaterRequest =
    note.request?.digest !== digest && ranksAfter(note.request?.rank_ms, packing.rankMs);
  return hasLaterRequest || (note.source !== sourceOf(packing) && ranksAfter(note.edited_ms, packing.rankMs));
}

interface KeyInputs extends Pick<KeptEdits, 'keeps' | 'ended'> {
  readonly base: Base;
  readonly earlier: Edits;
  readonly own: JsonObject;
}

function keptKeys(
  packing: Packing,
  { base, earlier, own, keeps, ended }: KeyInputs,
): Pick<Edits, 'metadata' | 'folderValues'> {
  const { request, rankMs } = packing;
  const folders: JsonObject = request.keepEdits
    ? new Map([...own, ...(request.addedMetadata ?? [])])
    : EMPTY_META;
  const metadata = new Map<string, KeyEdit>();
  for (const [key, edit] of earlier.metadata) {
    const value = (request.keepEdits ? folders : own).get(key);
    const isSaidAgain = givesValue(edit, value);
    if (!keeps(edit.rankMs)) {
      // Whoever sends metadata with a new value in it does not need telling that the old one has gone.
      if (!isSaidAgain && !(edit.isWholesale && value !== undefined))
        ended.dropped.add(`the key ${excerpt(key)}`);
      continue;
    }
    const isLater = ranksAfter(edit.rankMs ?? base.head?.value.edits?.request?.rank_ms, rankMs);
    if (
      isLater ||
      isSaidAgain ||
      value === undefined ||
      !hasChanged(packing, earlier, key, valueDigest(value))
    )
      metadata.set(key, edit);
    else if (!wasFolders(edit, earlier.folderValues.get(key)))
      ended.overridden.add(`the key ${excerpt(key)}`);
  }
  // What a person's request says is an edit from now on.
  for (const [key, value] of request.isAutomatic ? [] : own) {
    const kept = metadata.get(key);
    if (kept && !(request.keepEdits && givesValue(kept, value))) continue;
    const keptMs = kept && (kept.rankMs ?? base.head?.value.edits?.request?.rank_ms);
    const editMs = request.keepEdits ? Math.max(rankMs, keptMs ?? 0) : undefined;
    metadata.set(key, {
      json: manifestJson(value),
      rankMs: editMs,
      isWholesale: kept ? kept.isWholesale : true,
    });
  }
  // A file in the folder speaks for the folder, whoever names it.
  const fromFile = request.metadataUri === undefined ? EMPTY_META : own;
  return {
    metadata,
    folderValues: new Map([...digests(fromFile), ...earlier.folderValues, ...digests(folders)]),
  };
}

/** Whether the folder's value for an edited key is news since the edit. */
function hasChanged(
  { request }: Packing,
  { metadata, folderValues }: Edits,
  key: string,
  digest: string,
): boolean {
  const known = folderValues.get(key);
  if (known !== undefined) return known !== digest;
  if (!request.isAutomatic || request.addedMetadata?.has(key)) return true;
  // A trigger's default may have been there all along, unseen because another trigger came first. A file's value
  // is new if the file was seen without it, or if the edit is only what an earlier job had read from that file.
  return (
    request.metadataUri !== undefined && (folderValues.size > 0 || metadata.get(key)?.rankMs === ADOPTED_RANK)
  );
}

function wasFolders({ json, isWholesale }: KeyEdit, folderDigest: string | undefined): boolean {
  return isWholesale === true && json !== undefined && valueDigest(storedJson(json)) === folderDigest;
}

function digests(values: JsonObject): [string, string][] {
  return Array.from(values, ([key, value]) => [key, valueDigest(value)]);
}

export function endedWarnings({ dropped, overridden }: EndedEdits, { latest }: Base): Warning[] {
  const warnings: Warning[] = [];
  if (dropped.count > 0) {
    const message =
      `This revision lacks edits that the revision ${latest} has: ${dropped}. Make them again with "baler edit". ` +
      'A request with "keep_edits" keeps those that Baler made for the same folder.';
    warnings.push({ code: 'EditsDropped', message });
  }
  if (overridden.count > 0) {
    const message = `The folder has changed since ${overridden} was edited, so the folder's own is used. The revision ${latest} has the edit.`;
    warnings.push({ code: 'EditOverridden', message });
  }
  return warnings;
}
