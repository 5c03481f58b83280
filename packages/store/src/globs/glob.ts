/**
 * Globs are matched directly, in time bounded by the glob's length times the key's. Glob libraries compile
 * to backtracking regular expressions, on which "*a*a*a*a*a*a*b" and one long key would stall a worker.
 */

/** Stands for any run of items: "*" among characters, "**" among segments. */
const ANY_RUN = Symbol('any run');

type Sequence<Item> = readonly (typeof ANY_RUN | ((item: Item) => boolean))[];

/** A logical key as segments of code points. */
type SplitKey = readonly ArrayLike<string>[];

/** The message completes "The glob …", and gives the remedy. */
export class GlobError extends Error {
  override readonly name = 'GlobError';
}

const TOKEN = /\\.|\[[!^]?(?:\\.|[^\\])(?:\\.|[^\]\\])*\]|./gsu;
const WILDCARD = /^(?:[*?\\]|\[.+\])$/su;
/** Whatever may not stand for itself. It takes too much rather than too little. */
const NOT_PLAIN = /\\.|\[.*\]|[*?/]/su;
const SURROGATE = /[\ud800-\udfff]/;
const CLASS_MEMBER = /(?:\\(.)|(.))(?:-(?:\\(.)|(.)))?/gsu;

function splitKey(logicalKey: string): SplitKey {
  const segments = logicalKey.split('/');
  // Without surrogates a string already is a list of its code points, and spreading is what takes the time.
  return SURROGATE.test(logicalKey) ? segments.map((segment) => [...segment]) : segments;
}

/** Yields a glob for each choice among its {a,b} groups. Lazy, as there can be exponentially many. */
export function* expandBraces(glob: string): Generator<string> {
  const tokens = glob.match(TOKEN) ?? [];
  const groups: number[][] = [];
  for (const [index, token] of tokens.entries()) {
    if (token === '{') groups.push([index]);
    if (token === ',') groups.at(-1)?.push(index);
    const marks = token === '}' ? groups.pop() : undefined;
    if (marks === undefined || marks.length < 2) continue;
    const before = tokens.slice(0, marks[0]).join('');
    const after = tokens.slice(index + 1).join('');
    for (const [choice, mark] of marks.entries()) {
      yield* expandBraces(before + tokens.slice(mark + 1, marks[choice + 1] ?? index).join('') + after);
    }
    return;
  }
  yield glob;
}

/**
 * Compiles a glob with no braces left, placing it as a .gitignore file would. One with no wildcard needs no matcher.
 * It gives the spellings that it stands for, and matches a key whose `spellingsOf` include one of them.
 */
export function compileGlob(glob: string): readonly string[] | ((logicalKey: string) => boolean) {
  refuseOtherDialects(glob);
  const path = glob.replace(/^\.?\//, '').replace(/\/$/, '');
  const segments = path.split('/');
  if (segments.some((segment) => ['', '.', '..'].includes(segment))) {
    throw new GlobError(
      'has an empty, "." or ".." part, which no logical key has. Write it as in data/*.csv.',
    );
  }
  const atAnyDepth = !glob.slice(0, -1).includes('/');
  const foldersOnly = glob.endsWith('/') || segments.at(-1) === '**';
  const tokens = segments.map((segment) => segment.match(TOKEN) ?? []);
  if (!tokens.flat().some((token) => WILDCARD.test(token))) {
    const spelling = (atAnyDepth ? '' : '/') + path.replace(/\\(.)/gsu, '$1');
    return foldersOnly ? [`${spelling}/`] : [spelling, `${spelling}/`];
  }
  const sequence: Sequence<ArrayLike<string>> = [
    ...(atAnyDepth ? ['**'] : []),
    ...segments,
    ...(foldersOnly ? ['*'] : []),
    // What matches a folder matches everything in it.
    '**',
  ].map(compileSegment);
  // Most keys lack one of the glob's plain stretches, which is far quicker to see.
  const stretches = [...new Set(path.split(NOT_PLAIN))];
  return (key) =>
    stretches.every((stretch) => key.includes(stretch)) && matchesSequence(sequence, splitKey(key));
}

/** Every way to name a key or one of its folders. Those of "a/b" are "a/", "/a/", "b" and "/a/b". */
export function spellingsOf(logicalKey: string): string[] {
  const spellings: string[] = [];
  let path = '/';
  for (const name of logicalKey.split(/(?<=\/)/)) {
    path += name;
    spellings.push(name, path);
  }
  return spellings;
}

/** Taking these literally would match nothing, and silently publish what was meant to be left out. */
function refuseOtherDialects(glob: string): void {
  const unescaped = glob.replace(/\\./gs, '_');
  if (unescaped.startsWith('!')) {
    throw new GlobError('starts with "!". Put it in the other list, or write \\! for a name that starts so.');
  }
  if (/\{\w+\.\.\w+\}|\[:[a-z]+:\]|[@+?*!]\([^()|]*\||!\(/.test(unescaped)) {
    throw new GlobError('uses a {1..9} range, a [:class:] or an extended glob. Use [1-9] or {a,b}.');
  }
}

function compileSegment(segment: string): Sequence<ArrayLike<string>>[number] {
  if (segment === '**') return ANY_RUN;
  const sequence = (segment.match(TOKEN) ?? []).map(compileToken);
  return (characters) => matchesSequence(sequence, characters);
}

function compileToken(token: string): Sequence<string>[number] {
  if (token === '*') return ANY_RUN;
  if (token === '?') return () => true;
  if (token === '\\')
    throw new GlobError('has a backslash with nothing to escape. Separate folders with "/".');
  if (token.length > 1 && token.startsWith('[')) return compileClass(token.slice(1, -1));
  const literal = token.replace(/^\\/, '');
  return (character) => character === literal;
}

function compileClass(body: string): (character: string) => boolean {
  const members = body.replace(/^[!^](?=.)/s, '');
  const ranges = [...members.matchAll(CLASS_MEMBER)].map((member) => {
    const first = member[1] ?? member[2] ?? '';
    return { low: codePoint(first), high: codePoint(member[3] ?? member[4] ?? first) };
  });
  const negated = members !== body;
  return (character) => {
    const point = codePoint(character);
    return ranges.some(({ low, high }) => low <= point && point <= high) !== negated;
  };
}

function codePoint(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** Only the latest run ever needs to grow: an earlier one taking more cannot help. */
function matchesSequence<Item>(sequence: Sequence<Item>, items: ArrayLike<Item>): boolean {
  let step = 0;
  let position = 0;
  let runStep = -1;
  let runEnd = 0;
  for (let item = items[0]; item !== undefined; item = items[position]) {
    const test = sequence[step];
    if (test === ANY_RUN) {
      runStep = step++;
      runEnd = position;
    } else if (test?.(item)) {
      step += 1;
      position += 1;
    } else if (runStep === -1) {
      return false;
    } else {
      step = runStep + 1;
      position = ++runEnd;
    }
  }
  while (sequence[step] === ANY_RUN) step += 1;
  return step === sequence.length;
}
