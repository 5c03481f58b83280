import { bucketNameProblem, excerpt, type Folder, type ObjectRef, PackagingError } from '@baler/store';

export const MAX_KEY_BYTES = 1024;
const MAX_VERSION_ID_BYTES = 1024;

/** One reading of a `source_prefix`. */
export interface Source {
  readonly folder: Folder;
  /** What followed the last "/". It is no part of the folder. */
  readonly lastComponent: string;
  readonly versionId: string | undefined;
}

export interface SourceSpellings {
  readonly decoded: Source;
  /** The reading with no percent-decoding, when that names another folder. */
  readonly literal: Source | undefined;
}

type Refuse = (problem: string) => never;

export function parseSourcePrefix(text: string, field = 'source_prefix'): SourceSpellings {
  const refuse: Refuse = refuser(field, text);
  const uri = cleaned(text, refuse);
  if (!/^s3:\/\//i.test(uri)) refuse('It is not an S3 URI. Write it as s3://bucket/folder/.');
  const { bucket, rest } = splitBucket(uri.slice('s3://'.length), refuse);
  const { path, versionId } = splitQuery(rest, refuse);
  const decoded = cutAtLastSlash(bucket, withinKeyLimit(percentDecode(path, refuse), refuse), versionId);
  const literal = cutAtLastSlash(bucket, path, versionId);
  // With "%2F" in the last component, the literal folder is an ancestor that nobody asked for.
  const isAlternative =
    literal.folder.prefix !== decoded.folder.prefix &&
    !/%2f/i.test(literal.lastComponent) &&
    Buffer.byteLength(path) <= MAX_KEY_BYTES;
  return { decoded, literal: isAlternative ? literal : undefined };
}

/** Resolves an RFC 3986 reference. Only its own dot segments apply: the folder's are part of its name. */
export function resolveMetadataUri(text: string, source: Source, field = 'metadata_uri'): ObjectRef {
  const refuse: Refuse = refuser(field, text);
  const { bucket, base, rest } = splitReference(cleaned(text, refuse), source.folder, refuse);
  const { path, versionId } = splitQuery(rest, refuse);
  const isSourceItself = base !== undefined && path === '';
  const key = isSourceItself ? base + source.lastComponent : joinPath(base ?? '', path, refuse);
  if (key === '' || key.endsWith('/')) refuse('It names a folder. Name a file in it.');
  return {
    bucket,
    key: withinKeyLimit(key, refuse),
    versionId: versionId ?? (isSourceItself ? source.versionId : undefined),
  };
}

export function resolveInFolder(field: string, text: string, folder: Folder): ObjectRef {
  return resolveMetadataUri(text, { folder, lastComponent: '', versionId: undefined }, field);
}

/** Whether `resolveInFolder` starts from the folder. */
export function isRelativeUri(text: string): boolean {
  return !/^ *(s3:)?\//i.test(text);
}

/** An absolute URI of one object. `field` names it in a refusal. */
export function parseObjectUri(field: string, text: string): ObjectRef {
  const refuse: Refuse = refuser(field, text);
  const uri = cleaned(text, refuse);
  if (!/^s3:\/\//i.test(uri)) refuse('It is not an S3 URI. Write it as s3://bucket/file.json.');
  const { bucket, rest } = splitBucket(uri.slice('s3://'.length), refuse);
  const { path, versionId } = splitQuery(rest, refuse);
  if (path === '' || path.endsWith('/')) refuse('It names a folder. Name a file.');
  return { bucket, key: withinKeyLimit(percentDecode(path, refuse), refuse), versionId };
}

/**
 * A `source_prefix` for exactly this folder. It escapes no more than it must, since every escape gives
 * the URI a second, literal reading, which costs a listing to rule out.
 */
export function folderUri(folder: Folder): string {
  return `s3://${folder.bucket}/${folder.prefix.replace(/[%\p{Cc}]/gu, encodeURIComponent)}`;
}

function refuser(field: string, text: string): Refuse {
  return (problem) => {
    throw new PackagingError('InvalidRequest', `"${field}" is ${excerpt(text)}. ${problem}`);
  };
}

function cleaned(text: string, refuse: Refuse): string {
  if (!text.isWellFormed()) refuse('It holds half of a surrogate pair. Send valid Unicode.');
  if (/[\t\n\r]/.test(text)) {
    refuse('It holds a tab or a line break. Remove it, or write it as %09, %0A or %0D if the key has one.');
  }
  return text.replace(/^ +/, '');
}

function splitBucket(text: string, refuse: Refuse): { bucket: string; rest: string } {
  const slash = text.indexOf('/');
  const bucket = slash === -1 ? text : text.slice(0, slash);
  const problem = bucketNameProblem(bucket);
  if (problem !== undefined) refuse(problem);
  return { bucket, rest: text.slice(bucket.length + 1) };
}

/** `base` is undefined when the reference starts from a bucket's root. */
function splitReference(
  reference: string,
  folder: Folder,
  refuse: Refuse,
): { bucket: string; base?: string; rest: string } {
  const authority = /^(s3:)?\/\//i.exec(reference);
  if (authority !== null) return splitBucket(reference.slice(authority[0].length), refuse);
  if (/^[a-z][a-z0-9+.-]*:/i.test(reference)) {
    refuse('Only s3:// URIs can be read. For a file whose name holds ":", put "./" in front.');
  }
  if (reference.startsWith('/')) return { bucket: folder.bucket, rest: reference.slice(1) };
  return { bucket: folder.bucket, base: folder.prefix, rest: reference };
}

/** People and EventBridge write keys raw, so "#" anywhere, and "?" before the last "/", belong to the key. */
function splitQuery(text: string, refuse: Refuse): { path: string; versionId: string | undefined } {
  const mark = text.indexOf('?', text.lastIndexOf('/') + 1);
  if (mark === -1) return { path: text, versionId: undefined };
  const id = /^\?versionId=([^&]*)$/.exec(text.slice(mark))?.[1];
  if (id === undefined) refuse('The only query allowed is ?versionId=. Write a "?" in a file name as %3F.');
  const versionId = percentDecode(id.replaceAll('+', ' '), refuse);
  if (Buffer.byteLength(versionId) > MAX_VERSION_ID_BYTES) {
    refuse(`No version id has more than ${MAX_VERSION_ID_BYTES} bytes. Check it.`);
  }
  return { path: text.slice(0, mark), versionId: versionId === '' ? undefined : versionId };
}

function percentDecode(text: string, refuse: Refuse): string {
  return text.replace(/(?:%[0-9a-f]{2}){1,4096}/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return refuse(`${excerpt(escapes)} is not percent-encoded UTF-8. Write a "%" in a key as %25.`);
    }
  });
}

function withinKeyLimit(key: string, refuse: Refuse): string {
  const bytes = Buffer.byteLength(key);
  if (bytes > MAX_KEY_BYTES) {
    refuse(`Its key has ${bytes} bytes, and no S3 key has more than ${MAX_KEY_BYTES}. Check the path.`);
  }
  return key;
}

function cutAtLastSlash(bucket: string, path: string, versionId: string | undefined): Source {
  const end = path.lastIndexOf('/') + 1;
  return { folder: { bucket, prefix: path.slice(0, end) }, lastComponent: path.slice(end), versionId };
}

function joinPath(base: string, path: string, refuse: Refuse): string {
  const joined = base.split('/').slice(0, -1);
  const segments = path.split('/');
  for (const segment of segments) {
    if (segment === '..') joined.pop();
    else if (segment !== '.') joined.push(percentDecode(segment, refuse));
  }
  if (segments.at(-1) === '.' || segments.at(-1) === '..') joined.push('');
  return joined.join('/');
}
