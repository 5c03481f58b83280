import { isJsonObject, type JsonValue } from '@baler/manifest';
import { type Crate, type Entity, idOf, type Payload, textOf } from '@baler/ro-crate';
import { workflowParts } from './select-files.ts';

const RUN_PROFILES = 'https://w3id.org/ro/wfrun/';

/** Makes a run's crate a crate of its workflow: no actions, parameter values, inputs or outputs are left. */
export function stripRun(crate: Crate, sent: Payload): void {
  const { root, descriptor } = crate;
  const parts = new Set(workflowParts(crate).map(({ id }) => id));
  const isOfRun = (entity: Entity): boolean =>
    entity.types.some((type) => type.endsWith('Action')) ||
    (entity.has('exampleOfWork') && !parts.has(entity.id)) ||
    (entity.isData && !parts.has(entity.id) && !sent.pathOf(entity));
  removeWhere(crate, isOfRun);

  const linked = (value: JsonValue): Entity | undefined => crate.get(idOf(value) ?? '#');
  keepValues(crate, root, 'mentions', (value) => linked(value)?.is('TestSuite') === true);
  keepValues(crate, root, 'hasPart', (value) => linked(value)?.isData === true);
  for (const entity of [root, descriptor])
    keepValues(
      crate,
      entity,
      'conformsTo',
      (value) => !(idOf(value) ?? textOf(value))?.startsWith(RUN_PROFILES),
    );
  for (const { id } of crate.entities('FormalParameter')) crate.update(id, { workExample: null });

  const [workflow] = crate.follow(root, 'mainEntity');
  crate.update(root.id, { name: workflow?.text('name'), description: workflow?.text('description') });
  const reached = reachable(crate);
  removeWhere(crate, ({ id }) => !reached.has(id));
}

function removeWhere(crate: Crate, goes: (entity: Entity) => boolean): void {
  const fixed = [crate.root.id, crate.descriptor.id];
  const ids = crate
    .entities()
    .flatMap((entity) => (!fixed.includes(entity.id) && goes(entity) ? entity.id : []));
  removeAll(crate, ids);
}

/** A call takes only so many arguments. */
export function removeAll(crate: Crate, ids: readonly string[]): void {
  const batch = 20_000;
  for (let start = 0; start < ids.length; start += batch) crate.remove(...ids.slice(start, start + batch));
}

function keepValues(
  crate: Crate,
  entity: Entity,
  property: string,
  stays: (value: JsonValue) => boolean,
): void {
  const values = entity.values(property);
  const kept = values.filter(stays);
  if (kept.length < values.length)
    crate.update(entity.id, new Map([[property, kept.length > 0 ? kept : null]]));
}

function reachable(crate: Crate): Set<string> {
  const reached = new Map([crate.descriptor, crate.root].map((entity) => [entity.id, entity]));
  for (const entity of reached.values()) {
    for (const value of [...entity.json.keys()].flatMap((property) => entity.values(property))) {
      const target = isJsonObject(value) ? crate.get(idOf(value) ?? '#') : undefined;
      if (target) reached.set(target.id, target);
    }
  }
  return new Set(reached.keys());
}
