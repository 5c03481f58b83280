import type { JsonObject } from '@baler/manifest';
import type { ErrorCode, Folder } from '@baler/store';

/** A file or a folder that a list names. */
export interface Member {
  /** As the list spells it. */
  readonly id: string;
  readonly base: Folder;
  /** Logical keys, which are also paths from `base`. One with a final "/" is a folder. Any of them will do. */
  readonly paths: readonly string[];
  readonly versionId?: string | undefined;
}

/** The files of a package that a document lists, in place of all that its folder holds. */
export interface MemberList {
  /** Starts a sentence, as in "The crate". */
  readonly subject: string;
  /** For a list that cannot be followed. */
  readonly code: ErrorCode;
  /** The URI and ETag of the document, as it was read. */
  readonly uri: string;
  readonly etag: string;
  readonly members: readonly Member[];
  readonly metadata?: JsonObject;
  /** The `user_meta` of files, by their objects' URIs. */
  readonly descriptions?: ReadonlyMap<string, JsonObject>;
}

export function covers(path: string, logicalKey: string): boolean {
  return path.endsWith('/') ? logicalKey.startsWith(path) : logicalKey === path;
}
