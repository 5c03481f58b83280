import { EMPTY_META, type JsonObject, type JsonValue, manifestJson } from '@baler/manifest';
import {
  ADOPTED_RANK,
  type Base,
  type Edits,
  givesValue,
  type KeyEdit,
  rankOfKey,
  ranksAfter,
  valueDigest,
} from '@baler/registry';
import { type AbridgedList, excerpt } from '@baler/store';
import type { Packing } from '../packing/packing.ts';

export interface EndedEdits {
  readonly dropped: AbridgedList;
  readonly overridden: AbridgedList;
}

export interface KeyInputs {
  readonly base: Base;
  readonly earlier: Edits;
  /** The request's metadata. */
  readonly own: JsonObject;
  /** What lies beneath that. It is the folder's, whoever sent the request. */
  readonly supplied: JsonObject;
  /** Whether the job keeps an edit of this rank. */
  keeps(rankMs: number | undefined): boolean;
  readonly ended: EndedEdits;
}

/** The edits of metadata that stand after this job, with what it has learnt. */
export function keptKeys(
  packing: Packing,
  inputs: KeyInputs,
): Pick<Edits, 'metadata' | 'folderValues' | 'sentValues'> {
  const { request, rankMs } = packing;
  const { base, earlier, own } = inputs;
  const isFromFile = request.metadataUri !== undefined;
  const saidByPerson = request.isAutomatic ? EMPTY_META : own;
  // A file in the folder speaks for the folder, whoever names it.
  const saidByFolder = new Map([
    ...inputs.supplied,
    ...(request.isAutomatic || isFromFile ? own : []),
    ...(request.addedMetadata ?? []),
  ]);
  const metadata = new Map([...earlier.metadata].filter(([key, edit]) => stands(packing, inputs, key, edit)));
  // What a person's request says is an edit from now on.
  for (const [key, value] of saidByPerson) {
    const kept = metadata.get(key);
    if (kept && !(request.keepEdits && givesValue(kept, value))) continue;
    const editMs = request.keepEdits ? Math.max(rankMs, rankOfKey(kept, base) ?? 0) : undefined;
    metadata.set(key, {
      json: manifestJson(value),
      rankMs: editMs,
      from: kept ? kept.from : isFromFile ? 'file' : 'request',
    });
  }
  return {
    metadata,
    folderValues: new Map([...earlier.folderValues, ...digests(saidByFolder)]),
    sentValues: new Map([...(request.keepEdits ? earlier.sentValues : []), ...digests(saidByPerson)]),
  };
}

/** Notes in `ended` an edit that falls, unless it is only an older word of whoever now says otherwise. */
function stands(packing: Packing, inputs: KeyInputs, key: string, edit: KeyEdit): boolean {
  const { request, rankMs } = packing;
  const { base, own, supplied, earlier, keeps, ended } = inputs;
  const said = request.addedMetadata?.get(key) ?? own.get(key);
  const value = said === undefined ? supplied.get(key) : said;
  if (!keeps(edit.rankMs)) {
    const isReplaced = edit.from !== undefined && said !== undefined;
    if (!isReplaced && !givesValue(edit, value)) ended.dropped.add(`the key ${excerpt(key)}`);
    return false;
  }
  if (ranksAfter(rankOfKey(edit, base), rankMs) || givesValue(edit, value)) return true;
  if (edit.from === 'file' && request.metadataUri !== undefined) return false;
  if (value === undefined) return true;
  const hasChanged =
    said === undefined
      ? ![undefined, valueDigest(value)].includes(earlier.folderValues.get(key))
      : isNews(packing, earlier, key, value);
  if (!hasChanged) return true;
  if (request.isAutomatic || said === undefined || edit.from === undefined)
    ended.overridden.add(`the key ${excerpt(key)}`);
  return false;
}

/** Whether the job's own value for an edited key has changed since the edit. */
function isNews(
  { request }: Packing,
  { metadata, folderValues, sentValues }: Edits,
  key: string,
  value: JsonValue,
): boolean {
  const [digest, known] = [valueDigest(value), folderValues.get(key)];
  if (!request.isAutomatic) return digest !== known && digest !== sentValues.get(key);
  if (known !== undefined || request.addedMetadata?.has(key)) return digest !== known;
  // A trigger's default may have been there all along, unseen because another trigger came first. A file's value
  // is new if the file was seen without it, or if the edit is only what an older release had read from that file.
  return (
    request.metadataUri !== undefined && (folderValues.size > 0 || metadata.get(key)?.rankMs === ADOPTED_RANK)
  );
}

function digests(values: JsonObject): [string, string][] {
  return Array.from(values, ([key, value]) => [key, valueDigest(value)]);
}
