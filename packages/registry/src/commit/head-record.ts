import {
  type ObjectLocation,
  type RecordFormat,
  readRecord,
  type StoreContext,
  type Stored,
  swapRecord,
} from '@baler/store';
import * as z from 'zod';

export const HEAD_PREFIX = '.quilt/baler/heads/';
/** A job that is retried after more revisions than this looks for its id on the pointers instead. */
export const REVISIONS_IN_HEAD = 32;

/** One package in one registry, and the means to reach it. */
export interface PackageHandle extends StoreContext {
  readonly registry: string;
  readonly name: string;
}

const topHash = z.string().regex(/^[0-9a-f]{64}$/);
const revision = z.object({ job: z.string(), second: z.int().nonnegative(), top_hash: topHash });
const revisionEdits = z.object({
  /** The revision whose edits these are, and the folder that they belong to. */
  top_hash: topHash,
  source: z.string(),
  /** The name of the list, unless it would be empty. */
  list: topHash.optional(),
  /** The plain request that was sent last, of those that have been answered. */
  request: z.object({ digest: z.string(), rank_ms: z.number() }).optional(),
  /** The rank of the edit that was sent last. */
  edited_ms: z.number().optional(),
});

/** A release that keeps no edits carries this forward unread. `top_hash` then shows that it is out of date. */
const editsNote = revisionEdits.extend({
  /** The same for the revisions before, newest first. One applies again if those after it are removed. */
  earlier: z.array(revisionEdits).optional(),
  /** The latest jobs that had to warn about edits, each with the `latest` that it found. */
  warned: z.array(z.object({ job: z.string(), codes: z.array(z.string()), at: topHash })).optional(),
});

const tag = z.object({ tag: z.string(), top_hash: topHash, held: z.boolean() });

/** Which pointers `rm` has removed. Their seconds are never used again. */
const removal = z.object({
  /** Tells a removal whose answer was lost from someone else's. */
  id: z.string(),
  /** Every second up to this one. */
  through: z.int().nonnegative(),
  seconds: z.array(z.int().nonnegative()),
  /** Set until the pointers say so. `latest` is the hash that must leave that pointer, if one must. */
  pending: z.object({ latest: topHash.optional() }).optional(),
  /** What `rm --purge` has yet to erase. No revision may take one of these manifests meanwhile. */
  purging: z.object({ manifests: z.array(topHash), lists: z.array(topHash) }).optional(),
});

export const headRecord = z.object({
  sequence: z.int().positive(),
  /** What `latest` should hold. */
  top_hash: topHash,
  /** Whether the newest revision's pointers have been written. */
  published: z.boolean(),
  /** What `latest` held at the commit, if anything. Another hash there was written since. */
  replaces: topHash.optional(),
  /** The folder that last made a revision. */
  source: z.string(),
  nonce: z.string(),
  /** The latest revisions that Baler made, newest first. */
  revisions: z.array(revision),
  /** The job whose revision the newest one undoes, until that has its pointer. */
  superseded: z.string().optional(),
  edits: editsNote.optional(),
  tags: z.array(tag).optional(),
  removed: removal.optional(),
});

export type EditsNote = z.infer<typeof editsNote>;
export type Tag = z.infer<typeof tag>;
export type Removal = z.infer<typeof removal>;
export type HeadRevision = z.infer<typeof revision>;
export type HeadRecord = z.infer<typeof headRecord>;
export type Head = Stored<HeadRecord>;

const HEAD_FORMAT: RecordFormat<HeadRecord> = {
  what: 'head record',
  version: 1,
  maxBytes: 256 * 1024,
  schema: headRecord,
  remedy:
    'Delete it while no job is running for this package. No revision depends on it, but its tags are lost, and later jobs forget which files were added or dropped.',
};

export function headLocation({ registry, name }: PackageHandle): ObjectLocation {
  return { bucket: registry, key: `${HEAD_PREFIX}${name}.json` };
}

export function readHead(pkg: PackageHandle): Promise<Head | undefined> {
  return readRecord(pkg.store, headLocation(pkg), HEAD_FORMAT);
}

export function swapHead(
  pkg: PackageHandle,
  previous: Head | undefined,
  next: HeadRecord,
): Promise<Head | undefined> {
  return swapRecord(pkg.store, headLocation(pkg), HEAD_FORMAT, previous, next);
}

/** The second of the newest revision that Baler made, or 0. */
export function secondOf(head: HeadRecord | undefined): number {
  return head?.revisions[0]?.second ?? 0;
}
