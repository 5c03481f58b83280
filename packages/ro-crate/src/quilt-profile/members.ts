import { type JsonObject, logicalKeyProblem, quoted } from '@baler/manifest';
import type { Crate } from '../crate.ts';
import { CrateError } from '../crate-error.ts';
import { Entity } from '../entity.ts';
import { decoded, isAbsoluteId } from '../ids.ts';
import { isWebId, linked } from './terms.ts';

/** The logical key already names the file. */
const NOT_METADATA = ['@id', '@type', 'name'];

/** Where an id leads in S3. */
export interface CrateMember {
  readonly id: string;
  /** What `path` starts from. Undefined stands for the folder that holds the crate. */
  readonly base: { readonly bucket: string; readonly prefix: string } | undefined;
  /** The logical key. With a final "/", it stands for all beneath it. */
  readonly path: string;
  readonly versionId?: string | undefined;
}

/** What a crate in Quilt's profile asks to have packaged. Throws a `CrateError` if it cannot be, as it is written. */
export function crateMembers(crate: Crate): CrateMember[] {
  const [conflicting] = crate.forgiven.conflictingIds ?? [];
  if (conflicting !== undefined)
    throw new CrateError('invalid', `Two different entities have the id ${quoted(conflicting)}. Keep one.`);
  const ids = crate.root.references('hasPart');
  if (ids.length < Math.max(1, crate.root.values('hasPart').length))
    throw new CrateError('invalid', 'The root must list its files under "hasPart", each as {"@id": "path"}.');
  const base = baseOf(crate);
  const parts = linked(crate, [crate.root], 'hasPart');
  const folders = new Set(parts.filter((part) => part.is('Dataset')).map(({ id }) => id));
  const isFolder = (id: string): boolean =>
    folders.has(id) || ((crate.get(id) ?? crate.get(`${id}/`))?.is('Dataset') ?? false);
  return ids.filter((id) => !isWebId(id)).map((id) => memberAt(id, base, isFolder(id)));
}

/** What the crate says of each file, also of those that it lists only through their folder. */
export function* describedFiles(crate: Crate): Generator<readonly [CrateMember, JsonObject]> {
  const base = baseOf(crate);
  const all = new Set(
    [...crate.entities(), ...linked(crate, [crate.root], 'hasPart')].map(({ json }) => json),
  );
  for (const json of all) {
    const entity = new Entity(json);
    const properties = new Map([...json].filter(([name]) => !NOT_METADATA.includes(name)));
    if (!entity.is('File') || properties.size === 0 || isWebId(entity.id)) continue;
    try {
      yield [memberAt(entity.id, base, false), properties];
    } catch (error) {
      // Had it been a member, `crateMembers` would have refused the crate.
      if (!(error instanceof CrateError)) throw error;
    }
  }
}

function baseOf({ root: { id } }: Crate): CrateMember['base'] {
  if (!/^s3:\/\/.*\/$/is.test(id)) return undefined;
  const { bucket, path } = splitUri(id, id);
  return { bucket, prefix: path === '' ? '' : checkedPath(id, path) };
}

function memberAt(id: string, base: CrateMember['base'], isFolder: boolean): CrateMember {
  const pathOf = (text: string): string => checkedPath(id, isFolder ? text.replace(/\/?$/, '/') : text);
  if (!isAbsoluteId(id)) return { id, base, path: pathOf(id) };
  const [, uri = id, version] = /^(.*[^/])\?versionId=([^&#]+)$/s.exec(isFolder ? '' : id) ?? [];
  const { bucket, path } = splitUri(id, uri);
  const key = pathOf(path);
  const prefix = key.slice(0, key.lastIndexOf('/', key.length - 2) + 1);
  return {
    id,
    base: { bucket, prefix },
    path: key.slice(prefix.length),
    versionId: version && decoded(version),
  };
}

function splitUri(id: string, uri: string): { bucket: string; path: string } {
  const [, bucket, path = ''] = /^s3:\/\/([\w.-]+)\/(.*)$/is.exec(uri) ?? [];
  if (bucket === undefined) throw unusable(id, 'is neither a relative path nor a URI in S3 or on the web');
  return { bucket, path };
}

function checkedPath(id: string, text: string): string {
  if (/[?#]/.test(text)) throw unusable(id, 'holds a "?" or "#", which a path spells %3F or %23');
  const path = decoded(text);
  const problem = logicalKeyProblem(path.replace(/\/$/, ''));
  if (problem !== undefined) throw unusable(id, problem);
  return path;
}

function unusable(id: string, problem: string): CrateError {
  return new CrateError(
    'invalid',
    `The id ${quoted(id)} ${problem}. Write it as in "data/a.csv" or "s3://bucket/data/a.csv".`,
  );
}
