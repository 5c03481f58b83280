import type { Engine } from '@baler/store';
import { peekBase } from '../commit/base.ts';
import { storedJson, storedMeta } from '../edits/edits.ts';
import type { JsonConverter } from '../read/entry-summaries.ts';
import { ignoreDenial } from '../read/pointer-search.ts';
import type { EditSummary } from '../read/reports.ts';
import type { Revision } from '../read/resolve.ts';
import { standingEdits } from './standing-edits.ts';

/** The edits that later jobs keep, in the words of `edit`. Only the latest revision has any. */
export async function* editSummaries(
  engine: Engine,
  { registry, name, topHash }: Revision,
  convert: JsonConverter,
): AsyncGenerator<EditSummary> {
  const pkg = { ...engine, registry, name };
  const base = await peekBase(pkg).catch(ignoreDenial);
  if (base?.latest !== topHash) return;
  const { metadata, drops, files = [] } = await standingEdits(pkg, base);
  for (const [key, { json }] of metadata)
    yield json === undefined
      ? { kind: 'unset', key }
      : { kind: 'set', key, value: convert(storedJson(json)) };
  for (const key of drops.keys()) yield { kind: 'drop', key };
  for await (const { logicalKey: key, added, meta } of files) {
    if (added) yield { kind: 'add', key, value: convert(added.physicalKey) };
    if (meta)
      yield { kind: 'file_metadata', key, value: convert(storedMeta(meta.json).get('user_meta') ?? null) };
  }
}
