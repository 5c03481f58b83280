import { createReadStream } from 'node:fs';
import { formatBytes, messageOf, PackagingError, quote, readUpTo } from '@baler/store';
import { UsageError } from './command.ts';

/** Reads a file that the user named, or standard input for "-". `flag` is how they named it. */
export async function readInput(
  path: string,
  flag: string,
  maxBytes: number,
  ifTooLarge = 'Check that it is the right file.',
): Promise<Uint8Array> {
  let bytes: Buffer;
  try {
    bytes = await readUpTo(path === '-' ? process.stdin : createReadStream(path), maxBytes);
  } catch (error) {
    throw new UsageError(`Cannot read ${quote(path)}, given as ${flag}: ${messageOf(error)}`, {
      cause: error,
    });
  }
  if (bytes.length > maxBytes) {
    throw new PackagingError(
      'LimitExceeded',
      `${quote(path)}, given as ${flag}, is larger than ${formatBytes(maxBytes)}. ${ifTooLarge}`,
    );
  }
  return bytes;
}
