import { quoted } from '@baler/manifest';
import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import type { Entity } from './entity.ts';
import { idToPaths } from './ids.ts';
import { MAX_CRATE_BYTES, MAX_SUBCRATE_DEPTH } from './limits.ts';
import { readCrate } from './read-crate.ts';
import {
  BAG_FILE,
  isUnversionedSpecification,
  LEGACY_METADATA_FILE,
  METADATA_FILE,
  PAYLOAD_FOLDER,
} from './vocabulary.ts';

/** A directory, an S3 folder or a package. Paths are relative to it, with "/" between segments. */
export interface CrateFolder {
  /** Undefined if there is no such file. Of a file longer than `maxBytes`, one byte more is enough. */
  read(path: string, maxBytes: number): Promise<Uint8Array | undefined>;
  /** Every file, in any order. An empty folder may be listed with a final "/". */
  paths(): AsyncIterable<string> | Iterable<string>;
  /** Whether empty folders are listed. If not, as in S3, a described folder that is absent is only a warning. */
  readonly keepsEmptyFolders?: boolean | undefined;
}

export interface OpenedCrate {
  readonly crate: Crate;
  /** The crate's root within the folder: "", a bag's "data/", or a subcrate's path and "/". */
  readonly prefix: string;
  /** The metadata file within the folder. */
  readonly metadataPath: string;
  readonly inBag: boolean;
}

/** What a file's name says that it is. Only `attached` and `legacy` describe the folder around them. */
export function metadataFileKind(path: string): 'attached' | 'legacy' | 'detached' | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1);
  if (name === METADATA_FILE) return 'attached';
  if (name === LEGACY_METADATA_FILE) return 'legacy';
  return name.endsWith(`-${METADATA_FILE}`) ? 'detached' : undefined;
}

async function openAt(folder: CrateFolder, prefix: string, inBag: boolean): Promise<OpenedCrate | undefined> {
  for (const name of [METADATA_FILE, LEGACY_METADATA_FILE]) {
    const bytes = await folder.read(prefix + name, MAX_CRATE_BYTES);
    if (bytes) return { crate: readCrate(bytes), prefix, metadataPath: prefix + name, inBag };
  }
  return undefined;
}

/** Reads the crate at the top of a folder, or in `data/` if the folder is a bag. */
export async function openCrate(folder: CrateFolder): Promise<OpenedCrate> {
  let opened = await openAt(folder, '', false);
  if (!opened && (await folder.read(BAG_FILE, 0))) {
    opened = await openAt(folder, PAYLOAD_FOLDER, true);
  }
  if (opened) return opened;
  throw new CrateError(
    'no-crate',
    `The folder has no ${METADATA_FILE}. Check the location, or create a crate there.`,
  );
}

function isSubcrate(entity: Entity): boolean {
  return entity.is('Dataset') && entity.references('conformsTo').some(isUnversionedSpecification);
}

/** The folders, local or remote, that a crate declares to be crates themselves. Nothing is read. */
export function subcrates(crate: Crate): Entity[] {
  return crate.dataEntities().filter(isSubcrate);
}

/** Reads one of `subcrates(parent.crate)` as a crate of its own. A remote one is never fetched. */
export async function openSubcrate(
  folder: CrateFolder,
  parent: OpenedCrate,
  id: string,
): Promise<OpenedCrate> {
  for (const path of idToPaths(parent.crate.require(id).id)) {
    const opened = await openAt(folder, `${parent.prefix}${path}/`, parent.inBag);
    if (opened) return opened;
  }
  throw new CrateError(
    'no-crate',
    `${quoted(id)} has no ${METADATA_FILE} in this folder. Copy the subcrate in, or open it where it is.`,
  );
}

/** The entity for a path below the crate's root, opening only the subcrates on the way to it. */
export async function findEntity(
  folder: CrateFolder,
  parent: OpenedCrate,
  path: string,
): Promise<{ readonly entity: Entity; readonly owner: OpenedCrate } | undefined> {
  let owner = parent;
  for (let depth = 0; depth <= MAX_SUBCRATE_DEPTH; depth += 1) {
    const rest = (parent.prefix + path).slice(owner.prefix.length);
    const entity = rest === '' ? undefined : owner.crate.at(rest);
    if (entity) return { entity, owner };
    const child = subcrates(owner.crate).find(({ id }) =>
      idToPaths(id).some((top) => rest.startsWith(`${top}/`)),
    );
    if (!child) return undefined;
    owner = await openSubcrate(folder, owner, child.id);
  }
  throw new CrateError(
    'limit',
    `${quoted(path)} is more than ${MAX_SUBCRATE_DEPTH} subcrates deep. Open a nearer one.`,
  );
}
