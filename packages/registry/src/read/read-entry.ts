import { combineChunks, createChunkHasher, createObjectHasher, type ManifestEntry } from '@baler/manifest';
import { ignoreStoreError, type StoreContext } from '@baler/store';
import { BrokenFile, pinnedBytes, pinnedObject, wrongSize } from './pinned-object.ts';
import { isMisrecorded, mayBeMisrecorded, type Rereadable } from './upstream-hashes.ts';

/** `misrecorded`: the bytes are right, under one of the wrong hashes that Quilt's packaging engine writes. */
export type Intact = 'intact' | 'misrecorded';

/**
 * An entry's pinned bytes, resuming after cut connections. Throws BrokenFile, at the end if not sooner, unless
 * their size and hash are right, so nothing made from them counts until the stream has ended.
 */
export function readEntry(context: StoreContext, entry: ManifestEntry): AsyncGenerator<Uint8Array, Intact> {
  return checkedBytes(entry, pinnedBytes(context, entry), pinnedAgain(context, entry));
}

/** Passes a whole file on, and then judges it. */
export async function* checkedBytes(
  entry: ManifestEntry,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  again: Rereadable,
): AsyncGenerator<Uint8Array, Intact> {
  const isOneChunk = mayBeMisrecorded(entry);
  const hasher = isOneChunk
    ? createChunkHasher('sha2-256-chunked')
    : createObjectHasher(entry.hash.type, entry.size);
  let seenBytes = 0;
  for await (const block of bytes) {
    seenBytes += block.length;
    hasher.update(block);
    yield block;
  }
  if (seenBytes !== entry.size) throw wrongSize(entry, seenBytes);
  const digest = await hasher.digest();
  const value = isOneChunk ? combineChunks('sha2-256-chunked', entry.size, [digest]) : digest;
  if (value === entry.hash.value) return 'intact';
  if (isOneChunk && (await isMisrecorded(entry, digest, again))) return 'misrecorded';
  throw wrongHash(entry, value);
}

export function wrongHash({ logicalKey, hash }: ManifestEntry, found: string): BrokenFile {
  return new BrokenFile(
    'changed',
    logicalKey,
    `Its ${hash.type} is ${found}, and the manifest says ${hash.value}.`,
  );
}

export function pinnedAgain(context: StoreContext, entry: ManifestEntry): Rereadable {
  return {
    bytes: () => pinnedBytes(context, entry),
    async firstPartBytes(): Promise<number | undefined> {
      const stored = await context.store.storedChecksums(pinnedObject(entry)).catch(ignoreStoreError);
      return stored?.sha256?.kind === 'composite' ? stored.sha256.partSizes?.[0] : undefined;
    },
  };
}
