import { parseStoredJson } from '@baler/manifest';
import { asPermanent, type Engine } from '@baler/store';
import { peekBase } from '../commit/base.ts';
import { type Edits, NO_EDITS, storedMeta } from '../edits/edits.ts';
import type { JsonConverter } from '../read/entry-summaries.ts';
import type { CheckWarning, EditSummary } from '../read/reports.ts';
import type { Revision } from '../read/resolve.ts';
import { standingEdits } from './standing-edits.ts';

/** Only the latest revision has edits. Quilt needs none of them, so a revision is still shown if they cannot be read. */
export async function editsToShow(
  engine: Engine,
  { registry, name, topHash }: Revision,
): Promise<{ edits: Edits; tags: string[]; warnings: CheckWarning[] }> {
  const pkg = { ...engine, registry, name };
  try {
    const base = await peekBase(pkg);
    const tags = (base.head?.value.tags ?? []).flatMap(({ tag, top_hash }) =>
      top_hash === topHash ? tag : [],
    );
    return { edits: base.latest === topHash ? await standingEdits(pkg, base) : NO_EDITS, tags, warnings: [] };
  } catch (error) {
    const failure = asPermanent(error);
    if (!failure) throw error;
    const message = `The package may have edits or tags that are not listed. ${failure.message}`;
    return { edits: NO_EDITS, tags: [], warnings: [{ code: 'EditsUnread', message }] };
  }
}

/** In the words of `edit`. */
export async function* editSummaries(
  { metadata, drops, files }: Edits,
  convert: JsonConverter,
): AsyncGenerator<EditSummary> {
  for (const [key, { json }] of metadata)
    yield json === undefined
      ? { kind: 'unset', key }
      : { kind: 'set', key, value: convert(parseStoredJson(json)) };
  for (const key of drops.keys()) yield { kind: 'drop', key };
  for await (const { logicalKey: key, added, meta } of files ?? []) {
    if (added) yield { kind: 'add', key, value: convert(added.physicalKey) };
    if (meta)
      yield { kind: 'file_metadata', key, value: convert(storedMeta(meta.json).get('user_meta') ?? null) };
  }
}
