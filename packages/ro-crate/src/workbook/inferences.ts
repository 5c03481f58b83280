import type { JsonObject } from '@baler/manifest';
import { listAsPart } from '../add-entities.ts';
import type { Crate } from '../crate.ts';
import { Entity } from '../entity.ts';
import { appendValues, type GraphNode } from '../graph.ts';
import { reachableParts } from '../payload.ts';
import { link } from '../values.ts';
import type { Terms } from './terms.ts';

const INVERSES: readonly (readonly [string, string])[] = [
  ['hasPart', 'isPartOf'],
  ['hasFile', 'fileOf'],
  ['hasMember', 'memberOf'],
  ['memberOf', 'hasMember'],
  ['pcdm:hasMember', 'pcdm:memberOf'],
  ['pcdm:memberOf', 'pcdm:hasMember'],
];

/** Lists in `hasPart` those of the files and folders that nothing leads to, each folder before what it holds. */
export function listLooseParts(crate: Crate, entities: readonly Entity[]): void {
  const reached = new Set<JsonObject>(reachableParts(crate)).add(crate.descriptor.json);
  const loose = entities.filter((entity) => entity.isData && !reached.has(entity.json));
  const held = new Set(loose.flatMap((entity) => crate.follow(entity, 'hasPart').map(({ json }) => json)));
  for (const entity of [...loose.filter(({ json }) => !held.has(json)), ...loose]) {
    if (reached.has(entity.json)) continue;
    listAsPart(crate, entity);
    const below = new Set([entity.json]);
    for (const json of below) {
      reached.add(json);
      for (const part of crate.follow(new Entity(json), 'hasPart'))
        if (!reached.has(part.json)) below.add(part.json);
    }
  }
}

/** Only between entities that the workbook describes, so that the rest of an existing crate stays as it is. */
export function addInverseLinks(crate: Crate, described: readonly Entity[], terms: Terms): void {
  const own = new Set(described.map(({ json }) => json));
  for (const [property, inverse] of INVERSES) {
    for (const entity of described) {
      for (const { json } of crate.follow(entity, property)) {
        if (own.has(json)) appendValues(json as GraphNode, inverse, [link(entity.id)]);
      }
    }
  }
  // The one inverse that RO-Crate's context lacks.
  if (terms.property('fileOf') !== 'fileOf' && described.some((entity) => entity.has('fileOf'))) {
    crate.addContext({ fileOf: 'http://pcdm.org/models#fileOf' });
  }
}

export function labelCustomTerms(described: readonly Entity[]): void {
  for (const entity of described.filter((candidate) => candidate.is('rdf:Property', 'rdfs:Class'))) {
    const node = entity.json as GraphNode;
    if (!entity.has('rdfs:label')) appendValues(node, 'rdfs:label', entity.values('name'));
    if (!entity.has('rdfs:comment')) appendValues(node, 'rdfs:comment', entity.values('description'));
  }
}
