import { quoted } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import type { Payload } from '../payload.ts';
import { idOf, textOf } from '../values.ts';

/** Only an `error` makes a crate invalid. */
export type Severity = 'error' | 'warning';

export interface RuleInput {
  readonly crate: Crate;
  /** The version whose rules apply, such as 1.2. */
  readonly version: number;
  readonly terms: ReadonlySet<string> | undefined;
  readonly fileName: string | undefined;
  /** Undefined when only the metadata is checked. */
  readonly payload: Payload | undefined;
  readonly keepsEmptyFolders: boolean;
  readonly preview: string | undefined;
}

export interface Problem {
  readonly entity: string | null;
  /** The fault, then the fix. */
  readonly message: string;
  readonly severity: Severity;
}

export type Rule = (subject: RuleInput) => Iterable<Problem>;
export type Rules = Readonly<Record<string, Rule>>;

export function problem(
  entity: Entity | string | null,
  message: string,
  severity: Severity = 'error',
): Problem {
  return { entity: typeof entity === 'string' || entity === null ? entity : entity.id, message, severity };
}

/** For what the community's validator enforces only from 1.2, so that published 1.1 crates stay valid. */
export function errorFrom12(version: number): Severity {
  return version >= 1.2 ? 'error' : 'warning';
}

export function* needs(
  entity: Entity,
  properties: readonly string[],
  severity?: Severity,
): Iterable<Problem> {
  for (const property of properties) {
    if (entity.values(property).every((value) => textOf(value)?.trim() === '')) {
      yield problem(entity, `"${property}" is missing or empty. Give it a value.`, severity);
    }
  }
}

export function* needsTypes(
  entity: Entity,
  types: readonly string[],
  severity?: Severity,
): Iterable<Problem> {
  const lacking = types.filter(
    (type) => !(type === 'File' ? entity.is('File', 'MediaObject') : entity.is(type)),
  );
  if (lacking.length > 0) {
    yield problem(entity, `It is not typed ${lacking.join(' and ')}. Add that to "@type".`, severity);
  }
}

/** Each value of the property, if it has any, links to an entity of one of the types. */
export function* linksOnly(
  crate: Crate,
  entity: Entity,
  property: string,
  types: readonly string[],
): Iterable<Problem> {
  for (const value of entity.values(property)) {
    const id = idOf(value);
    const target = id === undefined ? undefined : crate.get(id);
    if (target?.is(...types)) continue;
    const wanted = types.join(' or ');
    if (id === undefined) {
      yield problem(
        entity,
        `"${property}" is not a link. Write {"@id": …} with the id of an entity typed ${wanted}.`,
      );
    } else if (target) {
      yield problem(
        entity,
        `"${property}" links to ${quoted(id)}, which is not typed ${wanted}. Add the type, or correct the link.`,
      );
    } else {
      yield problem(
        entity,
        `"${property}" links to ${quoted(id)}, which is not in the crate. Add it, typed ${wanted}.`,
      );
    }
  }
}

/** As `linksOnly`, and there is at least one. */
export function* needsLink(
  crate: Crate,
  entity: Entity,
  property: string,
  types: readonly string[],
): Iterable<Problem> {
  if (entity.has(property)) yield* linksOnly(crate, entity, property, types);
  else yield problem(entity, `"${property}" is missing. Link it to an entity typed ${types.join(' or ')}.`);
}

/** A rule that holds for each entity of these types. */
export function forEach(
  types: readonly string[],
  check: (entity: Entity, subject: RuleInput) => Iterable<Problem>,
): Rule {
  return function* (subject) {
    for (const entity of subject.crate.entities(...types)) yield* check(entity, subject);
  };
}

/** A rule that holds for each entity that has the property. */
export function forEachWith(
  property: string,
  check: (entity: Entity, subject: RuleInput) => Iterable<Problem>,
): Rule {
  return forEach([], (entity, subject) => (entity.json.has(property) ? check(entity, subject) : []));
}

export function allOf(...rules: readonly Rule[]): Rule {
  return function* (subject) {
    for (const rule of rules) yield* rule(subject);
  };
}
