import type { Crate } from '../crate.ts';
import type { Entity } from '../entity.ts';
import { isAbsoluteId, isRelativeId } from '../ids.ts';
import { idOf, textOf } from '../values.ts';
import { mainWorkflow } from './find-run.ts';

type Person = Record<'name' | 'id', string | undefined>;

interface Mention {
  /** An id, or a name given as text. */
  readonly reference: string;
  readonly entity: Entity | undefined;
}

const MAKERS = ['author', 'creator'];

/** Those who made the crate, ran its workflow and wrote that workflow, in this order and once each. */
export function peopleOf(crate: Crate, runs: readonly Entity[]): Person[] {
  const workflow = mainWorkflow(crate);
  const people = distinctPeople([
    ...mentions(crate, [crate.root], MAKERS),
    ...mentions(crate, [...runs, ...crate.entities('OrganizeAction')], ['agent']),
    ...mentions(crate, workflow ? [workflow] : [], MAKERS),
  ]);
  if (people.length > 0) return people;
  // A lab notebook's export names its authors only on the folders of its records.
  const folders = crate
    .follow(crate.root, 'hasPart')
    .filter((part) => part.is('Dataset') && isRelativeId(part.id));
  return distinctPeople(mentions(crate, folders, MAKERS));
}

function mentions(crate: Crate, subjects: readonly Entity[], properties: readonly string[]): Mention[] {
  const values = subjects.flatMap((subject) => properties.flatMap((property) => subject.values(property)));
  return values.flatMap((value) => {
    const text = textOf(value);
    const entity = text === undefined ? crate.entityOf(value) : crate.get(text);
    const reference = idOf(value) ?? text ?? nameOf(entity);
    return reference === undefined || entity?.is('SoftwareApplication') ? [] : { reference, entity };
  });
}

function distinctPeople(all: readonly Mention[]): Person[] {
  // nf-prov links a person from the root, and gives the same person as text on the workflow.
  const described = new Set(all.map(({ entity }) => (entity?.id ? nameOf(entity) : undefined)));
  const people = new Map<string, Person>();
  for (const { reference, entity } of all) {
    if (people.has(reference) || (!entity?.id && described.has(reference))) continue;
    const id = isAbsoluteId(reference) ? reference : undefined;
    people.set(reference, { name: nameOf(entity) ?? (id ? undefined : reference), id });
  }
  return [...people.values()];
}

function nameOf(person: Entity | undefined): string | undefined {
  const parts = [person?.text('givenName'), person?.text('familyName')].filter(Boolean).join(' ');
  return person?.text('name') ?? (parts || undefined);
}
