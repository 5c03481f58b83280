import { FormatError, quoted } from './format-error.ts';

const SLASH = 0x2f;

/** Code point order, which is also S3's UTF-8 byte order. JavaScript's `<` compares UTF-16 units. */
export function compareCodePoints(a: string, b: string): number {
  const at = firstDifference(a, b);
  if (at === -1) return a.length - b.length;
  return rank(a.charCodeAt(at)) - rank(b.charCodeAt(at));
}

/** Manifest order. Quilt compares segment by segment, which is the same as ranking "/" lowest. */
export function compareLogicalKeys(a: string, b: string): number {
  const at = firstDifference(a, b);
  if (at === -1) return a.length - b.length;
  const left = a.charCodeAt(at);
  const right = b.charCodeAt(at);
  if (left === SLASH) return -1;
  return right === SLASH ? 1 : rank(left) - rank(right);
}

function firstDifference(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at += 1) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return at;
  }
  return -1;
}

/** Surrogates stand for code points above every other unit. */
function rank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}

const BAD_SEGMENT = /(?:^|\/)(\.{0,2})(?:\/|$)/;

/** Why a manifest cannot hold this key, worded to follow the key in a sentence. */
export function logicalKeyProblem(key: string): string | undefined {
  const segment = BAD_SEGMENT.exec(key)?.[1];
  if (segment === undefined) return key.isWellFormed() ? undefined : 'is not valid Unicode';
  if (key === '') return 'is empty';
  return segment === '' ? 'has an empty segment' : `has a "${segment}" segment`;
}

/**
 * Refuses a key that may not come after `previous` in a manifest. A folder's contents sort straight
 * after a file of the same name, so comparing neighbours finds every clash.
 */
export function checkNextKey(previous: string | undefined, key: string): void {
  const problem = logicalKeyProblem(key) ?? (previous === undefined ? undefined : clash(previous, key));
  if (problem === undefined) return;
  throw new FormatError(
    'invalid',
    `The logical key ${quoted(key)} ${problem}. A manifest needs distinct, valid paths in manifest order.`,
  );
}

function clash(previous: string, key: string): string | undefined {
  const order = compareLogicalKeys(previous, key);
  if (order === 0) return 'is repeated';
  if (order > 0) return `belongs before ${quoted(previous)}`;
  const isInside = key[previous.length] === '/' && key.startsWith(previous);
  return isInside ? `makes ${quoted(previous)} both a file and a folder` : undefined;
}
