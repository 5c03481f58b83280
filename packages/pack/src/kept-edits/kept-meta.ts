import { type FileEdit, rankOfKey, ranksAfter, storedMeta, valueDigest } from '@baler/registry';
import { excerpt } from '@baler/store';
import type { PackagedFile } from '../hashes/hash-row.ts';
import type { Packing } from '../packing/packing.ts';
import type { KeptEdits } from './kept-edits.ts';

/** What a person's own table says is an edit from then on. A trigger's or a recipe's is the folder's. */
export function hasPersonsTable({ request }: Packing): boolean {
  return request.fileMetadata !== undefined && !request.isAutomatic;
}

/** The edit of a file's metadata that stands after this job. `own` is the folder's file, as the job describes it. */
export function keptMeta(
  packing: Packing,
  { base, keeps, ended }: KeptEdits,
  { logicalKey, meta }: FileEdit,
  own: PackagedFile | undefined,
): FileEdit['meta'] {
  const { request, rankMs } = packing;
  const sent =
    own?.meta !== undefined && own.table !== undefined && hasPersonsTable(packing)
      ? { json: own.meta, rankMs: request.keepEdits ? rankMs : undefined, table: own.table }
      : undefined;
  if (!meta) return sent;
  const digest = own?.meta && valueDigest(storedMeta(own.meta));
  const isSame = digest === valueDigest(storedMeta(meta.json));
  // A table that is sent again, or that has been corrected, only replaces its own older word.
  const isRenewed = meta.table !== undefined && (sent !== undefined || meta.table === own?.table);
  const subject = `the metadata of ${excerpt(logicalKey)}`;
  if (!keeps(meta.rankMs)) {
    if (!isSame && !isRenewed) ended.dropped.add(subject);
    return sent;
  }
  if (digest === undefined || ranksAfter(rankOfKey(meta, base), rankMs)) return meta;
  if (isSame) return sent ? { ...meta, rankMs } : meta;
  if (isRenewed) return sent;
  if (!sent && (meta.replaces ?? digest) === digest) return { ...meta, replaces: digest };
  ended.overridden.add(subject);
  return sent;
}
