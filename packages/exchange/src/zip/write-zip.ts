import { crc32 } from 'node:zlib';
import { type ExternalSort, evenBlocks, quote } from '@baler/store';
import {
  centralHeader,
  DEFLATE_BLOCK_BYTES,
  dataDescriptor,
  deflateBlockHeader,
  endRecords,
  isStreamed,
  localHeader,
  MAX_NAME_BYTES,
} from './records.ts';

export const OUTPUT_BLOCK_BYTES = 256 * 1024;
/** More than the last 64 KiB, in which readers look for the end record. */
const BROKEN_END_BYTES = 128 * 1024;
const LEAVES_ON_WINDOWS = /^(?:\\|[a-z]:[/\\])|(?:^|[/\\])\.\.(?:[/\\]|$)/i;

export interface ZipMember {
  /** A folder's ends in "/". */
  readonly name: string;
  readonly size: number;
  readonly bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export type DirectoryRow = readonly [offset: number, name: string, size: number, crc: number];

/** Whether an archive can hold the name, and unpack it inside its target on any system. */
export function isZipName(name: string): boolean {
  return !name.includes('\0') && !LEAVES_ON_WINDOWS.test(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES;
}

/**
 * A zip whose bytes depend on its members alone. Nothing is compressed, since zlib's output differs between
 * builds. The central directory waits in scratch space: a package may have millions of members, and yazl
 * keeps an object for each and scans them all before it writes the next.
 */
export async function* writeZip(
  members: AsyncIterable<ZipMember> | Iterable<ZipMember>,
  directory: ExternalSort<DirectoryRow>,
): AsyncGenerator<Uint8Array> {
  let hasBegun = false;
  try {
    for await (const block of evenBlocks(zipPieces(members, directory), OUTPUT_BLOCK_BYTES)) {
      hasBegun = true;
      yield block;
    }
  } catch (error) {
    // Otherwise a member that is itself a zip, such as a workbook, would lend the stump its end record.
    if (hasBegun) yield Buffer.alloc(BROKEN_END_BYTES, 0xff);
    throw error;
  }
}

async function* zipPieces(
  members: AsyncIterable<ZipMember> | Iterable<ZipMember>,
  directory: ExternalSort<DirectoryRow>,
): AsyncGenerator<Uint8Array> {
  let offset = 0;
  let count = 0;
  for await (const member of members) {
    const start = offset;
    const seen = { size: 0, crc: 0 };
    for await (const piece of (isStreamed(member.size) ? streamed : held)(member, seen)) {
      offset += piece.length;
      yield piece;
    }
    if (seen.size !== member.size)
      throw new Error(`${quote(member.name)} gave ${seen.size} bytes in place of ${member.size}.`);
    await directory.add([[start, member.name, member.size, seen.crc]]);
    count += 1;
  }
  const directoryStart = offset;
  for await (const [start, name, size, crc] of directory) {
    const header = centralHeader({ name, size, crc }, start);
    offset += header.length;
    yield header;
  }
  yield endRecords(count, directoryStart, offset);
}

interface Seen {
  size: number;
  crc: number;
}

async function* held({ name, bytes }: ZipMember, seen: Seen): AsyncGenerator<Uint8Array> {
  const blocks: Uint8Array[] = [];
  for await (const block of bytes) {
    note(seen, block);
    blocks.push(block);
  }
  yield localHeader({ name, ...seen });
  yield* blocks;
}

async function* streamed({ name, size, bytes }: ZipMember, seen: Seen): AsyncGenerator<Uint8Array> {
  yield localHeader({ name, size, crc: 0 });
  for await (const block of bytes) {
    for (let at = 0; at < block.length; ) {
      const filled = seen.size % DEFLATE_BLOCK_BYTES;
      if (filled === 0) yield deflateBlockHeader(size - seen.size);
      const piece = block.subarray(at, at + DEFLATE_BLOCK_BYTES - filled);
      note(seen, piece);
      at += piece.length;
      yield piece;
    }
  }
  yield dataDescriptor({ name, ...seen });
}

function note(seen: Seen, block: Uint8Array): void {
  // zlib takes an empty buffer as a request to start again.
  if (block.length > 0) seen.crc = crc32(block, seen.crc);
  seen.size += block.length;
}
