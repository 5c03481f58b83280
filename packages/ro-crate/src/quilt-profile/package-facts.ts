import { asNamePart, packageNameProblem, quoted } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import { CrateError } from '../crate-error.ts';
import { Entity } from '../entity.ts';
import { isAbsoluteId } from '../ids.ts';
import { ELN_ENTRY, isWebId, linked, PACKAGE_NAME, PACKAGE_NAMESPACE } from './terms.ts';

/** The name that a crate in Quilt's profile gives its package. A wrong one is refused, so that its writer hears of it. */
export function packageNameIn(crate: Crate, usual: string): string {
  const name = declared(crate, PACKAGE_NAME, (value) => value);
  const namespace = declared(crate, PACKAGE_NAMESPACE, (value) => `${value}/name`);
  if (name !== undefined || namespace === undefined) return name ?? usual;
  const title = asNamePart(crate.root.text('name') ?? '');
  return `${namespace}/${/[^-]/.test(title) ? title : usual.split('/')[1]}`;
}

function declared(crate: Crate, term: string, asName: (value: string) => string): string | undefined {
  const values = linked(crate, [crate.root], 'identifier')
    .filter((identifier) => identifier.references('propertyID').includes(term))
    .flatMap((identifier) => (identifier.text('value') === undefined ? '' : identifier.texts('value')));
  const [value, other] = new Set(values);
  if (value === undefined) return undefined;
  const problem =
    other === undefined ? packageNameProblem(asName(value)) : `is also given as ${quoted(other)}`;
  if (problem === undefined) return value;
  throw new CrateError(
    'invalid',
    `The ${term.split('#')[1]} ${quoted(value)} cannot name the package: the name ${problem}. Correct it in the crate.`,
  );
}

/** The package metadata that the profile derives: distinct texts, by the role that their entity plays. */
export function packageFacts(crate: Crate): Map<string, string[]> {
  const root = [crate.root];
  const names = (entities: readonly Entity[]): string[] => entities.flatMap((entity) => entity.texts('name'));
  const identifiers = (entities: readonly Entity[]): string[] =>
    entities.flatMap((entity) => [
      ...entity.texts('identifier'),
      ...linked(crate, [entity], 'identifier').flatMap((identifier) => identifier.texts('value')),
    ]);
  const instruments = linked(crate, linked(crate, root, 'mentions'), 'instrument');
  const entries = linked(crate, root, 'subjectOf').filter((entry) =>
    entry.references('additionalType').includes(ELN_ENTRY),
  );
  const providers = linked(crate, entries, 'provider');
  const facts = {
    creator: names(linked(crate, root, 'creator')),
    producer: names(producersOf(crate)),
    instrument: names(instruments),
    instrument_id: identifiers(instruments),
    eln_entry: names(entries),
    eln_entry_id: identifiers(entries),
    eln_entry_url: entries.flatMap((entry) =>
      entry.has('url') ? entry.references('url') : [entry.id].filter(isWebId),
    ),
    eln_entry_provider: names(providers),
    eln_entry_provider_id: providers.map(({ id }) => id).filter(isAbsoluteId),
  };
  const distinct = Object.entries(facts).map(([role, texts]): [string, string[]] => [
    role,
    [...new Set(texts)].filter(Boolean),
  ]);
  return new Map(distinct.filter(([, texts]) => texts.length > 0));
}

/** With their parent organisations, nearest first. */
function producersOf(crate: Crate): Entity[] {
  const reached = new Set(linked(crate, [crate.root], 'producer').map(({ json }) => json));
  for (const json of reached)
    for (const parent of linked(crate, [new Entity(json)], 'parentOrganization')) reached.add(parent.json);
  return Array.from(reached, (json) => new Entity(json));
}
