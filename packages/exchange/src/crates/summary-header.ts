import { fromPlainJson, type JsonObject, MAX_LINE_BYTES, manifestJson } from '@baler/manifest';
import { metadataOf, SUMMARY_KEY } from '@baler/registry';
import { type Crate, longestFirst, summarise } from '@baler/ro-crate';
import type { Warning } from '@baler/store';

const NO_ROOM: Warning = {
  code: 'CrateIncomplete',
  message:
    `The metadata and message leave no room for the "${SUMMARY_KEY}" summary in the manifest's first line. ` +
    'Move bulky metadata into a file in the package.',
};

/** The header with this crate's summary, or with none. A summary gives way to the user's own metadata. */
export function withSummary(
  header: JsonObject,
  crate: Crate | undefined,
): { readonly header: JsonObject; readonly warnings: readonly Warning[] } {
  const metadata = new Map(metadataOf(header));
  const bare = metadata.delete(SUMMARY_KEY) ? new Map(header).set('user_meta', metadata) : header;
  if (!crate) return { header: bare, warnings: [] };
  for (const summary of longestFirst(summarise(crate))) {
    const candidate = new Map(header).set(
      'user_meta',
      new Map(metadata).set(SUMMARY_KEY, fromPlainJson(summary)),
    );
    if (Buffer.byteLength(manifestJson(candidate)) <= MAX_LINE_BYTES)
      return { header: candidate, warnings: [] };
  }
  return { header: bare, warnings: [NO_ROOM] };
}
