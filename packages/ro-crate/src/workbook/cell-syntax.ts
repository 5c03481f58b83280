import { FormatError, isJsonObject, type JsonValue, parseJson } from '@baler/manifest';
import { listOf } from '../values.ts';
import { tidy } from './xlsx/cell-text.ts';

/** One value of a cell: what was typed, which may yet prove to be a reference, or JSON, which is exact. */
export type CellItem = { readonly typed: string } | { readonly json: JsonValue };

/** Marks a value object as the next piece of a text that is too long for one cell. */
export const CONTINUED = 'continued';

const MAX_CELL_NESTING = 32;
const QUOTES = '"“”„‟';
const JSON_LD_KEYS = ['@id', '@type', '@value', '@list'];

/** What stands between double quotes, straight or curly. */
export function unquoted(text: string): string | undefined {
  const isQuoted = text.length >= 2 && QUOTES.includes(text.charAt(0)) && QUOTES.includes(text.slice(-1));
  return isQuoted ? tidy(text.slice(1, -1)) : undefined;
}

/** JSON as it is typed into a cell, where autocorrection curls the quotes. */
export function typedJson(text: string): JsonValue | undefined {
  if (!/^[[{]/.test(text) || !text.includes('{')) return undefined;
  for (const spelling of new Set([text, text.replace(/[“”„‟]/g, '"')])) {
    try {
      return parseJson(spelling, { lenient: true, maxDepth: MAX_CELL_NESTING });
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }
  return undefined;
}

export function isJsonLd(value: JsonValue): boolean {
  return isJsonObject(value) && JSON_LD_KEYS.some((key) => value.has(key));
}

/** The items of `[a, b]`. Undefined for other text, such as `[1] and [2]`. */
function listItems(text: string): string[] | undefined {
  if (!text.startsWith('[') || !text.endsWith(']')) return undefined;
  const items: string[] = [];
  let start = 1;
  let hasBegun = false;
  let isQuoted = false;
  for (let at = 1; at < text.length - 1; at += 1) {
    const character = text.charAt(at);
    if (QUOTES.includes(character)) isQuoted = !hasBegun;
    else if (isQuoted) continue;
    else if (character === '[' || character === ']') return undefined;
    hasBegun ||= character.trim() !== '';
    if (character !== ',') continue;
    items.push(text.slice(start, at));
    start = at + 1;
    hasBegun = false;
  }
  return [...items, text.slice(start, -1)].map(tidy);
}

export function readItems(text: string): CellItem[] {
  const json = listOf(typedJson(text));
  if (json.some(isJsonLd)) return json.map((value) => ({ json: value }));
  const typed = json.length > 0 ? [text] : (listItems(text) ?? [text]);
  return typed.filter((item) => item !== '' && unquoted(item) !== '').map((item) => ({ typed: item }));
}
