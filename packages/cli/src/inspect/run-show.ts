import { namedPackage, type Overview, withOverview } from '@baler/registry';
import { formatBytes, formatCount, formatInteger } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { exactJson, inspecting, labelled } from './inspecting.ts';
import type { RegistryFlags } from './package-flags.ts';

/** A table of file metadata makes an edit of every file that it describes. */
const MAX_EDITS_SHOWN = 20;

export function runShow(pkg: string, { registry }: RegistryFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, (engine) =>
    withOverview(engine, namedPackage(pkg, registry), exactJson, async (overview): Promise<Verdict> => {
      output.warnings(overview.warnings);
      await output.report(overview, describe(overview));
      return 'ok';
    }),
  );
}

async function* describe(overview: Overview): AsyncGenerator<string> {
  const { name, top_hash, is_latest, uri, time, message, entries, bytes, metadata } = overview;
  yield labelled('Package', name);
  yield labelled('Revision', `${top_hash}${is_latest ? ' (latest)' : ''}`);
  yield labelled('URI', uri);
  if (overview.tags.length > 0) yield labelled('Tags', overview.tags.join(', '));
  if (time !== null) yield labelled('Time', time);
  for (const [index, line] of (message?.trimEnd().split(/\r?\n/) ?? []).entries())
    yield labelled(index === 0 ? 'Message' : '', line);
  yield labelled('Files', `${formatCount(entries, 'file')}, ${formatBytes(bytes)}`);
  yield labelled('Metadata', `${metadata}` === 'null' ? 'none' : `${metadata}`);
  let count = 0;
  for await (const { kind, key, value } of overview.edits) {
    count += 1;
    if (count <= MAX_EDITS_SHOWN)
      yield labelled(count === 1 ? 'Edits' : '', `${kind} ${key}${value === undefined ? '' : ` = ${value}`}`);
  }
  if (count > MAX_EDITS_SHOWN)
    yield labelled('', `and ${formatInteger(count - MAX_EDITS_SHOWN)} more, which --json lists`);
}
