import { createReadStream } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { BrokenFile } from '@baler/registry';
import { openNameless, writeNameless } from '@baler/store';
import { extract, type Header } from 'tar-stream';
import { badMember, type Contents, type Member, unpacksTooLarge } from './members.ts';

const HEADER_BYTES = 512;
const READ_BYTES = 256 * 1024;
const APPLE_DOUBLE = Buffer.from('00051607', 'hex');
const FILE_TYPES: readonly Header['type'][] = ['file', 'contiguous-file'];

interface TarredFile extends Member {
  readonly dataStart: number;
}

/** The members come once, in the tar's order, and their names are not yet checked. */
export async function readTar(path: string): Promise<Contents<TarredFile>> {
  return contentsOf(await open(path));
}

/** Files are read in another order than the tar's, which gzip does not allow, so it is first undone on disk. */
export async function readGzippedTar(path: string, maxBytes: number): Promise<Contents<TarredFile>> {
  const tar = await openNameless();
  try {
    let bytes = 0;
    for await (const block of fedBy(createReadStream(path), createGunzip())) {
      if (bytes + block.length > maxBytes) throw unpacksTooLarge(maxBytes);
      await writeNameless(tar, bytes, block);
      bytes += block.length;
    }
  } catch (error) {
    await tar.close();
    throw error;
  }
  return contentsOf(tar);
}

/** Gives `sink` back. A failure of `source` is thrown to whoever reads from it. */
function fedBy<Sink>(source: AsyncIterable<Uint8Array>, sink: Sink): Sink {
  pipeline(source, sink as NodeJS.WritableStream).catch(() => undefined);
  return sink;
}

function contentsOf(tar: FileHandle): Contents<TarredFile> {
  return {
    members: members(tar),
    async *bytesOf({ logicalKey, dataStart, size }): AsyncGenerator<Uint8Array> {
      if ((yield* blocksOf(tar, dataStart, size)) < size)
        throw new BrokenFile('changed', logicalKey, 'The tar ends inside it.');
    },
    close: () => tar.close(),
  };
}

/** Returns how many bytes there were. Reads by position, so that several files can be read at once. */
async function* blocksOf(tar: FileHandle, start: number, size: number): AsyncGenerator<Uint8Array, number> {
  let done = 0;
  while (done < size) {
    const block = Buffer.allocUnsafe(Math.min(READ_BYTES, size - done));
    const { bytesRead } = await tar.read(block, 0, block.length, start + done);
    if (bytesRead === 0) break;
    done += bytesRead;
    yield block.subarray(0, bytesRead);
  }
  return done;
}

async function* members(tar: FileHandle): AsyncGenerator<TarredFile> {
  for await (const entry of fedBy(blocksOf(tar, 0, Number.POSITIVE_INFINITY), extract())) {
    entry.resume();
    const { type, size } = entry.header;
    const name = entry.header.name.replace(/^\.(?:\/|$)/, '');
    if (type !== 'directory' && !FILE_TYPES.includes(type))
      throw badMember(
        name,
        'is a link or a special file, which tar stores as a file with -h and --hard-dereference',
      );
    if (name === '') continue;
    const logicalKey = type === 'directory' ? name.replace(/\/?$/, '/') : name;
    const member = { logicalKey, size, dataStart: entry.offset + HEADER_BYTES };
    if (!(await isAppleDouble(tar, member))) yield member;
    else if (logicalKey.includes('/')) yield { ...member, isMacAttributes: true };
  }
}

/** The tar of macOS stores the attributes of "NAME" as a file "._NAME", which starts with a mark of its own. */
async function isAppleDouble(tar: FileHandle, { logicalKey, dataStart, size }: TarredFile): Promise<boolean> {
  if (!/(?:^|\/)\._[^/]+$/.test(logicalKey) || size < APPLE_DOUBLE.length) return false;
  const { buffer } = await tar.read(Buffer.alloc(APPLE_DOUBLE.length), 0, APPLE_DOUBLE.length, dataStart);
  return buffer.equals(APPLE_DOUBLE);
}
