import { crc32 } from 'node:zlib';
import { strictDecoder } from '@baler/manifest';
import { type Entry, fromBufferPromise } from 'yauzl';
import { CrateError } from '../../crate-error.ts';
import { damaged, pastLimit } from './faults.ts';
import { MAX_UNPACKED_BYTES, MAX_WORKBOOK_BYTES, MAX_ZIP_ENTRIES } from './limits.ts';

/** The text of one part, or undefined if there is none. Parts that nobody asks for are never inflated. */
export type ReadPart = (path: string) => Promise<string | undefined>;

const COMPOUND_FILE = Buffer.from('d0cf11e0a1b11ae1', 'hex');
const ENCRYPTED_STREAM = Buffer.from('EncryptedPackage', 'utf16le');
const SAVE_AS = 'Open it, and use Save As with the type "Excel Workbook (.xlsx)".';

function refusal(message: string): CrateError {
  return new CrateError('unreadable', message);
}

function encrypted(): CrateError {
  return refusal('The workbook is encrypted. Remove its password or protection label, and save it again.');
}

function checkKind(bytes: Buffer): void {
  if (bytes.length > MAX_WORKBOOK_BYTES)
    throw pastLimit(`is larger than ${MAX_WORKBOOK_BYTES / 2 ** 20} MiB`);
  if (bytes.length === 0) throw refusal('The workbook is an empty file. Save or upload it again.');
  if (bytes.subarray(0, COMPOUND_FILE.length).equals(COMPOUND_FILE)) {
    throw bytes.includes(ENCRYPTED_STREAM)
      ? encrypted()
      : refusal(`The file is in the old .xls format. ${SAVE_AS}`);
  }
  if (bytes.toString('latin1', 0, 2) !== 'PK') {
    throw refusal(`The file is not a workbook: it may be CSV or other text under that name. ${SAVE_AS}`);
  }
}

export async function openParts(source: Uint8Array): Promise<ReadPart> {
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  checkKind(bytes);
  const zip = await fromBufferPromise(bytes, { validateEntrySizes: false });
  if (zip.entryCount > MAX_ZIP_ENTRIES) throw pastLimit(`has more than ${MAX_ZIP_ENTRIES} parts`);
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  if (!entries.has('xl/workbook.xml')) {
    throw refusal(
      `The file is a zip but not an .xlsx workbook: it may be .ods, .xlsb or .numbers. ${SAVE_AS}`,
    );
  }

  let unpackedBytes = 0;
  return async (path) => {
    const entry = entries.get(path.toLowerCase());
    if (!entry) return undefined;
    if (entry.isEncrypted()) throw encrypted();
    const blocks: Buffer[] = [];
    for await (const block of await zip.openReadStreamPromise(entry)) {
      unpackedBytes += block.length;
      if (unpackedBytes > MAX_UNPACKED_BYTES)
        throw pastLimit(`unpacks to more than ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
      blocks.push(block);
    }
    const part = Buffer.concat(blocks);
    if (crc32(part) !== entry.crc32) throw damaged();
    return strictDecoder(part).decode(part);
  };
}
