import { isJsonObject, type JsonValue, manifestJson } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { isLocalId, isRelativeId } from '../ids.ts';
import { idOf, link, literalOf, textOf } from '../values.ts';
import { isSecretName, REDACTED } from './redact.ts';
import type { Trimmer } from './trimmer.ts';

export type ParameterValue = string | number | boolean;

/** Links can form cycles. These bound the work for one parameter, at more than its text has room for. */
const MAX_LINKS_FOLLOWED = 1000;
const MAX_LINK_DEPTH = 8;

/** Engines such as cwltool store a file under its digest, and others under a UUID. */
const GENERATED_NAME = /(?:^|\/)(?:[\da-f]{32,128}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\/?$/i;

/** The run's values by name. A file that fills a parameter gives a link. */
export function parametersOf(crate: Crate, run: Entity | undefined): Map<string, JsonValue[]> {
  const [tool] = crate.follow(run, 'instrument');
  const declared = new Set(crate.follow(tool, 'input').map(({ id }) => id));
  const parameters = new Map<string, JsonValue[]>();
  for (const id of new Set(run?.links('object'))) {
    const input = crate.get(id);
    // nf-prov lists the workflow's outputs among the run's inputs.
    if (!input || id.startsWith('#output/')) continue;
    const formal = crate.follow(input, 'exampleOfWork').find((parameter) => declared.has(parameter.id));
    const isValue = input.is('PropertyValue');
    const name = formal?.text('name') ?? (isValue ? input.text('name') : undefined);
    const values = isValue ? input.values('value') : [link(input.id)];
    if (name === undefined || values.length === 0) continue;
    const known = parameters.get(name) ?? [];
    for (const value of values) known.push(value);
    parameters.set(name, known);
  }
  return parameters;
}

/** Several values become one JSON string, as nf-prov writes lists, so that a search index sees only scalars. */
export function parameterValue(
  crate: Crate,
  name: string,
  values: readonly JsonValue[],
  trim: Trimmer,
): ParameterValue {
  const value = new LinkReader(crate, trim).oneOrList(values, 0);
  const literal = literalOf(value);
  if (typeof literal === 'boolean') return literal;
  if (isSecretName(name)) return REDACTED;
  if (typeof literal === 'number') return literal;
  if (typeof literal === 'bigint' && Number.isSafeInteger(Number(literal))) return Number(literal);
  return trim.text(textOf(value) ?? manifestJson(value));
}

/** Replaces links whose ids mean nothing to a reader with what they stand for. */
class LinkReader {
  readonly #crate: Crate;
  readonly #trim: Trimmer;
  #followed = 0;

  constructor(crate: Crate, trim: Trimmer) {
    this.#crate = crate;
    this.#trim = trim;
  }

  oneOrList(values: readonly JsonValue[], depth: number): JsonValue {
    const [first = null] = values;
    return values.length === 1 ? this.#value(first, depth) : this.#list(values, depth);
  }

  #list(values: readonly JsonValue[], depth: number): JsonValue {
    const items = this.#trim.list(values).map((value) => this.#value(value, depth));
    if (items.length < values.length) return [...items, '…'];
    // A record is written as a list of links to its fields.
    const fields = new Map(items.flatMap((item) => (isJsonObject(item) ? [...item] : [])));
    const isRecord =
      fields.size === items.length && values.every((value) => this.#linked(value)?.is('PropertyValue'));
    return isRecord ? fields : items;
  }

  #value(value: JsonValue, depth: number): JsonValue {
    const entity = this.#linked(value);
    this.#followed += 1;
    if (!entity || depth >= MAX_LINK_DEPTH || this.#followed > MAX_LINKS_FOLLOWED)
      return idOf(value) ?? value;
    return this.#meaningOf(entity, depth + 1) ?? idOf(value) ?? value;
  }

  #meaningOf(entity: Entity, depth: number): JsonValue | undefined {
    const name = entity.text('name');
    if (entity.is('PropertyValue') && entity.has('value')) {
      if (name === undefined) return this.oneOrList(entity.values('value'), depth);
      return new Map([[name, isSecretName(name) ? REDACTED : this.oneOrList(entity.values('value'), depth)]]);
    }
    if (entity.is('Collection') && entity.has('mainEntity'))
      return this.oneOrList(entity.values('mainEntity'), depth);
    if (entity.is('Collection') && entity.has('hasPart')) return this.#list(entity.values('hasPart'), depth);
    return entity.text('alternateName') ?? name;
  }

  /** A path or a URL says more than a name, so it is not followed. */
  #linked(value: JsonValue): Entity | undefined {
    const id = idOf(value);
    if (id === undefined) return undefined;
    const entity = this.#crate.get(id);
    const isInternal =
      isLocalId(id) || id.startsWith('urn:uuid:') || (isRelativeId(id) && GENERATED_NAME.test(id));
    return isInternal || (entity?.is('PropertyValue', 'Collection') && !entity.isData) ? entity : undefined;
  }
}
