import { isJsonArray, isJsonObject, quoted } from '@baler/manifest';
import { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import { Entity } from './entity.ts';
import { checkEntityCount, Graph, type GraphNode, mergeInto } from './graph.ts';
import { readDocument } from './read-document.ts';
import { fingerprint, idOf } from './values.ts';
import { LEGACY_METADATA_FILE, METADATA_FILE, specificationVersion } from './vocabulary.ts';

/** Reads a metadata file of any version. Throws a `CrateError` only if there is no graph or no root. */
export function readCrate(source: Uint8Array | string): Crate {
  const { json, ...forgiven } = readDocument(source);
  const members = isJsonObject(json) ? json.get('@graph') : undefined;
  if (!isJsonObject(json) || !isJsonArray(members)) {
    throw new CrateError(
      'unreadable',
      'The file is JSON, but not a crate: it has no "@graph" list. Write {"@context": …, "@graph": [the entities]}.',
    );
  }
  checkEntityCount(members.length);
  const graph = new Graph();
  const repeated = new Set<string>();
  const conflicting = new Set<string>();
  for (const member of members) {
    const id = idOf(member);
    const first = id === undefined ? undefined : graph.exactly(id);
    if (id !== undefined && first && isJsonObject(member)) {
      if (!conflicting.has(id) && fingerprint(first) !== fingerprint(member)) conflicting.add(id);
      mergeInto(first, member);
      repeated.add(id);
    } else graph.push(member);
  }
  const descriptor = findDescriptor(graph);
  const root = findRoot(graph, descriptor);
  const document = new Map(json);
  return new Crate({
    document,
    graph,
    descriptor,
    root,
    forgiven: { ...forgiven, repeatedIds: [...repeated], conflictingIds: [...conflicting] },
  });
}

function findDescriptor(graph: Graph): GraphNode {
  const named = graph.find(METADATA_FILE) ?? graph.find(LEGACY_METADATA_FILE);
  if (named) return named;
  const candidates = [...graph.nodes()].filter((node) => node.has('about'));
  const found =
    candidates.find((node) => new Entity(node).references('conformsTo').some(specificationVersion)) ??
    candidates.find((node) => /[/-]ro-crate-metadata\.json(?:ld)?$/.test(idOf(node) ?? ''));
  if (found) return found;
  throw new CrateError(
    'no-root',
    `The crate has no descriptor, so its root is unknown. Add {"@id": "${METADATA_FILE}", "@type": "CreativeWork", "about": {"@id": "./"}} to "@graph".`,
  );
}

function findRoot(graph: Graph, descriptor: GraphNode): GraphNode {
  const about = new Entity(descriptor).references('about');
  const root = about.map((id) => graph.find(id)).find((node) => node !== undefined && node !== descriptor);
  if (root) return root;
  throw new CrateError(
    'no-root',
    about[0] === undefined
      ? 'The descriptor does not name the root. Give it "about": {"@id": "./"}.'
      : `The descriptor names ${quoted(about[0])} as the root, but the graph has no such Dataset. Add it, or correct "about".`,
  );
}
