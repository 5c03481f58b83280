import {
  canonicalJson,
  EMPTY_META,
  FormatError,
  headerLine,
  isJsonObject,
  type JsonObject,
} from '@baler/manifest';
import { PackagingError } from '@baler/store';

/** The key of a package's metadata under which Baler summarises its crate. */
export const SUMMARY_KEY = 'ro_crate';

export function metadataOf(header: JsonObject): JsonObject | undefined {
  const metadata = header.get('user_meta');
  return isJsonObject(metadata) ? metadata : undefined;
}

/** No metadata counts as `{}`. */
export function hasSameMetadata(a: JsonObject, b: JsonObject): boolean {
  return canonicalJson(metadataOf(a) ?? EMPTY_META) === canonicalJson(metadataOf(b) ?? EMPTY_META);
}

/** Refuses a header that no manifest can hold. */
export function checkedHeader(header: JsonObject): JsonObject {
  try {
    headerLine(header);
    return header;
  } catch (cause) {
    if (!(cause instanceof FormatError)) throw cause;
    throw new PackagingError(cause.kind === 'limit' ? 'LimitExceeded' : 'InvalidMetadata', cause.message, {
      cause,
    });
  }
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
