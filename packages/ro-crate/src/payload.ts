import type { JsonObject } from '@baler/manifest';
import type { Crate } from './crate.ts';
import { Entity } from './entity.ts';
import { idToPaths, isRelativeId } from './ids.ts';

/** The root and everything that `hasPart` leads to from it. */
export function reachableParts(crate: Crate): ReadonlySet<JsonObject> {
  const reached = new Set([crate.root.json]);
  for (const json of reached) {
    for (const part of crate.follow(new Entity(json), 'hasPart')) reached.add(part.json);
  }
  return reached;
}

/** Every path that a crate's files and folders may have, with no final slash. */
export function describedPaths(crate: Crate): Set<string> {
  return new Set(crate.dataEntities().flatMap(({ id }) => idToPaths(id)));
}

/** Learns which described paths exist from one pass over a folder, in any order. It holds only those paths. */
export class Payload {
  readonly #crate: Crate;
  readonly #wanted: ReadonlySet<string>;
  readonly #files = new Set<string>();
  readonly #folders = new Set<string>();

  constructor(crate: Crate) {
    this.#crate = crate;
    this.#wanted = describedPaths(crate);
  }

  /** Notes a file's path, relative to the crate's root. An empty folder's path ends in "/". */
  see(path: string): void {
    if (this.#wanted.has(path)) this.#files.add(path);
    for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1)) {
      const folder = path.slice(0, end);
      if (this.#wanted.has(folder)) this.#folders.add(folder);
    }
  }

  /** Where an entity's file or folder was seen. Either will do, since writers confuse the two types. */
  pathOf(entity: Entity): string | undefined {
    return idToPaths(entity.id).find((path) => this.#files.has(path) || this.#folders.has(path));
  }

  /** The files and folders with relative ids that were not seen. */
  missing(): Entity[] {
    return this.#crate.dataEntities().filter((entity) => isRelativeId(entity.id) && !this.pathOf(entity));
  }
}
