import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { logicalKeyProblem } from '@baler/manifest';
import { BrokenFile, diskErrorCode } from '@baler/registry';
import { PAYLOAD_FOLDER } from '@baler/ro-crate';
import { type ExternalSort, messageOf, PackagingError, quote } from '@baler/store';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { isZipName } from '../zip/write-zip.ts';
import { type BagLimits, limitCheck, type StoredBag, type StoredFile } from './stored-bag.ts';

/** Unless told otherwise, a zip may unpack to the larger of these. */
const MAX_EXPANSION = 100;
const ALWAYS_ALLOWED_BYTES = 1024 ** 3;
const MADE_ON_DOS = 0;
const UTF8_FLAG = 0x800;
const FILE_TYPE = { mask: 0o170000, link: 0o120000 } as const;
/** What macOS adds when it zips a folder. */
const FINDER_FOLDER = '__MACOSX/';

export interface ZippedFile extends StoredFile {
  readonly dataStart: number;
  readonly packedSize: number;
  readonly isDeflated: boolean;
  readonly crc: number;
}

/** The bag is at the top of the zip, or is its only folder. `sorted` is an empty sort, by logical key. */
export async function openBagZip(
  path: string,
  sorted: ExternalSort<ZippedFile>,
  limits: BagLimits,
): Promise<StoredBag<ZippedFile>> {
  let opened: ZipFile | undefined;
  try {
    const zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
    opened = zip;
    const maxBytes = limits.maxBytes ?? Math.max(ALWAYS_ALLOWED_BYTES, zip.fileSize * MAX_EXPANSION);
    await sorted.addAll(members(zip, limitCheck({ ...limits, maxBytes })));
    const top = await findTop(sorted);
    return {
      files: { [Symbol.asyncIterator]: () => filesUnder(top, sorted) },
      hasPayloadFolder: await holdsFolder(top + PAYLOAD_FOLDER, sorted),
      pathOf: ({ logicalKey }) => logicalKey,
      bytesOf: (file) => unzipped(zip, file),
      close: () => zip.close(),
    };
  } catch (cause) {
    opened?.close();
    if (cause instanceof PackagingError || diskErrorCode(cause)) throw cause;
    const message = `${quote(path)} cannot be read as a zip: ${messageOf(cause)}\nName a zipped bag that is whole, or a bag's directory.`;
    throw new PackagingError('InvalidBag', message, { cause });
  }
}

/** A folder's key keeps its final "/". */
async function* members(zip: ZipFile, count: (size: number) => void): AsyncGenerator<ZippedFile> {
  for await (const entry of zip.eachEntry()) {
    count(entry.uncompressedSize);
    const name = nameOf(entry);
    if (name === '' || name.startsWith(FINDER_FOLDER)) continue;
    if (!isZipName(name) || logicalKeyProblem(name.replace(/\/$/, '')))
      throw refusal(name, 'is not a path inside the bag');
    if (((entry.externalFileAttributes >>> 16) & FILE_TYPE.mask) === FILE_TYPE.link)
      throw refusal(name, 'is a symbolic link');
    if (!entry.canDecodeFileData())
      throw refusal(name, 'is encrypted, or compressed by a method other than deflate');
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

/** Empty, or ends in "/". */
async function findTop(sorted: AsyncIterable<ZippedFile>): Promise<string> {
  let previous: string | undefined;
  let onlyFolder: string | undefined;
  for await (const { logicalKey: name } of sorted) {
    // Whatever lies under a name sorts straight after it.
    if (previous !== undefined && `${name}/`.startsWith(`${previous}/`) && !previous.endsWith('/'))
      throw refusal(previous, 'is there twice');
    const folder = name.slice(0, name.indexOf('/') + 1);
    onlyFolder = onlyFolder === undefined || onlyFolder === folder ? folder : '';
    previous = name;
  }
  return onlyFolder ?? '';
}

async function holdsFolder(folder: string, sorted: AsyncIterable<ZippedFile>): Promise<boolean> {
  for await (const { logicalKey } of sorted) if (logicalKey.startsWith(folder)) return true;
  return false;
}

async function* filesUnder(top: string, sorted: AsyncIterable<ZippedFile>): AsyncGenerator<ZippedFile> {
  for await (const file of sorted)
    if (!file.logicalKey.endsWith('/')) yield { ...file, logicalKey: file.logicalKey.slice(top.length) };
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

function refusal(name: string, problem: string): PackagingError {
  return new PackagingError('InvalidBag', `In the zip, ${quote(name)} ${problem}. Zip the bag again.`);
}
