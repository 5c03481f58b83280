import { logicalKeyProblem } from '@baler/manifest';
import { MAX_ENTRIES } from '@baler/registry';
import { CrateError } from '@baler/ro-crate';
import { quote } from '@baler/store';
import { isZipName } from '../zip/write-zip.ts';

/** The largest package, with room for tag files and folders. */
export const MAX_MEMBERS = 2 * MAX_ENTRIES;
/** Unless told otherwise, an archive may unpack to the larger of these. */
const MAX_EXPANSION = 100;
const ALWAYS_ALLOWED_BYTES = 1024 ** 3;

export interface UnpackLimits {
  /** Unpacked. */
  readonly maxBytes?: number | undefined;
  /** Files and folders. */
  readonly maxEntries?: number | undefined;
}

export interface Member {
  /** Has no empty, "." or ".." segment. A folder's ends in "/". */
  readonly logicalKey: string;
  readonly size: number;
  /** It holds another file's attributes, and the tar of macOS may have made it up. */
  readonly isMacAttributes?: true;
}

/** What a directory or an archive holds. `bytesOf` throws BrokenFile if the file cannot be had. */
export interface Contents<File extends Member = Member> {
  readonly members: AsyncIterable<File>;
  bytesOf(file: File): AsyncIterable<Uint8Array>;
  close(): Promise<void> | void;
}

export function maxUnpackedBytes({ maxBytes }: UnpackLimits, archiveBytes: number): number {
  return maxBytes ?? Math.max(ALWAYS_ALLOWED_BYTES, archiveBytes * MAX_EXPANSION);
}

export function unpacksTooLarge(maxBytes: number): CrateError {
  return new CrateError(
    'limit',
    `Unpacked, it takes over ${maxBytes} bytes. If you trust it, raise the limit with --max-bytes.`,
  );
}

/** Counts members as they are listed, and refuses the first that is past a limit. */
export function limitCheck({
  maxBytes = Number.POSITIVE_INFINITY,
  maxEntries = MAX_MEMBERS,
}: UnpackLimits): (size: number) => void {
  let entries = 0;
  let bytes = 0;
  return (size) => {
    entries += 1;
    bytes += size;
    if (entries > maxEntries)
      throw new CrateError('limit', `It has over ${maxEntries} files and folders. Split it.`);
    if (bytes > maxBytes) throw unpacksTooLarge(maxBytes);
  };
}

export function refuseOutside(name: string): void {
  if (!isZipName(name) || logicalKeyProblem(name.replace(/\/$/, '')))
    throw badMember(name, 'is not a path inside it');
}

export function badMember(name: string, problem: string): CrateError {
  return new CrateError('unreadable', `In the archive, ${quote(name)} ${problem}. Make the archive again.`);
}
