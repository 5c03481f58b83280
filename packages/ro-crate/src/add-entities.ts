import type { Crate } from './crate.ts';
import { CrateError } from './crate-error.ts';
import { Entity } from './entity.ts';
import { idToPaths, isAbsoluteId, isLocalId, leavesFolder, outsideCrate, pathToId } from './ids.ts';
import { mediaTypeOf } from './media-types.ts';
import { type Properties, toJsonObject } from './values.ts';

const URL_START = /^[a-z][a-z0-9+.-]*:\/\//i;
/** Other letters stay readable, as they do in paths, so that an id can be typed again. */
const ASCII_AND_CONTROLS = /[^\u00a0-\u{10ffff}]+/gu;
const ORCID = /^(?:(?:https?:\/\/)?orcid\.org\/)?(\d{4}-\d{4}-\d{4}-\d{3}[\dX])$/;

/** `properties` over `defaults`, in the order of the defaults. Types add up. */
export function withDefaults(defaults: Properties, properties: Properties = {}): Properties {
  const base = new Entity(toJsonObject(defaults));
  const given = new Entity(toJsonObject(properties));
  const types = [...new Set([...base.types, ...given.types])];
  return new Map([...base.json, ...given.json]).set('@type', types.length === 1 ? (types[0] ?? null) : types);
}

/** Lists a data entity in the `hasPart` of the nearest described folder above it, or of the root. */
export function listAsPart(crate: Crate, entity: Entity): void {
  crate.append(holderOf(crate, entity).id, { hasPart: [{ '@id': entity.id }] });
}

function holderOf(crate: Crate, entity: Entity): Entity {
  const segments = (idToPaths(entity.id)[0] ?? '').split('/');
  let holder: Entity | undefined;
  for (let depth = segments.length - 1; depth > 0 && !holder; depth -= 1) {
    const folder = crate.at(segments.slice(0, depth).join('/'));
    if (folder?.is('Dataset')) holder = folder;
  }
  return holder ?? crate.root;
}

/** Adds any entity. A file or a folder is also listed in `hasPart`. */
export function addEntity(crate: Crate, properties: Properties): Entity {
  const given = new Entity(toJsonObject(properties));
  if (given.isData && leavesFolder(given.id)) throw outsideCrate(given.id);
  const entity = crate.add(given.json);
  if (entity.isData) listAsPart(crate, entity);
  return entity;
}

/** The entity for a path or a URL, if the crate has one. */
export function findData(crate: Crate, pathOrUrl: string): Entity | undefined {
  return URL_START.test(pathOrUrl) ? crate.get(pathOrUrl) : crate.at(pathOrUrl);
}

function addData(
  crate: Crate,
  pathOrUrl: string,
  defaults: Record<string, unknown>,
  properties?: Properties,
): Entity {
  const existing = findData(crate, pathOrUrl);
  if (existing) {
    const types = [
      ...new Set([...existing.types, ...new Entity(toJsonObject(withDefaults(defaults, properties))).types]),
    ];
    const changes = toJsonObject(properties ?? {});
    if (types.length > existing.types.length) changes.set('@type', types);
    else changes.delete('@type');
    return crate.update(existing.id, changes);
  }
  const id = URL_START.test(pathOrUrl) ? pathOrUrl : pathToId(pathOrUrl);
  return addEntity(crate, newData(id, pathOrUrl, defaults, properties));
}

function newData(
  id: string,
  pathOrUrl: string,
  defaults: Record<string, unknown>,
  properties?: Properties,
): Properties {
  const name = pathOrUrl.split('/').findLast(Boolean);
  return withDefaults({ '@id': id, '@type': defaults['@type'], name, ...defaults }, properties);
}

function fileDefaults(pathOrUrl: string): Record<string, unknown> {
  return { '@type': 'File', encodingFormat: mediaTypeOf(pathOrUrl) };
}

/** Describes a file by its path in the crate, or its URL. A file described already is updated. */
export function addFile(crate: Crate, pathOrUrl: string, properties?: Properties): Entity {
  return addData(crate, pathOrUrl, fileDefaults(pathOrUrl), properties);
}

/** As `addFile` for each path, and gives their ids. Each folder's list of parts is extended once, however many it gains. */
export function addFiles(crate: Crate, paths: readonly string[], properties?: Properties): string[] {
  const gained = new Map<string, { '@id': string }[]>();
  const ids = paths.map((path) => {
    if (crate.at(path)) return addFile(crate, path, properties).id;
    const file = crate.add(newData(pathToId(path), path, fileDefaults(path), properties));
    const holder = holderOf(crate, file).id;
    const parts = gained.get(holder) ?? [];
    parts.push({ '@id': file.id });
    gained.set(holder, parts);
    return file.id;
  });
  for (const [holder, hasPart] of gained) crate.append(holder, { hasPart });
  return ids;
}

/** As `addFile`, for a folder. */
export function addDataset(crate: Crate, pathOrUrl: string, properties?: Properties): Entity {
  const folder = URL_START.test(pathOrUrl) || pathOrUrl.endsWith('/') ? pathOrUrl : `${pathOrUrl}/`;
  return addData(crate, folder, { '@type': 'Dataset' }, properties);
}

/** The id of something that is no file: a URL as it is, and any other text behind "#". */
export function contextualId(text: string): string {
  if (text.trim() === '' || !text.isWellFormed()) {
    throw new CrateError('invalid', 'An entity needs a name or an id. Give one.');
  }
  return isLocalId(text) || (isAbsoluteId(text) && !/\s/.test(text))
    ? text
    : `#${text.trim().replace(/\s+/g, '-').replace(ASCII_AND_CONTROLS, encodeURIComponent)}`;
}

export interface NewPerson {
  readonly name: string;
  /** An ORCID, bare or as a URL, or any other id. Default: made from the name. */
  readonly id?: string | undefined;
  /** The root's property that links to the person. Default `author`; `null` for none. */
  readonly role?: string | null | undefined;
  readonly properties?: Properties | undefined;
}

export function addPerson(crate: Crate, { name, id = name, role = 'author', properties }: NewPerson): Entity {
  const orcid = ORCID.exec(id)?.[1];
  const personId = orcid ? `https://orcid.org/${orcid}` : contextualId(id);
  const described = withDefaults({ '@id': personId, '@type': 'Person', name }, properties);
  const person = crate.get(personId)?.is('Person') ? crate.update(personId, described) : crate.add(described);
  if (role !== null) crate.append(crate.root.id, { [role]: { '@id': person.id } });
  return person;
}
