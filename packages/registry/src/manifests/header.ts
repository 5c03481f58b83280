import { isJsonObject, type JsonObject } from '@baler/manifest';

/** The key of a package's metadata under which Baler summarises its crate. */
export const SUMMARY_KEY = 'ro_crate';

export function metadataOf(header: JsonObject): JsonObject | undefined {
  const metadata = header.get('user_meta');
  return isJsonObject(metadata) ? metadata : undefined;
}

export function messageIn(header: JsonObject): string | undefined {
  const message = header.get('message');
  return typeof message === 'string' ? message : undefined;
}

/** Tells a summary from a user's own value under the same key. */
export function hasSummary(header: JsonObject): boolean {
  const summary = metadataOf(header)?.get(SUMMARY_KEY);
  return isJsonObject(summary) && summary.has('format') && summary.has('root_id');
}
