import { excerpt, messageOf } from '@baler/store';

const UNICODE_SETS = { d: '\\p{Nd}', w: '\\p{L}\\p{N}_', s: '\\t-\\r\\x1c-\\x1f\\x85\\p{Z}' };
const ASCII_SETS = { d: '0-9', w: 'A-Za-z0-9_', s: '\\t-\\r ' };
const CONTROLS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

const ESCAPE = /\\(?:x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8}|0[0-7]{0,2}|[0-7]{3}|[1-9]\d?|.)/su.source;
const CLASS = /\[\^?\]?(?:\\.|[^\]\\])*\]/su.source;
const GROUP = /\(\?(?:#[^)]*\)|P<[^>]+>|P=[^)]+\)|<[=!]|.)/su.source;
const REPEAT = /\{(?:\d+|\d*,\d*)\}/.source;
const CLASS_MEMBER = new RegExp(`(${ESCAPE}|.)(?:-(${ESCAPE}|.))?`, 'gsu');

/**
 * Gives a pattern the meaning it has in Python's `re`, which is what quilt3 applies: Unicode \w, \d, \s
 * and \b, and a "$" that also matches before a final newline. The result can backtrack, so run it under
 * a time limit. Throws a SyntaxError for what Python refuses or JavaScript cannot express.
 */
export function compilePythonPattern(pattern: string): RegExp {
  const prefix = /^(?:\(\?[aimsux]+\))*/.exec(pattern)?.[0] ?? '';
  const flags = new Set(prefix);
  const layout = flags.has('x') ? '|#[^\\n]*' : '';
  const tokens = new RegExp(`${ESCAPE}|${CLASS}|${GROUP}|${REPEAT}${layout}|.`, 'gsu');
  try {
    const source = pattern.slice(prefix.length).replace(tokens, (token) => translate(token, flags));
    return new RegExp(source, flags.has('i') ? 'iu' : 'u');
  } catch (error) {
    // V8 quotes the translation, which would only confuse.
    const reason = messageOf(error).replace(/^Invalid regular expression: .*: /s, '');
    throw new SyntaxError(`The pattern ${excerpt(pattern)} cannot be used: ${reason}.`, { cause: error });
  }
}

type Flags = ReadonlySet<string>;

function translate(token: string, flags: Flags): string {
  if (flags.has('x') && /^[#\t-\r ]/.test(token)) return '';
  if (token === '.') return flags.has('s') ? '[^]' : '[^\\n]';
  if (token === '^') return flags.has('m') ? '(?<=^|\\n)' : '^';
  if (token === '$') return flags.has('m') ? '(?=\\n|$)' : '(?=\\n?$)';
  if (token === '[' || token === '[]' || token === '[^]') throw new SyntaxError('a "[" is never closed');
  if (token.startsWith('[')) return translateClass(token.slice(1, -1), flags);
  if (token.startsWith('(?')) return translateGroup(token);
  if (token.startsWith('\\')) return translateEscape(token, flags);
  if (token.startsWith('{') && token.length > 1) return token.replace('{,', '{0,');
  return '()|*+?'.includes(token) ? token : literal(token);
}

function translateGroup(token: string): string {
  if (/^\(\?#.*\)$/s.test(token)) return '';
  if (token.startsWith('(?P<')) return token.replace('P', '');
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  if (/^\(\?(:|<?[=!])$/.test(token)) return token;
  throw new SyntaxError(`a group that starts with ${excerpt(token)} is not supported`);
}

function translateEscape(token: string, flags: Flags): string {
  const word = `[${shorthand('\\w', flags)}]`;
  if (token === '\\A') return '^';
  if (token === '\\Z') return '$';
  if (token === '\\b') return `(?=(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
  if (token === '\\B') return `(?=(?<=${word})(?=${word})|(?<!${word})(?!${word}))`;
  if (/^\\[1-9]\d?$/.test(token)) return token;
  return translateClass(token, flags);
}

function translateClass(body: string, flags: Flags): string {
  const negated = body.startsWith('^');
  let members = '';
  const complements: string[] = [];
  for (const [, first = '', last] of body.slice(negated ? 1 : 0).matchAll(CLASS_MEMBER)) {
    const set = shorthand(first, flags);
    if (last !== undefined) members += `${literal(first)}-${literal(last)}`;
    else if (set === undefined) members += literal(first);
    else if (first === first.toLowerCase()) members += set;
    else complements.push(`[^${set}]`);
  }
  if (complements.length === 0) return `[${negated ? '^' : ''}${members}]`;
  // A class cannot hold a complement, and a bare alternation of overlapping classes would backtrack.
  return `(?:(?${negated ? '!' : '='}[${members}]|${complements.join('|')})[^])`;
}

/** The members of \d, \w or \s, given either it or its upper-case complement. */
function shorthand(token: string, flags: Flags): string | undefined {
  const sets: Readonly<Record<string, string>> = flags.has('a') ? ASCII_SETS : UNICODE_SETS;
  return /^\\[dws]$/i.test(token) ? sets[token.charAt(1).toLowerCase()] : undefined;
}

function literal(token: string): string {
  return `\\u{${codePointOf(token).toString(16)}}`;
}

function codePointOf(token: string): number {
  if (!token.startsWith('\\')) return token.codePointAt(0) ?? 0;
  const escaped = token.slice(1);
  if (/^[xuU]./.test(escaped)) return Number.parseInt(escaped.slice(1), 16);
  if (/^[0-7]+$/.test(escaped)) return Number.parseInt(escaped, 8);
  const point = /^[A-Za-z0-9]/.test(escaped) ? CONTROLS[escaped] : escaped.codePointAt(0);
  if (point === undefined) throw new SyntaxError(`${excerpt(token)} is not a supported escape there`);
  return point;
}
