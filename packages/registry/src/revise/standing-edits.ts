import type { Engine } from '@baler/store';
import type { Base } from '../commit/base.ts';
import type { PackageHandle } from '../commit/head-record.ts';
import { readEditList } from '../edits/edit-list.ts';
import { type Edits, NO_EDITS } from '../edits/edits.ts';
import { adoptEdits } from './adopt-edits.ts';

/** The edits of `latest`. */
export interface StandingEdits extends Edits {
  /** The folder that they belong to, as the head names it. Undefined if there is no `latest`, or nothing tells. */
  readonly source: string | undefined;
  /** The name of the stored list, if that was found. */
  readonly listName?: string | undefined;
}

export async function standingEdits(
  pkg: PackageHandle & Engine,
  { head, latest }: Base,
): Promise<StandingEdits> {
  if (latest === undefined) return { ...NO_EDITS, source: undefined };
  const note = head?.value.edits;
  const listed = note?.list === undefined ? NO_EDITS : await readEditList(pkg, note.list);
  const listName = listed && note?.list;
  if (listed && note?.top_hash === latest) return { ...listed, source: note.source, listName };
  return { ...(await adoptEdits(pkg, head?.value, latest, listed)), listName };
}
