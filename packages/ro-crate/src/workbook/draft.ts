import { createHash } from 'node:crypto';
import { isJsonObject, type JsonObject, type JsonValue, quoted } from '@baler/manifest';
import { fingerprint, idOf, link, listOf, textOf } from '../values.ts';
import { type CellItem, CONTINUED, isJsonLd, readItems, unquoted } from './cell-syntax.ts';
import { type Header, readHeader } from './headers.ts';
import { type Defaults, isFalse } from './name-value-sheets.ts';
import { cellText, cellValue, type FilledCell } from './table.ts';
import type { Terms } from './terms.ts';
import { typedDate, withDayRead } from './typed-dates.ts';
import { cellFault, type Position, type ReadLedger } from './xlsx/faults.ts';

const DERIVED_ID_CHARS = 16;

/** A value, or text that names an entity and has to wait until all entities are known. */
export interface Statement {
  readonly at: Position;
  readonly property: string;
  readonly value: JsonValue;
  readonly reference?: string | undefined;
  readonly isReverse?: boolean;
}

export interface DraftContext {
  readonly terms: Terms;
  readonly ledger: ReadLedger;
  /** Entities that were written as JSON inside a cell. */
  readonly embedded: Draft[];
}

/** What a row, or a piece of JSON, says about one entity. */
export class Draft {
  readonly statements: Statement[] = [];
  /** The cell of its id, or else its first. */
  at: Position;
  givenId: string | undefined;
  /** Whether a type was given. The empty list `[]` is one: it says that the entity has no type. */
  statesType = false;
  readonly #draftContext: DraftContext;

  constructor(at: Position, draftContext: DraftContext) {
    this.at = at;
    this.#draftContext = draftContext;
  }

  /** The given id, or else one made from the content, so that moving a row or a column does not change it. */
  get id(): string {
    return (
      this.givenId ?? `#${createHash('sha256').update(this.content).digest('hex').slice(0, DERIVED_ID_CHARS)}`
    );
  }

  get content(): string {
    const said = this.statements.map(({ property, value, reference, isReverse = false }) =>
      fingerprint([property, reference === undefined ? value : [reference], isReverse]),
    );
    return said.sort().join('\n');
  }

  addCell(header: Header, filled: FilledCell): void {
    if (header.kind === 'ignored') return;
    const { at } = filled;
    const value = cellValue(withDayRead(header.name, filled));
    if (header.kind === 'type') {
      if (!isFalse(filled)) this.#addType(at, header.name);
      return;
    }
    if (header.name === '@type' && value === '[]') this.statesType = true;
    const items = typeof value === 'boolean' ? [{ json: value }] : readItems(value);
    if (header.name === '@id' && items.every((item) => 'typed' in item))
      this.#add(header, at, { typed: cellText(filled) });
    else for (const item of items) this.#add(header, at, item);
  }

  addDefaults({ at, json }: Defaults): void {
    for (const [key, values] of json) {
      const header = readHeader(key, this.#draftContext.terms);
      if (header.name === '@id')
        throw cellFault(at, 'rows cannot share an "@id". Remove it from the defaults.');
      for (const value of listOf(values)) {
        const cell = typeof value === 'string' || typeof value === 'boolean' ? value : undefined;
        this.#draftContext.ledger.spend(at, fingerprint(value).length, 1);
        if (cell !== undefined) this.addCell(header, { at, cell });
        else if (header.kind !== 'ignored') this.#add(header, at, { json: value });
      }
    }
  }

  #add({ kind, name: property }: Header, at: Position, item: CellItem): void {
    const isTyped = 'typed' in item;
    const value = isTyped ? item.typed : this.#flattened(at, item.json);
    const inner = isTyped ? unquoted(item.typed) : undefined;
    const text = inner ?? textOf(value) ?? idOf(value) ?? '';
    const { terms, ledger } = this.#draftContext;
    if (property === '@id') this.#setId(at, text);
    else if (property === '@type')
      for (const type of isTyped ? this.#typesIn(text) : [text]) this.#addType(at, type);
    else if (isJsonObject(value) && value.get(CONTINUED) === true) this.#continue(at, property, text);
    else if (kind === 'reverse') this.#state({ at, property, value, reference: text, isReverse: true });
    else if (kind === 'ref') this.#state({ at, property, value: link(text) });
    else if (kind === 'term') {
      const iri = terms.expand(text);
      if (iri === undefined)
        ledger.warn(
          at,
          `${quoted(text)} is not in the context, so it stays text. Define it in the sheet "@context".`,
        );
      this.#state({ at, property, value: iri === undefined ? value : link(iri) });
    } else if (!isTyped || inner !== undefined) this.#state({ at, property, value, reference: inner });
    else this.#addText(at, property, text);
  }

  #addText(at: Position, property: string, text: string): void {
    const value = typedDate(property, text);
    if (typeof value !== 'string') throw cellFault(at, value.fault);
    if (/^\{\s*["“”]@(?:id|type)/.test(text))
      this.#draftContext.ledger.warn(
        at,
        'the JSON is not valid, so it stays text. Check its quotes and commas.',
      );
    this.#state({ at, property, value });
  }

  #continue(at: Position, property: string, text: string): void {
    const last = this.statements.pop();
    if (last?.property !== property || typeof last.value !== 'string') {
      throw cellFault(
        at,
        'the text is continued from a cell that is gone. Restore that cell, or empty this one.',
      );
    }
    this.statements.push({ ...last, value: last.value + text });
  }

  /** No type has a comma in it, so the brackets can be left out. */
  #typesIn(text: string): string[] {
    const types = text.split(',').map((type) => type.trim());
    return types.filter(Boolean).map((type) => this.#draftContext.terms.type(type) ?? type);
  }

  #addType(at: Position, type: string): void {
    this.statesType = true;
    this.#state({ at, property: '@type', value: type });
  }

  #setId(at: Position, id: string): void {
    if (this.givenId !== undefined && this.givenId !== id) {
      throw cellFault(at, `${quoted(id)} is a second id for ${quoted(this.givenId)}. Keep one of them.`);
    }
    if (id === '') return;
    this.givenId = id;
    this.at = at;
  }

  #state(statement: Statement): void {
    const { at, property, value } = statement;
    this.#draftContext.ledger.spend(at, property.length + (idOf(value)?.length ?? 0), 1);
    this.statements.push(statement);
  }

  #flattened(at: Position, json: JsonValue): JsonValue {
    if (!isJsonObject(json) || !isJsonLd(json) || json.has('@list')) return json;
    if (json.has('@value')) return json.size === 1 ? (json.get('@value') ?? json) : json;
    return json.size === 1 && json.has('@id') ? json : link(this.#embed(at, json));
  }

  #embed(at: Position, json: JsonObject): string {
    const draft = new Draft(at, this.#draftContext);
    for (const [name, values] of json) {
      for (const value of listOf(values)) draft.#add({ kind: 'value', name }, at, { json: value });
    }
    this.#draftContext.embedded.push(draft);
    return draft.id;
  }
}
