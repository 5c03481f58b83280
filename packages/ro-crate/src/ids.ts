import { quoted } from '@baler/manifest';
import { CrateError } from './crate-error.ts';

const SCHEME = /^[a-z][a-z0-9+.-]*:/i;
const LEADING_DOTS = /^(?:\.\/)+/;
/** Everything outside an IRI's path characters. Letters beyond ASCII stay readable. */
const NEEDS_ESCAPE = /[^A-Za-z0-9\-._~!$&'()*+,;=@/\u00a0-\u{10ffff}]|[\s\ufeff]/gu;

export function isAbsoluteId(id: string): boolean {
  return SCHEME.test(id);
}

/** `#x` and `_:x` name something that exists only in the metadata. */
export function isLocalId(id: string): boolean {
  return id.startsWith('#') || id.startsWith('_:');
}

export function isRelativeId(id: string): boolean {
  return !isAbsoluteId(id) && !isLocalId(id);
}

export function decoded(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** Equal for spellings of one id, such as `./a%20b` and `a b`. */
export function plainSpelling(id: string): string {
  if (!isRelativeId(id)) return id;
  const plain = decoded(id.replace(LEADING_DOTS, ''));
  // The file "%23a" is not the entity "#a".
  return isRelativeId(plain) ? plain : `./${plain}`;
}

/** The path without "." and "..", or a final slash. Undefined if it leaves the folder. */
function resolved(path: string): string | undefined {
  if (path.startsWith('/')) return undefined;
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..') {
      if (segments.pop() === undefined) return undefined;
    } else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}

/**
 * The paths that an id may mean, best first: decoded, then literal, since many writers do not encode.
 * None has a final slash. Empty for remote and local ids, the root itself, and ids that leave the folder.
 */
export function idToPaths(id: string): string[] {
  if (!isRelativeId(id)) return [];
  const paths: string[] = [];
  for (const spelling of id.includes('%') ? new Set([decoded(id), id]) : [id]) {
    const path = resolved(spelling);
    if (path === undefined) return [];
    if (path !== '') paths.push(path);
  }
  return paths;
}

export function leavesFolder(id: string): boolean {
  return isRelativeId(id) && (resolved(decoded(id)) === undefined || resolved(id) === undefined);
}

/** The id of a path inside the crate. A final slash, which marks a folder, is kept. */
export function pathToId(path: string): string {
  const inside = path.isWellFormed() ? resolved(path) : undefined;
  if (!inside) throw outsideCrate(path);
  // JSON-LD reserves ids that start with "@".
  const id = inside.replace(NEEDS_ESCAPE, encodeURIComponent).replace(/^@/, '%40');
  return path.endsWith('/') ? `${id}/` : id;
}

export function outsideCrate(path: string): CrateError {
  return new CrateError(
    'invalid',
    `${quoted(path)} is not a path inside the crate. Give it relative to the crate's folder.`,
  );
}
