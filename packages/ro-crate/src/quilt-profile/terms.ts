import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';

const PROFILE = 'https://w3id.org/quilt/ro-crate';

export const PACKAGE_NAME = `${PROFILE}#packageName`;
export const PACKAGE_NAMESPACE = `${PROFILE}#packageNamespace`;
export const ELN_ENTRY = `${PROFILE}#ELNEntry`;

/** In any of its versions. */
export function declaresQuiltProfile(crate: Crate): boolean {
  return crate.profiles.some((uri) => uri === PROFILE || uri.startsWith(`${PROFILE}/`));
}

export function isWebId(id: string): boolean {
  return /^https?:\/\//i.test(id);
}

/** What a property of these entities leads to. The profile reads an entity that is written inline as one that is linked. */
export function linked(crate: Crate, entities: readonly Entity[], property: string): Entity[] {
  return entities
    .flatMap((entity) => entity.values(property))
    .flatMap((value) => crate.entityOf(value) ?? []);
}
