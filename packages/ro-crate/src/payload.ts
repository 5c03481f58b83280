import { compareCodePoints, type JsonObject, quoted } from '@baler/manifest';
import type { Crate } from './crate.ts';
import { Entity } from './entity.ts';
import { idToPaths, isRelativeId } from './ids.ts';

const MAX_UNLISTED_NAMED = 10;
const NEVER_LISTED =
  /^(?:additional-)?ro-crate-(?:metadata|preview)|(?:^|\/)(?:$|\.|~\$|(?:Thumbs\.db|desktop\.ini)$)/;

/** False for folders, the crate's own files, hidden ones, and what Excel or a file manager leaves. */
export function isListable(path: string): boolean {
  return !NEVER_LISTED.test(path);
}

function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1))
    folders.push(path.slice(0, end));
  return folders;
}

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

/** Learns which described paths exist from one pass over a folder, in any order. It holds only those paths, and a few others. */
export class Payload {
  readonly #crate: Crate;
  readonly #wanted: ReadonlySet<string>;
  /** Those with something described in them. Any other folder stands for all that it holds. */
  readonly #itemisedFolders: ReadonlySet<string>;
  readonly #files = new Set<string>();
  readonly #folders = new Set<string>();
  #firstUnlisted: string[] = [];
  #unlistedCount = 0;

  constructor(crate: Crate) {
    this.#crate = crate;
    this.#wanted = describedPaths(crate);
    this.#itemisedFolders = new Set([...this.#wanted].flatMap(foldersAbove));
  }

  /** Notes a file's path, relative to the crate's root. An empty folder's path ends in "/". */
  see(path: string): 'known' | 'unlisted' {
    let isListed = this.#wanted.has(path);
    if (isListed) this.#files.add(path);
    for (const folder of foldersAbove(path)) {
      if (!this.#wanted.has(folder)) continue;
      this.#folders.add(folder);
      isListed ||= !this.#itemisedFolders.has(folder);
    }
    if (isListed || !isListable(path)) return 'known';
    // A Mac may have changed the name's Unicode form. A second entity for the file would not mend that.
    if (['NFC', 'NFD'].some((form) => this.#wanted.has(path.normalize(form)))) return 'known';
    this.#unlistedCount += 1;
    this.#firstUnlisted = [...this.#firstUnlisted, path].sort(compareCodePoints).slice(0, MAX_UNLISTED_NAMED);
    return 'unlisted';
  }

  /** Names the files that the crate describes neither alone nor by a folder, if any were seen. */
  unlistedMessage(): string | undefined {
    if (this.#unlistedCount === 0) return undefined;
    const others = this.#unlistedCount - this.#firstUnlisted.length;
    const names =
      this.#firstUnlisted.map((path) => quoted(path)).join(', ') + (others > 0 ? ` and ${others} more` : '');
    return `The crate does not list ${names}. If they belong to it, add them with "baler crate rescan".`;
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
