import { createScanner, type JSONScanner } from 'jsonc-parser';
import { FormatError, type FormatErrorKind, placeAfter, quoted } from './format-error.ts';

/** jsonc-parser's SyntaxKind in order. It is a const enum, which erasable TypeScript cannot import. */
const TOKENS = [
  ...['unknown', '{', '}', '[', ']', ',', ':', 'null', 'true', 'false', 'string', 'number'],
  ...['comment', 'comment', 'space', 'space', 'unknown', 'end'],
] as const;

export type Token = (typeof TOKENS)[number];

/** Indexed by jsonc-parser's ScanError. */
const SCAN_REMEDIES = [
  undefined,
  'Close the comment with "*/".',
  'Close the text with a double quote, and write a line break as \\n.',
  'Complete the number.',
  'Follow \\u with four hex digits, or write a backslash as \\\\.',
  'Write a backslash as \\\\.',
  'Escape control characters, such as a tab as \\t.',
];

/** Python refuses to read or write a longer integer. */
const MAX_INTEGER_DIGITS = 4300;

const NON_FINITE = /^(?:NaN|-?Infinity)\b/;

/** A cursor over the meaningful tokens of JSON text, whose errors name the current token's place. */
export class JsonTokens {
  readonly #source: string;
  readonly #scanner: JSONScanner;
  readonly #allowComments: boolean;
  readonly #allowNonFinite: boolean;
  #current: Token = 'space';
  /** Set while the current token is NaN or an infinity, which the scanner does not know. */
  #nonFinite: number | undefined;

  constructor(source: string, allowComments: boolean, allowNonFinite: boolean) {
    this.#source = source;
    this.#scanner = createScanner(source);
    this.#allowComments = allowComments;
    this.#allowNonFinite = allowNonFinite;
    this.#advance();
  }

  at(token: Token): boolean {
    return this.#current === token;
  }

  /** Moves past the token if it is the current one. */
  take(token: Token): boolean {
    if (this.#current !== token) return false;
    this.#advance();
    return true;
  }

  takeString(): string | undefined {
    if (!this.at('string')) return undefined;
    const text = this.#scanner.getTokenValue();
    if (!text.isWellFormed()) {
      throw this.error('invalid', 'Text holds half of a surrogate pair', 'Remove or complete it.');
    }
    this.#advance();
    return text;
  }

  takeNumber(): bigint | number | undefined {
    if (!this.at('number')) return undefined;
    const spelling = this.#scanner.getTokenValue();
    const value =
      this.#nonFinite ?? (/[.eE]/.test(spelling) ? this.#float(spelling) : this.#integer(spelling));
    this.#advance();
    return value;
  }

  unexpected(remedy: string): FormatError {
    const found = this.at('end') ? 'end of text' : quoted(this.#spelling());
    return this.error('syntax', `Not valid JSON: unexpected ${found}`, remedy);
  }

  error(kind: FormatErrorKind, cause: string, remedy: string): FormatError {
    const place = placeAfter(this.#source.slice(0, this.#scanner.getTokenOffset()));
    return new FormatError(kind, `${cause} at ${place}. ${remedy}`);
  }

  #advance(): void {
    this.#nonFinite = undefined;
    do {
      this.#current = TOKENS[this.#scanner.scan()] ?? 'unknown';
      if (this.at('comment') && !this.#allowComments) throw this.unexpected('Remove the comment.');
      const remedy = SCAN_REMEDIES[this.#scanner.getTokenError()];
      if (remedy !== undefined) throw this.unexpected(remedy);
    } while (this.at('space') || this.at('comment'));
    if (this.at('unknown')) this.#readNonFinite();
  }

  #readNonFinite(): void {
    const start = this.#scanner.getTokenOffset();
    const rest = this.#source.slice(start);
    const word = NON_FINITE.exec(rest)?.[0];
    if (word === undefined) throw this.#unknownWord(rest);
    if (!this.#allowNonFinite)
      throw this.error('invalid', `JSON cannot hold ${word}`, 'Put it in quotes, or write null.');
    this.#scanner.setPosition(start + word.length);
    this.#current = 'number';
    this.#nonFinite = Number(word);
  }

  #unknownWord(rest: string): FormatError {
    if (rest.startsWith('```')) return this.unexpected('Remove the Markdown fence around the JSON.');
    if (/^\s/.test(rest))
      return this.unexpected('Remove this invisible character, which is not a plain space.');
    return this.unexpected('Put text and keys in straight double quotes.');
  }

  #float(spelling: string): number {
    const value = Number(spelling);
    if (Number.isFinite(value)) return value;
    throw this.error('invalid', `The number ${quoted(spelling)} is too large`, 'Put it in quotes.');
  }

  #integer(spelling: string): bigint {
    if (spelling.replace('-', '').length <= MAX_INTEGER_DIGITS) return BigInt(spelling);
    throw this.error('limit', `An integer has more than ${MAX_INTEGER_DIGITS} digits`, 'Put it in quotes.');
  }

  #spelling(): string {
    return this.#source.slice(this.#scanner.getTokenOffset(), this.#scanner.getPosition());
  }
}
