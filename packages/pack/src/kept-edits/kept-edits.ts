import { hash } from 'node:crypto';
import { EMPTY_META, type JsonObject } from '@baler/manifest';
import {
  type Base,
  type EditsUpdate,
  hasLaterWord,
  NO_EDITS,
  ranksAfter,
  standingEdits,
  valueDigest,
} from '@baler/registry';
import { AbridgedList, excerpt, type Warning } from '@baler/store';
import { type Packing, packageOf, sourceOf } from '../packing/packing.ts';
import { type EndedEdits, type KeyInputs, keptKeys } from './kept-keys.ts';

/**
 * What a folder's job does with the edits of `latest`. Keys and globs are settled before the listing. `files` are
 * still all of the earlier ones, since they can be judged only beside the folder's.
 */
export interface KeptEdits
  extends Omit<EditsUpdate, 'warnings'>,
    Pick<KeyInputs, 'base' | 'keeps' | 'ended'> {
  /** A different request that was sent later has been answered. This job then keeps nothing, and ends nothing. */
  readonly isSuperseded: boolean;
}

/** `own` is the request's metadata, and `supplied` is what a recipe or a crate puts beneath it. */
export async function keptEdits(
  packing: Packing,
  base: Base,
  own: JsonObject | undefined,
  supplied: JsonObject = EMPTY_META,
): Promise<KeptEdits> {
  const { request, rankMs } = packing;
  const ended = { dropped: new AbridgedList(), overridden: new AbridgedList() };
  const plain = request.keepEdits ? undefined : { digest: requestDigest(packing), rank_ms: rankMs };
  if (isSuperseded(packing, base, plain?.digest))
    return { ...NO_EDITS, isSuperseded: true, base, keeps: () => false, ended };

  const standing = await standingEdits(packageOf(packing), base);
  const isSameFolder = standing.source === sourceOf(packing);
  const keeps = (editMs: number | undefined): boolean =>
    isSameFolder && (request.keepEdits || ranksAfter(editMs, rankMs));
  const drops = new Map([...standing.drops].filter(([, droppedMs]) => keeps(droppedMs)));
  for (const glob of standing.drops.keys())
    if (!drops.has(glob)) ended.dropped.add(`the drop of ${excerpt(glob)}`);
  const earlier = isSameFolder ? standing : { ...NO_EDITS, metadata: standing.metadata };
  const keys = keptKeys(packing, { base, earlier, own: own ?? EMPTY_META, supplied, keeps, ended });
  const editedMs = plain || request.isAutomatic ? undefined : rankMs;
  return { ...standing, ...keys, drops, isSuperseded: false, base, keeps, request: plain, editedMs, ended };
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
    packing.request.contents,
    packing.request.fileMetadata,
  ];
  return hash('sha256', JSON.stringify([sourceOf(packing), ...fields]));
}

/** `digest` is that of a plain request. What was said later of the same folder's package is otherwise kept. */
function isSuperseded(packing: Packing, base: Base, digest: string | undefined): boolean {
  const note = base.head?.value.edits;
  if (packing.request.isAutomatic || !hasLaterWord(base, packing.rankMs)) return false;
  if (note?.source !== sourceOf(packing)) return true;
  return (
    digest !== undefined &&
    note.request?.digest !== digest &&
    ranksAfter(note.request?.rank_ms, packing.rankMs)
  );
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
    const message = `The folder, or the request, now says something new about ${overridden}, so that replaces the edit. The revision ${latest} has the edit.`;
    warnings.push({ code: 'EditOverridden', message });
  }
  return warnings;
}
