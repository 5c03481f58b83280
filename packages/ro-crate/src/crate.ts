import { isJsonArray, isJsonObject, type JsonObject, type JsonValue, quoted } from '@baler/manifest';
import { CrateError } from './crate-error.ts';
import { Entity } from './entity.ts';
import { appendValues, type Graph, type GraphNode } from './graph.ts';
import { idToPaths, isAbsoluteId, isRelativeId, pathToId, plainSpelling } from './ids.ts';
import { idOf, listOf, type Properties, toJsonObject } from './values.ts';
import { isUnversionedSpecification, METADATA_FILE, specificationVersion } from './vocabulary.ts';

/** Faults of the file that `readCrate` tolerated, and that the graph no longer shows. Validation reports them. */
export interface Forgiven {
  readonly encoding?: 'bom' | 'not-utf-8' | undefined;
  /** Comments or trailing commas. */
  readonly looseSyntax?: boolean | undefined;
  readonly repeatedIds: readonly string[];
  /** Those of them whose entities differ. */
  readonly conflictingIds?: readonly string[] | undefined;
}

export interface CrateParts {
  readonly document: Map<string, JsonValue>;
  readonly graph: Graph;
  readonly descriptor: GraphNode;
  readonly root: GraphNode;
  readonly forgiven: Forgiven;
}

/** A crate's metadata, from `readCrate` or `createCrate`. Edits are in place; a refused one changes nothing. */
export class Crate {
  readonly descriptor: Entity;
  readonly root: Entity;
  readonly forgiven: Forgiven;
  readonly #document: Map<string, JsonValue>;
  readonly #graph: Graph;

  constructor(parts: CrateParts) {
    this.#document = parts.document.set('@graph', parts.graph.members);
    this.#graph = parts.graph;
    this.descriptor = new Entity(parts.descriptor);
    this.root = new Entity(parts.root);
    this.forgiven = parts.forgiven;
  }

  /** The whole file, exactly as it will be written. */
  get json(): JsonObject {
    return this.#document;
  }

  get size(): number {
    return this.#graph.size;
  }

  /** The context's URLs and inline term maps. */
  get context(): JsonValue[] {
    return listOf(this.#document.get('@context'));
  }

  /** Such as "1.2", from the descriptor or else the context. */
  get version(): string | undefined {
    const contexts = this.context.filter((entry) => typeof entry === 'string');
    return [...this.descriptor.references('conformsTo'), ...contexts].map(specificationVersion).find(Boolean);
  }

  /** The URIs that the descriptor and the root conform to, apart from RO-Crate itself. */
  get profiles(): string[] {
    const uris = new Set([this.descriptor, this.root].flatMap((entity) => entity.references('conformsTo')));
    return [...uris].filter((uri) => !specificationVersion(uri) && !isUnversionedSpecification(uri));
  }

  /** Metadata with no folder: the root and every data entity are on the web. */
  get isDetached(): boolean {
    return isAbsoluteId(this.root.id) && !this.dataEntities().some(({ id }) => isRelativeId(id));
  }

  /** Also finds other spellings of a relative id, such as `./a%20b` for `a b`. */
  get(id: string): Entity | undefined {
    const node = this.#graph.find(id);
    return node && new Entity(node);
  }

  /** As `get`, but an unknown id is an error. */
  require(id: string): Entity {
    return new Entity(this.#node(id));
  }

  /** The entity that describes a file or folder, however its id is spelled. */
  at(path: string): Entity | undefined {
    const id = pathToId(path).replace(/\/$/, '');
    const [plain = ''] = idToPaths(id);
    return [id, `${id}/`, plain, `${plain}/`]
      .map((spelling) => this.get(spelling))
      .find((entity) => entity !== undefined && idToPaths(entity.id)[0] === plain);
  }

  /** In file order: all entities, or those with any of these types. */
  entities(...types: readonly string[]): Entity[] {
    const all = Array.from(this.#graph.nodes(), (node) => new Entity(node));
    return types.length === 0 ? all : all.filter((entity) => entity.is(...types));
  }

  /** Files and folders, without the root and the descriptor. */
  dataEntities(): Entity[] {
    return this.entities().filter((entity) => entity.isData && !this.#isFixed(entity.json));
  }

  /** The entities that a property links to. Links that lead nowhere are left out. */
  follow(entity: Entity | undefined, property: string): Entity[] {
    return entity?.links(property).flatMap((id) => this.get(id) ?? []) ?? [];
  }

  /** The entity that a value links to, or that it is, if it is written inline. */
  entityOf(value: JsonValue): Entity | undefined {
    const id = idOf(value);
    return (
      (id === undefined ? undefined : this.get(id)) ?? (isJsonObject(value) ? new Entity(value) : undefined)
    );
  }

  /** Adds exactly this entity, which needs `@id` and `@type`. `addEntity` also links it. */
  add(properties: Properties): Entity {
    const node = toJsonObject(properties);
    const id = node.get('@id');
    this.#checkFreeId(id);
    checkTypes(node.get('@type'), id);
    this.#graph.push(node);
    return new Entity(node);
  }

  /** Replaces these properties and keeps the rest. `null` deletes one. */
  update(id: string, properties: Properties): Entity {
    const node = this.#node(id);
    const changes = this.#changes(node, properties);
    for (const [property, value] of changes) {
      if (value === null) node.delete(property);
      else node.set(property, value);
    }
    return new Entity(node);
  }

  /** Adds to these properties the values that they lack. */
  append(id: string, properties: Properties): Entity {
    const node = this.#node(id);
    for (const [property, value] of this.#changes(node, properties)) {
      if (isJsonArray(value) && !node.has(property)) node.set(property, []);
      appendValues(node, property, listOf(value));
    }
    return new Entity(node);
  }

  /** Changes an id and every link to it. No file moves. */
  rename(id: string, newId: string): Entity {
    const node = this.#node(id);
    if (idOf(node) === newId) return new Entity(node);
    if (node === this.descriptor.json && newId !== METADATA_FILE) throw fixed('renamed', id);
    this.#checkFreeId(newId, node);
    toJsonObject({ '@id': newId });
    this.#graph.relink((target) => (target === node ? newId : undefined));
    node.set('@id', newId);
    this.#graph.reindex();
    // "about" may have been a bare string, which is not relinked.
    if (node === this.root.json) this.update(this.descriptor.id, { about: { '@id': newId } });
    return new Entity(node);
  }

  /** Removes entities and every link to them. The parts of a removed folder pass to whatever held it. */
  remove(...ids: readonly string[]): void {
    const nodes = new Set(ids.map((id) => this.#node(id)));
    for (const node of nodes) if (this.#isFixed(node)) throw fixed('removed', idOf(node) ?? '');
    for (const holder of this.entities('Dataset')) {
      if (!nodes.has(holder.json as GraphNode)) this.#inheritParts(holder, nodes);
    }
    this.#graph.relink((target) => (nodes.has(target) ? null : undefined));
    this.#graph.remove(nodes);
  }

  /** Adds a context URL or a map of terms, unless it is there already. */
  addContext(entry: string | Properties): void {
    appendValues(this.#document, '@context', [typeof entry === 'string' ? entry : toJsonObject(entry)]);
  }

  #inheritParts(holder: Entity, removed: ReadonlySet<JsonObject>): void {
    const lost = new Set(
      this.follow(holder, 'hasPart').flatMap(({ json }) => (removed.has(json) ? [json] : [])),
    );
    for (const folder of lost) {
      for (const part of this.follow(new Entity(folder), 'hasPart')) {
        if (removed.has(part.json)) lost.add(part.json);
        else if (part.isData && part.json !== holder.json)
          this.append(holder.id, { hasPart: { '@id': part.id } });
      }
    }
  }

  #changes(node: GraphNode, properties: Properties): Map<string, JsonValue> {
    const changes = toJsonObject(properties);
    const id = idOf(node) ?? '';
    if (changes.has('@id') && this.#graph.find(idOf(changes) ?? '#') !== node) {
      throw new CrateError('invalid', `The id of ${quoted(id)} cannot be set. Rename the entity instead.`);
    }
    changes.delete('@id');
    if (changes.has('@type')) checkTypes(changes.get('@type'), id);
    if (node === this.descriptor.json && changes.has('about')) {
      const [about, ...others] = new Entity(changes).links('about');
      if (about === undefined || others.length > 0 || this.#graph.find(about) !== this.root.json) {
        throw new CrateError(
          'invalid',
          'The descriptor must stay "about" the root. Rename the root instead.',
        );
      }
    }
    return changes;
  }

  #checkFreeId(id: JsonValue | undefined, renamed?: GraphNode): asserts id is string {
    if (typeof id !== 'string' || id === '') {
      throw new CrateError('invalid', 'An entity needs an "@id". Give a path, a URL or "#name".');
    }
    if (plainSpelling(id) === METADATA_FILE && renamed !== this.descriptor.json) {
      throw new CrateError('conflict', `Only the descriptor can have the id ${quoted(id)}. Choose another.`);
    }
    // Only two different encodings can be two different files: "a%2520b" beside "a%20b".
    const taken = this.#graph.find(id);
    if (taken && taken !== renamed && idToPaths(idOf(taken) ?? '')[0] === idToPaths(id)[0]) {
      throw new CrateError(
        'conflict',
        `The crate already has ${quoted(id)}. Update it, or choose another id.`,
      );
    }
  }

  #isFixed(node: JsonObject): boolean {
    return node === this.root.json || node === this.descriptor.json;
  }

  #node(id: string): GraphNode {
    const node = this.#graph.find(id);
    if (node) return node;
    const near = [`#${id}`, `${id}/`].find((spelling) => this.#graph.find(spelling));
    const remedy = near ? `Did you mean ${quoted(near)}?` : 'Check the id, or add the entity first.';
    throw new CrateError('not-found', `The crate has no entity ${quoted(id)}. ${remedy}`);
  }
}

function checkTypes(value: JsonValue | undefined, id: string): void {
  const types = listOf(value);
  if (types.length > 0 && types.every((type) => typeof type === 'string' && type !== '')) return;
  throw new CrateError('invalid', `${quoted(id)} needs an "@type". Give one, such as "File" or "Person".`);
}

function fixed(verb: string, id: string): CrateError {
  return new CrateError(
    'invalid',
    `${quoted(id)} cannot be ${verb}: every crate needs it. Edit its properties instead.`,
  );
}
