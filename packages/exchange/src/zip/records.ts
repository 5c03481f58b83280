// The records of PKWARE's APPNOTE.TXT, section 4.3. No field depends on the machine or the time.

const MAX_16 = 0xffff;
const MAX_32 = 0xffff_ffff;
const VERSION = { plain: 20, zip64: 45 } as const;
const MADE_ON_UNIX = 3 << 8;
const FLAGS = { dataDescriptor: 1 << 3, utf8Name: 1 << 11 } as const;
const METHODS = { stored: 0, deflated: 8 } as const;
/** 2 January 1980 at noon, which no time zone moves before the format's first day. */
const DOS_TIME = 12 << 11;
const DOS_DATE = (1 << 5) | 2;
const FILE_ATTRIBUTES = 0o100644 * 0x10000;
const FOLDER_ATTRIBUTES = 0o40755 * 0x10000 + 0x10;

export const MAX_NAME_BYTES = MAX_16;
export const DEFLATE_BLOCK_BYTES = MAX_16;
const DEFLATE_BLOCK_HEADER_BYTES = 5;
/** A file up to this size is held until its CRC is known. Changing it changes the bytes of every export. */
const MAX_HELD_BYTES = 1024 * 1024;

export interface ZipRecord {
  readonly name: string;
  readonly size: number;
  readonly crc: number;
}

type Field = readonly [bytes: 1 | 2 | 4 | 8, value: number];

/**
 * A streamed file has its CRC after its data, and readers that stream too, such as Java's, accept that only
 * of deflated data. So it is wrapped in deflate's uncompressed blocks, which need no zlib.
 */
export function isStreamed(size: number): boolean {
  return size > MAX_HELD_BYTES;
}

function packedSize(size: number): number {
  return isStreamed(size) ? size + Math.ceil(size / DEFLATE_BLOCK_BYTES) * DEFLATE_BLOCK_HEADER_BYTES : size;
}

export function deflateBlockHeader(leftBytes: number): Buffer {
  const length = Math.min(leftBytes, DEFLATE_BLOCK_BYTES);
  return pack([1, length === leftBytes ? 1 : 0], [2, length], [2, MAX_16 - length]);
}

/** For a streamed file, `crc` is 0. */
export function localHeader({ name, size, crc }: ZipRecord): Buffer {
  const isLarge = needsZip64(size);
  const extra = zip64Extra(isLarge ? [0, 0] : []);
  const shownSize = isLarge ? MAX_32 : isStreamed(size) ? 0 : size;
  const nameBytes = Buffer.from(name);
  const fixed = pack(
    [4, 0x04034b50],
    ...description(size, isLarge, crc),
    [4, shownSize],
    [4, shownSize],
    [2, nameBytes.length],
    [2, extra.length],
  );
  return Buffer.concat([fixed, nameBytes, extra]);
}

export function dataDescriptor({ size, crc }: ZipRecord): Buffer {
  const width = needsZip64(size) ? 8 : 4;
  return pack([4, 0x08074b50], [4, crc], [width, packedSize(size)], [width, size]);
}

export function centralHeader({ name, size, crc }: ZipRecord, offset: number): Buffer {
  // Some readers mishandle an extra field that holds only some of the three.
  const isLarge = needsZip64(size) || offset >= MAX_32;
  const extra = zip64Extra(isLarge ? [size, packedSize(size), offset] : []);
  const shown = (value: number): Field => [4, isLarge ? MAX_32 : value];
  const nameBytes = Buffer.from(name);
  const fixed = pack(
    [4, 0x02014b50],
    [2, MADE_ON_UNIX | VERSION.zip64],
    ...description(size, isLarge, crc),
    shown(packedSize(size)),
    shown(size),
    [2, nameBytes.length],
    [2, extra.length],
    [2, 0], // Comment's length
    [2, 0], // Disk
    [2, 0], // Internal attributes
    [4, name.endsWith('/') ? FOLDER_ATTRIBUTES : FILE_ATTRIBUTES],
    shown(offset),
  );
  return Buffer.concat([fixed, nameBytes, extra]);
}

/** `start` and `end` are the offsets of the central directory. */
export function endRecords(count: number, start: number, end: number): Buffer {
  const shownCount: Field = [2, Math.min(count, MAX_16)];
  const plain = pack(
    [4, 0x06054b50],
    [4, 0], // Disks
    shownCount,
    shownCount,
    [4, Math.min(end - start, MAX_32)],
    [4, Math.min(start, MAX_32)],
    [2, 0], // Comment's length
  );
  if (count < MAX_16 && end < MAX_32) return plain;
  const zip64 = pack(
    [4, 0x06064b50],
    [8, 44], // Length of the rest
    [2, MADE_ON_UNIX | VERSION.zip64],
    [2, VERSION.zip64],
    [8, 0], // Disks
    [8, count],
    [8, count],
    [8, end - start],
    [8, start],
  );
  const locator = pack([4, 0x07064b50], [4, 0], [8, end], [4, 1]);
  return Buffer.concat([zip64, locator, plain]);
}

function needsZip64(size: number): boolean {
  return packedSize(size) >= MAX_32;
}

function description(size: number, isLarge: boolean, crc: number): Field[] {
  return [
    [2, isLarge ? VERSION.zip64 : VERSION.plain],
    [2, FLAGS.utf8Name | (isStreamed(size) ? FLAGS.dataDescriptor : 0)],
    [2, isStreamed(size) ? METHODS.deflated : METHODS.stored],
    [2, DOS_TIME],
    [2, DOS_DATE],
    [4, crc],
  ];
}

function zip64Extra(values: readonly number[]): Buffer {
  if (values.length === 0) return pack();
  return pack([2, 1], [2, values.length * 8], ...values.map((value): Field => [8, value]));
}

function pack(...fields: readonly Field[]): Buffer {
  const record = Buffer.allocUnsafe(fields.reduce((sum, [bytes]) => sum + bytes, 0));
  let at = 0;
  for (const [bytes, value] of fields)
    at = bytes === 8 ? record.writeBigUInt64LE(BigInt(value), at) : record.writeUIntLE(value, at, bytes);
  return record;
}
