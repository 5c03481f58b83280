import { hash } from 'node:crypto';
import {
  canonicalJson,
  EMPTY_META,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  manifestJson,
  type ObjectHash,
  parseStoredJson,
} from '@baler/manifest';
import * as z from 'zod';
import type { Base } from '../commit/base.ts';

/*
 * An edit is something that a person said about a package, and that the folder does not say. JSON is kept as text,
 * since `1` and `1.0` hash differently. A rank is the time at which a request was first sent, by SQS's or S3's clock.
 */

/** S3 tells the time in whole seconds, so a smaller lead proves nothing, and the later commit wins. */
const RANK_RESOLUTION_MS = 1000;

/** For what was found in a revision that another program wrote. Every request comes after it. */
export const ADOPTED_RANK = 0;

export const keyEdit = z.object({
  /** Absent if the key is unset. */
  json: z.string().optional(),
  /** Absent if it is that of the head's plain request, so that a repeat of the request needs no new list. */
  rankMs: z.number().optional(),
  /** Set if it came with a revision's whole metadata, inline or in a file, and was not singled out by `edit`. */
  from: z.enum(['request', 'file']).optional(),
});

const addedFile = z.object({
  physicalKey: z.string(),
  size: z.number(),
  hash: z.object({ type: z.enum(['sha2-256-chunked', 'CRC64NVME', 'SHA256']), value: z.string() }),
  isOurHash: z.boolean(),
  /** The `meta` that the file came with. */
  meta: z.string().optional(),
  rankMs: z.number(),
  /** The `hashText` of the folder's own file that it replaced. Null if there was none, and absent if nobody knows. */
  replaces: z.string().nullish(),
});

const metaEdit = z.object({
  json: z.string(),
  /** As for a key. */
  rankMs: z.number().optional(),
  /** The URI of the table or of the copied revision that it came from, unless `edit` singled it out. */
  table: z.string().optional(),
  /** A digest of the `meta` that the folder last gave the file, by which a job sees that it has changed. */
  replaces: z.string().optional(),
});

export const fileEdit = z.object({
  logicalKey: z.string(),
  added: addedFile.optional(),
  meta: metaEdit.optional(),
  /** Another program added a file with this `hashText` or, if null, dropped one. A job can only report that. */
  foreign: z.string().nullish(),
});

export type KeyEdit = z.infer<typeof keyEdit>;
export type AddedFile = z.infer<typeof addedFile>;
export type FileEdit = z.infer<typeof fileEdit>;

export interface Edits {
  /** By top-level key of the package's metadata. */
  readonly metadata: ReadonlyMap<string, KeyEdit>;
  /** The rank of each dropped glob. */
  readonly drops: ReadonlyMap<string, number>;
  /** A digest of the value that the folder last gave each key, by which a job sees that it has changed. */
  readonly folderValues: ReadonlyMap<string, string>;
  /** The same for people's requests, by which a job sees that one only repeats what was sent before an edit. */
  readonly sentValues: ReadonlyMap<string, string>;
  /** In manifest order. There can be as many as the package has files, and each pass may read them from S3. */
  readonly files: AsyncIterable<FileEdit> | undefined;
}

export const NO_EDITS: Edits = {
  metadata: new Map(),
  drops: new Map(),
  folderValues: new Map(),
  sentValues: new Map(),
  files: undefined,
};

export function ranksAfter(rankMs: number | undefined, otherMs: number): boolean {
  return rankMs !== undefined && rankMs - otherMs > RANK_RESOLUTION_MS;
}

export function rankOfKey(edit: Pick<KeyEdit, 'rankMs'> | undefined, { head }: Base): number | undefined {
  return edit && (edit.rankMs ?? head?.value.edits?.request?.rank_ms);
}

/** Whether a person has said anything of the package since. A job that would replace all of it must then give way. */
export function hasLaterWord({ head, latest }: Base, rankMs: number): boolean {
  const note = latest === undefined ? undefined : head?.value.edits;
  return ranksAfter(note?.edited_ms, rankMs) || ranksAfter(note?.request?.rank_ms, rankMs);
}

export function saysSomething({ added, meta, foreign }: FileEdit): boolean {
  return added !== undefined || meta !== undefined || foreign !== undefined;
}

export function hashText({ type, value }: ObjectHash): string {
  return `${type} ${value}`;
}

export function storedMeta(json: string | undefined): JsonObject {
  const meta = json && parseStoredJson(json);
  return isJsonObject(meta) ? meta : EMPTY_META;
}

export function metaText(meta: JsonObject): string | undefined {
  return meta.size === 0 ? undefined : manifestJson(meta);
}

/** The same for values that give the same top hash. */
export function valueDigest(value: JsonValue): string {
  return hash('sha256', canonicalJson(value), 'base64');
}

/** Whether the edit leaves its key with this value. Undefined stands for no value. */
export function givesValue({ json }: KeyEdit, value: JsonValue | undefined): boolean {
  if (json === undefined || value === undefined) return json === value;
  return canonicalJson(parseStoredJson(json)) === canonicalJson(value);
}

/** Undefined only if `metadata` is, and no edit sets a key, since no metadata and `{}` hash differently. */
export function withKeyEdits(
  metadata: JsonObject | undefined,
  edits: Edits['metadata'],
): JsonObject | undefined {
  const edited = new Map(metadata);
  for (const [key, { json }] of edits) {
    if (json === undefined) edited.delete(key);
    else edited.set(key, parseStoredJson(json));
  }
  return metadata || edited.size > 0 ? edited : undefined;
}
