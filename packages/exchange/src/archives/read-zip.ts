import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { BrokenFile } from '@baler/registry';
import { messageOf } from '@baler/store';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { badMember, type Contents, type Member } from './members.ts';

const MADE_ON_DOS = 0;
const UTF8_FLAG = 0x800;
const FILE_TYPE = { mask: 0o170000, link: 0o120000 } as const;
/** What macOS adds when it zips a folder. */
const FINDER_FOLDER = '__MACOSX/';

interface ZippedFile extends Member {
  readonly dataStart: number;
  readonly packedSize: number;
  readonly isDeflated: boolean;
  readonly crc: number;
}

/** The members come once, in the zip's order, and their names are not yet checked. */
export async function readZip(path: string): Promise<Contents<ZippedFile>> {
  const zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
  return { members: members(zip), bytesOf: (file) => unzipped(zip, file), close: () => zip.close() };
}

async function* members(zip: ZipFile): AsyncGenerator<ZippedFile> {
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry);
    if (name === '' || name.startsWith(FINDER_FOLDER)) continue;
    if (((entry.externalFileAttributes >>> 16) & FILE_TYPE.mask) === FILE_TYPE.link)
      throw badMember(name, 'is a symbolic link');
    if (!entry.canDecodeFileData())
      throw badMember(name, 'is encrypted, or compressed by a method other than deflate');
    yield {
      logicalKey: name,
      size: entry.uncompressedSize,
      dataStart: (await zip.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart,
      packedSize: entry.compressedSize,
      isDeflated: entry.compressionMethod !== 0,
      crc: entry.crc32,
    };
  }
}

/**
 * macOS writes UTF-8 without setting the flag for it, and yauzl would take that for the DOS code page.
 * Windows PowerShell puts backslashes between folders, which elsewhere can be part of a name.
 */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields, versionMadeBy }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  const keepsBackslashes = versionMadeBy >> 8 !== MADE_ON_DOS;
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, keepsBackslashes).replace(/^\.\//, '');
}

/** yauzl stops a member that outgrows its stated size, and leaves the CRC to us. */
async function* unzipped(zip: ZipFile, file: ZippedFile): AsyncGenerator<Uint8Array> {
  const { logicalKey, size, dataStart, packedSize, isDeflated } = file;
  let crc = 0;
  try {
    const blocks: AsyncIterable<Buffer> = await new Promise((resolve, reject) => {
      zip.openReadStreamLowLevel(dataStart, packedSize, 0, packedSize, isDeflated, size, (error, stream) =>
        error ? reject(error) : resolve(stream),
      );
    });
    for await (const block of blocks) {
      crc = crc32(block, crc);
      yield block;
    }
  } catch (cause) {
    throw new BrokenFile('changed', logicalKey, `The zip is damaged here: ${messageOf(cause)}`, { cause });
  }
  if (crc !== file.crc)
    throw new BrokenFile('changed', logicalKey, 'The zip is damaged here: its CRC is wrong.');
}
