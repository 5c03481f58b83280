import { isJsonObject, type JsonValue, manifestJson } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import { idOf } from '../values.ts';
import { CONTINUED, readItems, unquoted } from './cell-syntax.ts';
import { readHeader } from './headers.ts';
import { isWebUrl, type Terms } from './terms.ts';
import { typedDate } from './typed-dates.ts';
import { tidy } from './xlsx/cell-text.ts';
import { MAX_CELL_CHARS } from './xlsx/limits.ts';

export type WrittenCell = string | boolean;

/** What XML cannot hold or discourages, which the writer would drop. */
const UNWRITABLE = /(?![\t\n])[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\ufffd]/u;
/** As much text as fits in a cell even if every character has to be escaped. */
const PIECE = /.{1,2700}/gsu;
const LIST_SEPARATOR = ', ';

/** JSON in printable ASCII, which no tidying or autocorrection alters. */
export function jsonCell(value: JsonValue): string {
  const json = manifestJson(isJsonObject(value) ? value : new Map([['@value', value]]));
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Whether a cell with this text is read as one item with this text. */
export function readsAsTyped(text: string): boolean {
  if (UNWRITABLE.test(text) || tidy(text) !== text) return false;
  const [item, ...others] = readItems(text);
  return item !== undefined && others.length === 0 && 'typed' in item && item.typed === text;
}

/** Spells values in the plainest way that reads back the same. */
export class CellSpeller {
  readonly #crate: Crate;
  readonly #terms: Terms;

  constructor(crate: Crate, terms: Terms) {
    this.#crate = crate;
    this.#terms = terms;
  }

  header(property: string): string {
    const { kind, name } = readHeader(property, this.#terms);
    return kind === 'value' && name === property ? property : `"${property}"`;
  }

  /** One cell if the values fit in a list, and otherwise several, for repeats of the header. */
  cells(property: string, values: readonly JsonValue[]): WrittenCell[] {
    const groups: { items: WrittenCell[]; chars: number; isOpen: boolean }[] = [];
    for (const item of values.flatMap((value) => this.#items(property, value))) {
      const isListable = typeof item === 'string' && !/[,[\]{}"“”„‟]/.test(unquoted(item) ?? item);
      const chars = String(item).length + LIST_SEPARATOR.length;
      const last = groups.at(-1);
      if (isListable && last?.isOpen && last.chars + chars <= MAX_CELL_CHARS) {
        last.items.push(item);
        last.chars += chars;
      } else groups.push({ items: [item], chars, isOpen: isListable });
    }
    return groups.map(({ items }) =>
      items.length === 1 ? (items[0] ?? '') : `[${items.join(LIST_SEPARATOR)}]`,
    );
  }

  #items(property: string, value: JsonValue): WrittenCell[] {
    if (value === '') return [];
    const item = this.#item(property, value);
    if (typeof value !== 'string' || String(item).length <= MAX_CELL_CHARS) return [item];
    return Array.from(value.match(PIECE) ?? [], (piece, index) =>
      jsonCell(
        index === 0
          ? piece
          : new Map<string, JsonValue>([
              ['@value', piece],
              [CONTINUED, true],
            ]),
      ),
    );
  }

  #item(property: string, value: JsonValue): WrittenCell {
    if (typeof value === 'boolean') return value;
    if (typeof value === 'number' || typeof value === 'bigint') return this.#item(property, String(value));
    if (typeof value === 'string') return this.#isPlain(property, value) ? value : jsonCell(value);
    const id = isJsonObject(value) && value.size === 1 ? idOf(value) : undefined;
    if (id === undefined || !readsAsTyped(id)) return jsonCell(value);
    const target = this.#crate.get(id);
    const isFound = target ? target.id === id && target.json !== this.#crate.descriptor.json : isWebUrl(id);
    return isFound ? `"${id}"` : jsonCell(value);
  }

  #isPlain(property: string, text: string): boolean {
    if (!readsAsTyped(text) || unquoted(text) !== undefined || typedDate(property, text) !== text)
      return false;
    return property !== '@type' || (!text.includes(',') && (this.#terms.type(text) ?? text) === text);
  }
}
