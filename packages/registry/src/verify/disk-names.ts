import { join } from 'node:path';
import { quote } from '@baler/store';

const MAX_NAME_LENGTH = 255;
const MAX_PATH_LENGTH: Partial<Record<string, number>> = { darwin: 1023, win32: 32_000 };
const USUAL_MAX_PATH_LENGTH = 4095;
/** Separators, drive and stream marks, device names, and endings that Windows drops. */
const NOT_ON_WINDOWS =
  /[\\:*?"<>|\p{Cc}]|[. ]$|^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³]) *(?:\.|$)/iu;

/**
 * Why a logical key cannot be a path under `root`. The manifest reader has refused empty, "." and ".."
 * segments, so a key that passes here cannot name anything outside.
 */
export function diskNameProblem(
  root: string,
  logicalKey: string,
  platform: string = process.platform,
): string | undefined {
  if (logicalKey.includes('\0')) return 'No file name can hold a NUL character.';
  const countsUnits = platform === 'win32' || platform === 'darwin';
  for (const name of logicalKey.split('/')) {
    if (platform === 'win32' && NOT_ON_WINDOWS.test(name))
      return `Windows does not allow the name ${quote(name)}.`;
    const length = countsUnits ? name.length : Buffer.byteLength(name);
    if (length > MAX_NAME_LENGTH) {
      return `A name in it is too long: ${length} ${countsUnits ? 'characters' : 'bytes'}, and the limit is ${MAX_NAME_LENGTH}.`;
    }
  }
  const pathBytes = Buffer.byteLength(join(root, logicalKey));
  const limit = MAX_PATH_LENGTH[platform] ?? USUAL_MAX_PATH_LENGTH;
  if (pathBytes <= limit) return undefined;
  return `Its path is too long: ${pathBytes} bytes, and the limit is ${limit}. Use a directory with a shorter path.`;
}

/** The system's code for a failed call on the disk, such as "ENOENT". */
export function diskErrorCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error && 'code' in error ? String(error.code) : undefined;
}

/** For `catch`: a path that is not there gives undefined. */
export function ignoreAbsent(error: unknown): undefined {
  const code = diskErrorCode(error);
  if (code !== 'ENOENT' && code !== 'ENOTDIR') throw error;
  return undefined;
}
