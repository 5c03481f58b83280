import { FormatError, quoted } from './format-error.ts';
import { packageNameProblem } from './package-name.ts';
import { decodeForm, encodeKey } from './percent-encoding.ts';

export interface PackageRef {
  /** A bucket name. */
  readonly registry: string;
  readonly name: string;
  /** The whole hash, or its first 6 or more characters. */
  readonly topHash?: string | undefined;
  /** `latest`, Unix seconds, or a tag's name. A top hash takes precedence. */
  readonly tag?: string | undefined;
  readonly path?: string | undefined;
  readonly catalog?: string | undefined;
  /** The URI's other parameters, such as those that nf-quilt adds for itself. */
  readonly ignored?: readonly string[] | undefined;
}

const PARAMETERS = ['package', 'path', 'catalog'];

const TAG_NAME = /^[\p{L}\p{N}][\p{L}\p{N}._-]{0,127}$/u;

/** Whether Quilt itself keeps a pointer of this name. */
export function isPointerName(tag: string): boolean {
  return /^(?:latest|\d+)$/.test(tag);
}

/** Why a person cannot give a revision this tag, worded to follow it in a sentence. */
export function tagNameProblem(tag: string): string | undefined {
  if (isPointerName(tag)) return 'is how Quilt names its own pointers';
  return TAG_NAME.test(tag)
    ? undefined
    : 'is not up to 128 letters, numbers, ".", "_" and "-" that start with a letter or a number';
}

export function formatPackageUri({ registry, name, topHash, tag, path, catalog }: PackageRef): string {
  let uri = `quilt+s3://${registry}#package=${encodeKey(name)}`;
  if (topHash) uri += `@${topHash}`;
  else if (tag) uri += `:${encodeKey(tag)}`;
  if (path) uri += `&path=${encodeKey(path)}`;
  if (catalog) uri += `&catalog=${encodeKey(catalog)}`;
  return uri;
}

export function parsePackageUri(uri: string): PackageRef {
  const [, registry, fragment = ''] = /^quilt\+s3:\/\/([\w.-]+)\/?#(.*)$/is.exec(uri.trim()) ?? [];
  if (registry === undefined) throw badUri(uri, 'it does not start with quilt+s3://, a bucket and "#"');
  const fields = new Map<string, string>();
  const ignored: string[] = [];
  for (const [parameter, value] of decodeForm(fragment)) {
    if (fields.has(parameter)) throw badUri(uri, `${quoted(parameter)} is given twice`);
    if (PARAMETERS.includes(parameter)) fields.set(parameter, value);
    else ignored.push(parameter);
  }
  const path = fields.get('path');
  const catalog = fields.get('catalog');
  const revision = parseRevision(uri, fields.get('package') ?? '');
  return {
    registry,
    ...revision,
    ...(path ? { path } : {}),
    ...(catalog ? { catalog } : {}),
    ...(ignored.length > 0 ? { ignored } : {}),
  };
}

function parseRevision(uri: string, text: string): Pick<PackageRef, 'name' | 'topHash' | 'tag'> {
  const [, name = '', mark, revision = ''] = /^([^@:]*)(?:([@:])(.*))?$/s.exec(text) ?? [];
  const problem = packageNameProblem(name);
  if (problem !== undefined) throw badUri(uri, `the package name ${quoted(name)} ${problem}`);
  if (mark === undefined) return { name };
  if (mark === '@') {
    if (/^[0-9a-f]{6,64}$/i.test(revision)) return { name, topHash: revision.toLowerCase() };
    throw badUri(uri, `the hash ${quoted(revision)} is not 6 to 64 hex digits`);
  }
  if (isPointerName(revision) || TAG_NAME.test(revision)) return { name, tag: revision };
  throw badUri(uri, `${quoted(revision)} is not "latest", a time in Unix seconds or a tag's name`);
}

function badUri(uri: string, reason: string): FormatError {
  const form = 'quilt+s3://BUCKET#package=TEAM/NAME[@HASH|:TAG][&path=KEY][&catalog=HOST]';
  return new FormatError('syntax', `${quoted(uri)} is not a package URI: ${reason}. Write ${form}.`);
}
