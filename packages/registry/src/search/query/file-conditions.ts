import { hash } from 'node:crypto';
import { FormatError, isTopHash, type PhysicalKey, parsePhysicalKey } from '@baler/manifest';
import { bucketNameProblem, composed, GlobList, PackagingError, quote } from '@baler/store';
import { type Batch, type EntryRow, parseMetadata } from '../tables/rows.ts';
import { metadataCondition } from './metadata-conditions.ts';

/** Each looks at one column, so that a search reads no others. */
export interface FileCondition {
  readonly column: 'logical_key' | 'physical_key' | 'hash_value' | 'metadata';
  holds(cell: string, topHash: string): boolean;
  /** A revision that meets the condition as a whole, even one with no files. */
  readonly topHash?: string;
}

/** The logical keys of the entries that meet every condition. A column is asked for only while some entry may. */
export async function keysMeeting(
  conditions: readonly FileCondition[],
  batch: Batch<EntryRow>,
  topHash: string,
): Promise<string[]> {
  let isKept: boolean[] | undefined;
  for (const { column, holds } of conditions) {
    const cells = await batch(column);
    isKept = cells.map((cell, at) => isKept?.[at] !== false && cell !== null && holds(cell, topHash));
    if (!isKept.includes(true)) return [];
  }
  return (await batch('logical_key')).filter((_key, at) => isKept?.[at]);
}

const BASE64_DIGEST = /^(?:[A-Za-z\d+/]{11}|[A-Za-z\d+/]{43})=$/;

/** macOS spells accents apart from their letters, so both sides are put in one form. */
export function globCondition(glob: string): FileCondition {
  const globs = new GlobList('file', [composed(glob)]);
  return { column: 'logical_key', holds: (key) => globs.matches(composed(key)) };
}

export function fileMetadataCondition(condition: string): FileCondition {
  const matches = metadataCondition('file-meta', condition);
  return { column: 'metadata', holds: (metadata) => matches(parseMetadata(metadata)) };
}

/** A value as manifests have it, what `sha256sum` prints, or a top hash, which every file of its revision has. */
export function hashCondition(given: string): FileCondition {
  const text = given.trim();
  const hex = text.toLowerCase();
  if (!isTopHash(hex) && !BASE64_DIGEST.test(text)) {
    throw new PackagingError(
      'InvalidRequest',
      `${quote(given)} is not a whole hash. Give one as sha256sum prints it, or "baler ls" or "baler find" with --json.`,
    );
  }
  const digest = Buffer.from(hex, 'hex');
  // Quilt's hash of a file of one chunk is the digest of its digest.
  const values = isTopHash(hex) ? [hex, digest.toString('base64'), hash('sha256', digest, 'base64')] : [text];
  return {
    column: 'hash_value',
    topHash: hex,
    holds: (value, topHash) => values.includes(value) || topHash === hex,
  };
}

/** An object or a folder, spelled as the AWS CLI does or as a manifest does. */
export function pinCondition(uri: string): FileCondition {
  const [, bucket = '', key = ''] = /^\s*s3:\/\/([^/]+)\/?(.*)$/is.exec(uri) ?? [];
  const problem = bucket
    ? bucketNameProblem(bucket)
    : `${quote(uri)} in "pins" is not a location. Write it as s3://bucket/folder/.`;
  if (problem !== undefined) throw new PackagingError('InvalidRequest', problem);
  // To find nothing would say that the folder is safe to delete.
  if (key.includes('*'))
    throw new PackagingError(
      'InvalidRequest',
      `${quote(uri)} in "pins" is a glob. Name the folder, or write %2A for a "*" in a key.`,
    );
  const places = [{ bucket, key }, inS3(uri.trim()) ?? []].flat();
  return {
    column: 'physical_key',
    holds(url) {
      // Parsing is slow, and most keys can be ruled out without it.
      if (!url.includes('%') && !places.some((place) => url.includes(place.key))) return false;
      const pin = inS3(url);
      return pin !== undefined && places.some((place) => covers(place, pin));
    },
  };
}

function covers({ bucket, key, versionId }: PhysicalKey, pin: PhysicalKey): boolean {
  if (pin.bucket !== bucket) return false;
  if (versionId !== undefined) return pin.key === key && pin.versionId === versionId;
  return key === '' || pin.key === key || pin.key.startsWith(key.endsWith('/') ? key : `${key}/`);
}

/** quilt3 can also pin a file on someone's disk. */
function inS3(url: string): PhysicalKey | undefined {
  try {
    return parsePhysicalKey(url);
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
