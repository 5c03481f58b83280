import { quoted } from '@baler/manifest';
import type { Graph, GraphNode } from '../graph.ts';
import { idOf } from '../values.ts';
import type { Terms } from './terms.ts';
import { cellFault, type Position } from './xlsx/faults.ts';

function caseless(text: string): string {
  return text.normalize('NFC').toLowerCase().replace(/\s+/g, ' ');
}

/** Keeps at most two ids for a key, which is enough to tell that the key is ambiguous. */
function note(index: Map<string, string[]>, key: string, id: string): void {
  const ids = index.get(key) ?? [];
  if (ids.length < 2 && !ids.includes(id)) index.set(key, [...ids, id]);
}

/** Finds what a value in double quotes refers to. */
export class References {
  readonly #graph: Graph;
  readonly #terms: Terms;
  readonly #byName = new Map<string, string[]>();
  readonly #byAnyCase = new Map<string, string[]>();

  constructor(graph: Graph, terms: Terms, namesOf: (node: GraphNode) => readonly string[]) {
    this.#graph = graph;
    this.#terms = terms;
    for (const node of graph.nodes()) {
      const id = idOf(node) ?? '';
      note(this.#byAnyCase, caseless(id), id);
      note(this.#byAnyCase, caseless(id.replace(/^#/, '')), id);
      for (const name of namesOf(node)) {
        note(this.#byName, name, id);
        note(this.#byAnyCase, caseless(name), id);
      }
    }
  }

  /** In the convention's order: an id, a term, a name, an id without its "#". Then the same in any letter case. */
  resolve(text: string, at: Position): string | undefined {
    const only = (ids: readonly string[] = []): string | undefined => {
      if (ids.length < 2) return ids[0];
      throw cellFault(
        at,
        `${quoted(text)} could be ${ids.map((id) => quoted(id)).join(' or ')}. Write the id of the one that you mean.`,
      );
    };
    return (
      idOf(this.#graph.find(text)) ??
      this.#terms.expand(text) ??
      only(this.#byName.get(text)) ??
      idOf(this.#graph.find(`#${text}`)) ??
      only(this.#byAnyCase.get(caseless(text)))
    );
  }
}
