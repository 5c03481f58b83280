import { isJsonArray, isJsonObject, type JsonObject, type JsonValue } from '@baler/manifest';
import { listAsPart } from './add-entities.ts';
import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import { Entity } from './entity.ts';
import { type GraphNode, mergeInto } from './graph.ts';
import { leavesFolder, outsideCrate } from './ids.ts';
import { reachableParts } from './payload.ts';
import { readCrate } from './read-crate.ts';
import { readDocument } from './read-document.ts';
import { idOf, link, listOf, type Properties, toJsonObject } from './values.ts';
import { specificationVersion } from './vocabulary.ts';
import { writeCrate } from './write-crate.ts';

export interface PatchResult {
  readonly added: readonly string[];
  readonly updated: readonly string[];
}

/**
 * Applies JSON-LD: one entity, a list, or a document with `@graph`. Known entities get the given properties,
 * where `null` deletes one; others are added. Nested entities are flattened. It applies wholly or not at all.
 */
export function patchCrate(
  crate: Crate,
  patch: Uint8Array | string | Properties | readonly Properties[],
): PatchResult {
  const json =
    typeof patch === 'string' || patch instanceof Uint8Array
      ? readDocument(patch).json
      : toJsonObject(isList(patch) ? { '@graph': patch } : patch);
  apply(readCrate(writeCrate(crate)), json);
  return apply(crate, json);
}

function isList(patch: Properties | readonly Properties[]): patch is readonly Properties[] {
  return Array.isArray(patch);
}

function apply(crate: Crate, patch: JsonValue): PatchResult {
  const nodes = new Map<string, GraphNode>();
  const members = isJsonObject(patch) && patch.has('@graph') ? patch.get('@graph') : patch;
  for (const member of listOf(members)) flatten(member, nodes);
  const added: Entity[] = [];
  const updated: string[] = [];
  for (const [id, node] of nodes) {
    const known = crate.get(id);
    // Another crate's descriptor would change this one's version.
    if (known?.json === crate.descriptor.json && new Entity(node).has('about')) continue;
    if (known) updated.push(crate.update(id, node).id);
    else if (new Entity(node).isData && leavesFolder(id)) throw outsideCrate(id);
    else added.push(crate.add(new Map([...node].filter(([, value]) => value !== null))));
  }
  const parts = reachableParts(crate);
  for (const entity of added) if (entity.isData && !parts.has(entity.json)) listAsPart(crate, entity);
  for (const entry of listOf(isJsonObject(patch) ? patch.get('@context') : undefined)) {
    if (isJsonObject(entry) || (typeof entry === 'string' && !specificationVersion(entry)))
      crate.addContext(entry);
  }
  return { added: added.map(({ id }) => id), updated };
}

function flatten(member: JsonValue, nodes: Map<string, GraphNode>): JsonObject {
  const id = idOf(member);
  if (id === undefined || !isJsonObject(member)) {
    throw new CrateError(
      'invalid',
      'The patch holds an entity with no "@id". Give each one an id; the root is usually "./".',
    );
  }
  const node: GraphNode = nodes.get(id) ?? new Map([['@id', id]]);
  nodes.set(id, node);
  const flat = (value: JsonValue): JsonValue => {
    if (isJsonArray(value)) return value.map(flat);
    if (!isJsonObject(value) || value.has('@value') || value.has('@list')) return value;
    return value.size === 1 && value.has('@id') ? value : flatten(value, nodes);
  };
  const properties = [...member].filter(([key]) => key !== '@context');
  mergeInto(node, new Map(properties.map(([key, value]) => [key, flat(value)])));
  return link(id);
}
