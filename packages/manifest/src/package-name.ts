import { quoted } from './format-error.ts';

/** What S3's 1,024-byte key leaves after the pointer's prefix and timestamp. */
export const MAX_PACKAGE_NAME_BYTES = 991;

/** Letters and numbers from Unicode 16 and 17, which quilt3 on Python 3.13 does not accept in a name. */
const TOO_NEW = [
  '\u{88f}\u{c5c}\u{cdc}\u{1c89}-\u{1c8a}\u{a7cb}-\u{a7cf}',
  '\u{a7d2}\u{a7d4}\u{a7da}-\u{a7dc}\u{a7f1}\u{105c0}-\u{105f3}',
  '\u{10940}-\u{10959}\u{10d40}-\u{10d65}\u{10d6f}-\u{10d85}\u{10ec2}-\u{10ec7}\u{11380}-\u{11389}',
  '\u{1138b}\u{1138e}\u{11390}-\u{113b5}\u{113b7}\u{113d1}',
  '\u{113d3}\u{116d0}-\u{116e3}\u{11bc0}-\u{11be0}\u{11bf0}-\u{11bf9}\u{11db0}-\u{11ddb}',
  '\u{11de0}-\u{11de9}\u{13460}-\u{143fa}\u{16100}-\u{1611d}\u{16130}-\u{16139}\u{16d40}-\u{16d6c}',
  '\u{16d70}-\u{16d79}\u{16ea0}-\u{16eb8}\u{16ebb}-\u{16ed3}\u{16ff2}-\u{16ff6}\u{187f8}-\u{187ff}',
  '\u{18cff}\u{18d09}-\u{18d1e}\u{18d80}-\u{18df2}\u{1ccf0}-\u{1ccf9}\u{1e5d0}-\u{1e5ed}',
  '\u{1e5f0}-\u{1e5fa}\u{1e6c0}-\u{1e6de}\u{1e6e0}-\u{1e6e2}\u{1e6e4}-\u{1e6e5}\u{1e6e7}-\u{1e6ed}',
  '\u{1e6f0}-\u{1e6f4}\u{1e6fe}-\u{1e6ff}\u{2b73a}-\u{2b73f}\u{2cea2}-\u{2cead}',
  '\u{323b0}-\u{33479}',
].join('');

const DISALLOWED = new RegExp(`[^\\p{L}\\p{N}_-]|[${TOO_NEW}]`, 'gu');

/** Why Quilt cannot use this name, worded to follow the name in a sentence. */
export function packageNameProblem(name: string): string | undefined {
  const bytes = Buffer.byteLength(name);
  if (bytes > MAX_PACKAGE_NAME_BYTES)
    return `is ${bytes} bytes long, and the limit is ${MAX_PACKAGE_NAME_BYTES}`;
  const parts = name.split('/');
  if (parts.length !== 2 || parts.includes('')) return 'is not two parts joined by one "/"';
  const character = parts.join('_').match(DISALLOWED)?.[0];
  if (character === undefined) return undefined;
  return `contains ${quoted(character)}, and only letters, numbers, "_" and "-" are allowed`;
}

/** The text with "-" for each character that one part of a name cannot hold. */
export function asNamePart(text: string): string {
  return text.replace(DISALLOWED, '-');
}

/** The name Quilt gives a folder. A long prefix gives a name that `packageNameProblem` refuses. */
export function inferPackageName(prefix: string): string {
  const pieces = prefix
    .split('/')
    .filter((piece) => piece !== '')
    .map(asNamePart);
  const last = pieces.pop() ?? 'null';
  return `${pieces.join('_') || 'package'}/${last}`;
}
