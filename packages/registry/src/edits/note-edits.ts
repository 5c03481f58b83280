import type { Scratch, Warning, WarningCode } from '@baler/store';
import type { Base } from '../commit/base.ts';
import { type EditsNote, type PackageHandle, REVISIONS_IN_HEAD } from '../commit/head-record.ts';
import { saveEditList } from './edit-list.ts';
import type { Edits } from './edits.ts';

/** The edits that a new revision has. */
export interface EditsUpdate extends Edits {
  /** A list that is known to be stored. */
  readonly listName?: string | undefined;
  /** Set by a plain request, which replaces what was sent before it. */
  readonly request?: EditsNote['request'];
  /** Set to its rank by an edit, and by a person's request that keeps edits. */
  readonly editedMs?: number | undefined;
  /** About what was ended or passed over. They are noted with the commit, so that a crash cannot silence them. */
  readonly warnings: readonly Warning[];
}

interface Noting {
  readonly jobId: string;
  readonly base: Base;
  readonly source: string;
  readonly topHash: string;
}

const RECALLED: readonly (readonly [WarningCode, string])[] = [
  ['EditsDropped', 'This job ended edits that the package had.'],
  ['EditOverridden', "The folder's own values or files had changed, and replaced edits."],
  ['Superseded', 'A request that was sent later stands in place of this one, or of part of it.'],
];

/** Stores the list, and gives what the head is to say of it. */
export async function noteEdits(
  pkg: PackageHandle,
  noting: Noting,
  update: EditsUpdate,
  scratch: Scratch,
): Promise<EditsNote> {
  const { base, source, topHash } = noting;
  const previous = base.latest === undefined ? undefined : base.head?.value.edits;
  // Ranks never fall. Requests that are each too close to call could otherwise add up to a long step back.
  const requestMs = Math.max(update.request?.rank_ms ?? 0, previous?.request?.rank_ms ?? 0);
  const editedMs = Math.max(update.editedMs ?? 0, previous?.edited_ms ?? 0);
  const note = {
    top_hash: topHash,
    source,
    list: await saveEditList(pkg, update, update.listName, scratch),
    request: update.request ? { ...update.request, rank_ms: requestMs } : previous?.request,
    edited_ms: editedMs || undefined,
    earlier: previous && earlierThan(previous, topHash),
    warned: previous?.warned,
  };
  return withWarnings(note, noting, update.warnings);
}

function earlierThan(
  { earlier = [], warned: _warned, ...previous }: EditsNote,
  topHash: string,
): EditsNote['earlier'] {
  return previous.top_hash === topHash ? earlier : [previous, ...earlier].slice(0, REVISIONS_IN_HEAD);
}

/** The note for when `restored` becomes `latest` again. Without one of its own, its edits are worked out from its manifest. */
export function restoredNote(note: EditsNote, restored: string): EditsNote {
  const { earlier = [], warned, top_hash, source } = note;
  const at = earlier.findIndex((one) => one.top_hash === restored);
  return { top_hash, source, ...earlier[at], earlier: earlier.slice(at + 1), warned };
}

export function withWarnings(
  note: EditsNote,
  { jobId, base }: Pick<Noting, 'jobId' | 'base'>,
  warnings: readonly Warning[],
): EditsNote {
  if (warnings.length === 0 || base.latest === undefined) return note;
  const warned = { job: jobId, codes: warnings.map(({ code }) => code), at: base.latest };
  return { ...note, warned: [warned, ...(note.warned ?? [])].slice(0, REVISIONS_IN_HEAD) };
}

/** What an earlier attempt of the job would have said, had it lived. */
export function recalledWarnings(head: Base['head'], jobId: string): Warning[] {
  const own = head?.value.edits?.warned?.filter(({ job }) => job === jobId) ?? [];
  return own.flatMap(({ codes, at }) =>
    RECALLED.filter(([code]) => codes.includes(code)).map(([code, what]) => ({
      code,
      message: `${what} "baler diff" with the revision ${at} shows what differs.`,
    })),
  );
}
