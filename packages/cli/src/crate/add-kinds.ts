import { addMatching, type Checkout, type Edit } from '@baler/exchange';
import type { JsonObject } from '@baler/manifest';
import {
  addDataset,
  addEntity,
  addFile,
  addPerson,
  addTestDefinition,
  addTestInstance,
  addTestSuite,
  addWorkflow,
  type Crate,
  contextualId,
  type Entity,
  idToPaths,
} from '@baler/ro-crate';
import { keyFilter, quote } from '@baler/store';
import { UsageError } from '../command.ts';
import { checkLinks, isRootId } from './assignments.ts';
import type { AddFlags, KindFlags } from './flags.ts';

interface Kind {
  readonly takes: readonly (keyof KindFlags)[];
  add(crate: Crate, what: string, flags: KindFlags, properties: JsonObject): Entity;
}

const KINDS: Readonly<Record<string, Kind>> = {
  file: { takes: [], add: (crate, path, _flags, properties) => addFile(crate, path, properties) },
  dataset: {
    takes: ['recursive'],
    add: (crate, path, _flags, properties) => addDataset(crate, path, properties),
  },
  workflow: {
    takes: ['language', 'languageVersion', 'main'],
    add: (crate, path, flags, properties) => addWorkflow(crate, path, { ...flags, properties }),
  },
  person: {
    takes: ['id', 'role'],
    add: (crate, name, { id, role }, properties) =>
      addPerson(crate, { name, id, role: role === '' ? null : role, properties }),
  },
  'test-suite': {
    takes: ['id'],
    add: (crate, name, { id = name }, properties) =>
      crate.update(addTestSuite(crate, { id, name }).id, properties),
  },
  'test-instance': {
    takes: ['id', 'suite', 'service', 'resource'],
    add(crate, url, flags, properties): Entity {
      const instance = {
        id: flags.id,
        url,
        service: needed(flags, 'service'),
        resource: needed(flags, 'resource'),
      };
      return crate.update(addTestInstance(crate, needed(flags, 'suite'), instance).id, properties);
    },
  },
  'test-definition': {
    takes: ['suite', 'engine', 'engineVersion'],
    add(crate, path, flags, properties): Entity {
      const definition = { path, engine: flags.engine, engineVersion: needed(flags, 'engineVersion') };
      return crate.update(addTestDefinition(crate, needed(flags, 'suite'), definition).id, properties);
    },
  },
};

/** A kind that starts with a capital, or has a prefix, is the type of any other entity. */
function kindOf(name: string): Kind {
  const known = name === 'File' || name === 'Dataset' ? name.toLowerCase() : name;
  const kind = Object.hasOwn(KINDS, known) ? KINDS[known] : undefined;
  if (kind) return kind;
  if (!/^\p{Lu}|:/u.test(name)) {
    const kinds = Object.keys(KINDS).join(', ');
    throw new UsageError(
      `${quote(name)} is not a kind. Give one of ${kinds}, or a type such as Organization.`,
    );
  }
  return {
    takes: [],
    add: (crate, id, _flags, properties) =>
      addEntity(crate, new Map([['@id', contextualId(id)], ['@type', name], ...properties])),
  };
}

function spelled(flag: string): string {
  return `--${flag.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

function needed(flags: KindFlags, flag: Exclude<keyof KindFlags, 'main' | 'recursive'>): string {
  const value = flags[flag];
  if (value === undefined) throw new UsageError(`This kind of entity needs ${spelled(flag)}.`);
  return value;
}

/** `checksFiles` refuses a path that the location does not hold, which is nearly always a slip. */
export function addition(
  name: string,
  what: string,
  flags: AddFlags,
  properties: JsonObject,
  checksFiles: boolean,
): Edit {
  const kind = kindOf(name);
  const stray = Object.values(KINDS)
    .flatMap(({ takes }) => takes)
    .find((flag) => flags[flag] !== undefined && !kind.takes.includes(flag));
  if (stray) throw new UsageError(`${spelled(stray)} does not apply to ${quote(name)}. Leave it out.`);
  return async (crate, checkout) => {
    checkLinks(crate, properties);
    if (checksFiles && kind === KINDS.file && (await isGlob(checkout, what))) {
      const ids = await addMatching(crate, checkout, { matches: keyFilter([what], []) }, properties);
      if (ids.length > 0) return ids;
      throw new UsageError(
        `No file beside the crate matches ${quote(what)}. Give the glob from the crate's folder.`,
      );
    }
    if (flags.recursive && isRootId(what)) {
      crate.update(crate.root.id, properties);
      return addMatching(crate, checkout, {});
    }
    const entity = kind.add(crate, what, flags, properties);
    if (checksFiles && entity.isData) await checkPresent(checkout, entity, kind === KINDS.dataset);
    const [folder] = flags.recursive ? idToPaths(entity.id) : [];
    return [
      entity.id,
      ...(folder === undefined ? [] : await addMatching(crate, checkout, { folder: `${folder}/` })),
    ];
  };
}

/** A file that has this very name wins, and a URL is never a glob. */
async function isGlob(checkout: Checkout, text: string): Promise<boolean> {
  return /[*?[{]/.test(text) && !text.includes('://') && (await checkout.read(text, 0)) === undefined;
}

async function checkPresent(checkout: Checkout, entity: Entity, isFolder: boolean): Promise<void> {
  const paths = idToPaths(entity.id);
  for (const wanted of paths) {
    for await (const { path } of checkout.files(isFolder ? `${wanted}/` : wanted)) {
      if (isFolder || path === wanted) return;
      if (path.startsWith(`${wanted}/`))
        throw new UsageError(`${quote(wanted)} is a folder. Add it as a "dataset".`);
    }
  }
  if (paths[0] === undefined) return;
  throw new UsageError(
    `There is no ${isFolder ? 'folder' : 'file'} ${quote(paths[0])} beside the crate. ` +
      "Put it there first, and give its path from the crate's folder.",
  );
}
