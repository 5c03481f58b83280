import { type JsonObject, type JsonValue, manifestJson } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { clip } from '../limits.ts';
import { idOf, textOf } from '../values.ts';
import { escapeHtml, isSafeUrl } from './html.ts';

const MAX_PROPERTIES = 100;
const MAX_VALUES = 200;
const VALUES_UNFOLDED = 8;
const MAX_TEXT_CHARS = 4000;
const MAX_NAME_CHARS = 200;
/** Once the values shown reach this, the page shows no more of them. */
const MAX_VALUE_HTML_CHARS = 2_000_000;

const LABELS: ReadonlyMap<string, string> = new Map([
  ['hasPart', 'Contains'],
  ['contentSize', 'Size'],
  ['encodingFormat', 'Format'],
  ['object', 'Inputs'],
  ['result', 'Results'],
  ['url', 'URL'],
]);

export interface PropertyGroup {
  readonly label: string;
  /** JSON keys, in the order shown. */
  readonly properties: readonly string[];
}

export interface PreviewLayout {
  /** The first layout that shares a type with an entity is used. Properties in no group come last. */
  readonly appliesTo: readonly string[];
  readonly groups: readonly PropertyGroup[];
}

/** Escaped, and short enough for a heading or a link. */
export function shortHtml(text: string): string {
  return escapeHtml(clip(text, MAX_NAME_CHARS));
}

export function nameHtml(entity: Entity): string {
  return shortHtml(entity.text('name')?.trim() || entity.id);
}

export function textHtml(text: string): string {
  const shown = escapeHtml(clip(text, MAX_TEXT_CHARS));
  return text.length <= MAX_TEXT_CHARS && isSafeUrl(text)
    ? `<a href="${shown}" rel="noreferrer">${shown}</a>`
    : shown;
}

function labelOf(key: string): string {
  if (!/^[a-z][a-zA-Z]*$/.test(key)) return key;
  const words = key.replace(/(?<=[a-z])[A-Z](?![A-Z])/g, (capital) => ` ${capital.toLowerCase()}`);
  return LABELS.get(key) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

function sizeText(bytes: number): string {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${'kMGTP'[power - 1]}B`;
}

/** Renders entities' properties, within one allowance for the whole page. */
export class PropertyLists {
  readonly #crate: Crate;
  readonly #anchors: ReadonlyMap<JsonObject, string>;
  readonly #layouts: readonly PreviewLayout[];
  #charsLeft = MAX_VALUE_HTML_CHARS;

  constructor(crate: Crate, anchors: ReadonlyMap<JsonObject, string>, layouts: readonly PreviewLayout[]) {
    this.#crate = crate;
    this.#anchors = anchors;
    this.#layouts = layouts;
  }

  /** `inHeading` are left out unless they have more values than the one that the heading shows. */
  render(entity: Entity, inHeading: readonly string[]): string {
    const isShownAbove = (key: string): boolean =>
      inHeading.includes(key) && entity.values(key).length === 1 && entity.text(key) !== undefined;
    const keys = [...entity.json.keys()].filter(
      (key) => key !== '@id' && key !== '@type' && entity.has(key) && !isShownAbove(key),
    );
    const left = new Set(keys.slice(0, MAX_PROPERTIES));
    const groups = this.#layouts.find(({ appliesTo }) => entity.is(...appliesTo))?.groups ?? [];
    const grouped = groups
      .map(({ label, properties }) =>
        this.#group(
          entity,
          label,
          properties.filter((key) => left.delete(key)),
        ),
      )
      .join('');
    const more =
      keys.length > MAX_PROPERTIES
        ? `<p class="soft">and ${keys.length - MAX_PROPERTIES} more properties</p>`
        : '';
    return grouped + this.#group(entity, grouped ? 'Other' : '', [...left]) + more;
  }

  #group(entity: Entity, label: string, keys: readonly string[]): string {
    if (keys.length === 0) return '';
    if (this.#charsLeft <= 0) return '<p class="soft">Its properties are in the metadata file.</p>';
    const rows = keys.map((key) => {
      const term = `<dt>${shortHtml(labelOf(key))}</dt>`;
      this.#charsLeft -= term.length;
      return `${term}<dd>${this.#values(key, entity.values(key))}</dd>`;
    });
    return `${label && `<p class="group">${shortHtml(label)}</p>`}<dl>${rows.join('')}</dl>`;
  }

  #values(key: string, values: readonly JsonValue[]): string {
    const shown: string[] = [];
    for (const value of values.slice(0, MAX_VALUES)) {
      if (this.#charsLeft <= 0) break;
      const html = this.#value(key, value);
      this.#charsLeft -= html.length + '<li></li>'.length;
      shown.push(html);
    }
    if (shown.length < values.length)
      shown.push(`<span class="soft">and ${values.length - shown.length} more</span>`);
    if (shown.length === 1) return shown.join('');
    const list = `<ul>${shown.map((html) => `<li>${html}</li>`).join('')}</ul>`;
    return values.length > VALUES_UNFOLDED
      ? `<details><summary>${values.length} items</summary>${list}</details>`
      : list;
  }

  #value(key: string, value: JsonValue): string {
    const id = idOf(value);
    if (id === undefined) {
      const text = textOf(value) ?? manifestJson(value);
      return key === 'contentSize' && /^\d{1,18}$/.test(text) ? sizeText(Number(text)) : textHtml(text);
    }
    const target = this.#crate.get(id);
    const anchor = target && this.#anchors.get(target.json);
    if (!target || !anchor) return textHtml(id);
    const held = target.is('PropertyValue') ? target.text('value') : undefined;
    return `<a href="#${anchor}">${nameHtml(target)}</a>${held === undefined ? '' : ` = ${shortHtml(held)}`}`;
  }
}
