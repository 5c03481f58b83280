import type { JsonValue } from '@baler/manifest';
import { quoted } from '@baler/manifest';
import { Crate } from '../crate.ts';
import { Entity } from '../entity.ts';
import { appendValues, Graph, type GraphNode } from '../graph.ts';
import { idToPaths } from '../ids.ts';
import { idOf, link, listOf } from '../values.ts';
import type { Draft, DraftContext } from './draft.ts';
import { References } from './references.ts';
import { cellFault, cellName } from './xlsx/faults.ts';

export interface Drafts {
  readonly root: Draft;
  readonly rows: readonly Draft[];
}

export interface Assembled {
  readonly crate: Crate;
  /** The entities that the workbook speaks of. */
  readonly described: readonly Entity[];
}

type Placed = Map<GraphNode, Draft[]>;

/** Applies the drafts to `base`, which must not be used afterwards. A row replaces its entity; the root keeps what is not restated. */
export function assemble(base: Crate, drafts: Drafts, draftContext: DraftContext): Assembled {
  const { givenId, at } = drafts.root;
  if (givenId !== undefined && base.get(givenId)?.json !== base.root.json) {
    if (base.get(givenId))
      throw cellFault(at, `another entity has the id ${quoted(givenId)}. Give the root its own.`);
    base.rename(base.root.id, givenId);
  }
  const graph = new Graph();
  for (const member of listOf(base.json.get('@graph'))) graph.push(member);
  const root = base.root.json as GraphNode;
  const descriptor = base.descriptor.json as GraphNode;
  const placed = place(graph, drafts, { root, descriptor }, draftContext);
  state(graph, placed, draftContext);
  descriptor.set('about', link(base.root.id));
  const crate = new Crate({
    document: new Map(base.json),
    graph,
    root,
    descriptor,
    forgiven: { repeatedIds: [] },
  });
  return { crate, described: Array.from(placed.keys(), (node) => new Entity(node)) };
}

/** Gives each draft its node, emptied of what the draft replaces. */
function place(
  graph: Graph,
  { root, rows }: Drafts,
  fixed: Record<'root' | 'descriptor', GraphNode>,
  { embedded }: DraftContext,
): Placed {
  const placed: Placed = new Map([[fixed.root, [root]]]);
  const rowOf = new Map<GraphNode, Draft>();
  for (const draft of rows) {
    const node = nodeFor(graph, draft.id);
    const earlier = rowOf.get(node);
    if (earlier && earlier.content !== draft.content) {
      throw cellFault(
        draft.at,
        `${quoted(draft.id)} is also the id in ${cellName(earlier.at)}. Join the two rows, or change one id.`,
      );
    }
    if (earlier) continue;
    rowOf.set(node, draft);
    placed.set(node, [...(placed.get(node) ?? []), draft]);
  }
  for (const [node, own] of placed) {
    const isKept = node === fixed.root || node === fixed.descriptor;
    const stated = own.flatMap(({ statements }) => statements.filter(({ isReverse }) => !isReverse));
    const replaced = isKept ? stated.map(({ property }) => property) : [...node.keys()];
    for (const property of replaced) {
      if (property !== '@id' && !(isKept && property === 'hasPart')) node.delete(property);
    }
  }
  for (const draft of embedded) {
    const node = nodeFor(graph, draft.id);
    if (!placed.get(node)?.push(draft)) placed.set(node, [draft]);
  }
  return placed;
}

function nodeFor(graph: Graph, id: string): GraphNode {
  const found = graph.find(id);
  // "a%2520b" and "a%20b" are two files.
  if (found && idToPaths(idOf(found) ?? '')[0] === idToPaths(id)[0]) return found;
  const node = new Map<string, JsonValue>([['@id', id]]);
  graph.push(node);
  return node;
}

function state(graph: Graph, placed: Placed, { terms, ledger }: DraftContext): void {
  const statementsOf = (node: GraphNode): Draft['statements'] =>
    (placed.get(node) ?? []).flatMap(({ statements }) => statements);
  const references = new References(graph, terms, (node) => [
    ...new Entity(node).texts('name'),
    ...statementsOf(node).flatMap(({ property, value, isReverse }) =>
      property === 'name' && !isReverse && typeof value === 'string' ? [value] : [],
    ),
  ]);
  for (const node of placed.keys()) {
    const own = idOf(node) ?? '';
    for (const { at, property, value, reference, isReverse } of statementsOf(node)) {
      const id = reference === undefined ? undefined : references.resolve(reference, at);
      const subject = isReverse ? id !== undefined && graph.find(id) : node;
      const target = isReverse ? own : id;
      ledger.spend(at, target?.length ?? 0);
      if (subject) appendValues(subject, property, [target === undefined ? value : link(target)]);
      if (reference !== undefined && (!subject || id === undefined)) {
        const outcome = isReverse ? 'no link was made' : 'it stays text';
        ledger.warn(
          at,
          `no entity has the id or name ${quoted(reference)}, so ${outcome}. Add its row, or correct the spelling.`,
        );
      }
    }
  }
}
