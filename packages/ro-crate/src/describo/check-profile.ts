import type { JsonValue } from '@baler/manifest';
import { quoted } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { clip } from '../limits.ts';
import { isSecretName, REDACTED } from '../summary/redact.ts';
import { problem } from '../validation/rule.ts';
import { type Finding, MAX_FINDINGS_LISTED, type Validation } from '../validation/validate-crate.ts';
import { idOf, textOf } from '../values.ts';
import { type DescriboProfile, inputsOf, lineage, type ProfileInput, typesOf } from './profile.ts';
import { VALUE_TYPES } from './value-types.ts';

const MAX_FINDING_CHARS = 1024;
/** RO-Crate itself asks for these, so a class that leaves them out does not object to them. */
const ALWAYS_ALLOWED = ['name', 'description', 'license', 'datePublished', 'hasPart', 'conformsTo'];
const GEO_TYPES = ['Geo', 'GeoCoordinates', 'GeoShape'];

/** The caller limits the time, since a profile's pattern can backtrack without end. */
export function checkProfile(crate: Crate, profile: DescriboProfile): Validation {
  const check = new ProfileCheck(crate, profile);
  const counts = new Map<string, number>();
  const findings: Finding[] = [];
  let omitted = 0;
  for (const entity of crate.entities()) {
    if (entity.json === crate.descriptor.json) continue;
    for (const found of check.findingsOf(entity)) {
      const count = (counts.get(found.rule) ?? 0) + 1;
      counts.set(found.rule, count);
      if (count > MAX_FINDINGS_LISTED) omitted += 1;
      else findings.push(found);
    }
  }
  findings.sort((a, b) => a.rule.localeCompare(b.rule));
  const valid = !findings.some(({ severity }) => severity === 'error');
  return { valid, profiles: [clip(profile.name, MAX_FINDING_CHARS)], findings, omitted };
}

function finding(rule: string, entity: Entity, message: string, severity?: Finding['severity']): Finding {
  return { rule, ...problem(clip(entity.id, MAX_FINDING_CHARS), clip(message, MAX_FINDING_CHARS), severity) };
}

class ProfileCheck {
  readonly #crate: Crate;
  readonly #profile: DescriboProfile;
  readonly #inputsByTypes = new Map<string, readonly ProfileInput[]>();

  constructor(crate: Crate, profile: DescriboProfile) {
    this.#crate = crate;
    this.#profile = profile;
  }

  findingsOf(entity: Entity): Iterable<Finding> {
    const types = typesOf(this.#profile, entity);
    const { rootKinds } = this.#profile;
    if (entity.json !== this.#crate.root.json || rootKinds.some((kind) => types.includes(kind)))
      return this.#against(entity, types);
    const errors = (found: Finding[]): number => found.filter(({ severity }) => severity === 'error').length;
    const [closest] = rootKinds
      .map((kind) => [...this.#against(entity, [kind, ...types])])
      .sort((a, b) => errors(a) - errors(b));
    return closest ?? this.#against(entity, types);
  }

  *#against(entity: Entity, types: readonly string[]): Iterable<Finding> {
    const key = JSON.stringify(types);
    const inputs = this.#inputsByTypes.get(key) ?? inputsOf(this.#profile, types);
    this.#inputsByTypes.set(key, inputs);
    for (const input of inputs) yield* this.#property(entity, input);
    if (!types.some((type) => this.#profile.classes.get(type)?.isClosed)) return;
    for (const name of entity.json.keys()) {
      if (name.startsWith('@') || ALWAYS_ALLOWED.includes(name) || inputs.some((it) => it.name === name))
        continue;
      yield finding('D4', entity, `The profile does not define ${quoted(name)}. Check its name.`, 'warning');
    }
  }

  *#property(entity: Entity, input: ProfileInput): Iterable<Finding> {
    const name = quoted(input.name);
    const values = entity.values(input.name).filter((value) => textOf(value)?.trim() !== '');
    if (input.required && values.length === 0)
      yield finding('D1', entity, `${name} is missing or empty. Give it a value.`);
    if (input.multiple === false && values.length > 1 && !input.types.includes('MultiSelect'))
      yield finding('D2', entity, `${name} has ${values.length} values. Keep one.`);
    for (const value of values) {
      const wanted = input.types.map((type) => this.#wanted(value, input, type));
      if (wanted.includes(undefined)) continue;
      const remedy = [...new Set(wanted)].join(', or ');
      yield finding('D3', entity, `${name} ${this.#describe(input, value)}. Give ${remedy}.`);
    }
  }

  #wanted(value: JsonValue, input: ProfileInput, type: string): string | undefined {
    const check = VALUE_TYPES.get(type);
    if (check) return check(value, input);
    const id = idOf(value);
    if (type === 'ANY' || type === 'Thing') return id === undefined ? 'a link to an entity' : undefined;
    const target = id === undefined ? undefined : this.#crate.get(id);
    const held = lineage(this.#profile, target ? typesOf(this.#profile, target) : []);
    const accepted = type === 'Geo' ? GEO_TYPES : [this.#profile.classes.get(type)?.writtenAs ?? type];
    if (held.has(type) || accepted.some((name) => held.has(name))) return undefined;
    return `a link to an entity typed ${accepted.join(' or ')}`;
  }

  #describe({ name }: ProfileInput, value: JsonValue): string {
    const id = idOf(value);
    if (id === undefined) {
      const text = textOf(value);
      if (text === undefined) return 'is an object with no "@id"';
      return `is ${isSecretName(name) ? REDACTED : quoted(text)}`;
    }
    const types = this.#crate.get(id)?.types.join(' and ');
    return `links to ${quoted(id)}, which is ${types ? `typed ${types}` : 'not in the crate'}`;
  }
}
