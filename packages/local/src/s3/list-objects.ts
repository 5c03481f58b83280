import { formEncoded } from '@baler/service';
import type { Content, Version } from '../disk/rows.ts';
import type { Table } from '../disk/table.ts';
import { type Reply, type XmlFields, xmlReply } from '../http/reply.ts';
import { checksumType } from './checksums.ts';
import { invalidArgument, type S3Request, wholeNumber } from './request.ts';
import { checkVersionId, findVersion, historyPrefix, isoTime, NULL_VERSION, quotedEtag } from './versions.ts';

const MAX_PAGE_SIZE = 1000;
export const OWNER = { ID: 'baler-local', DisplayName: 'baler-local' };

/** Put after a key, this sorts behind all of its rows, and before the rows of any later key. */
const PAST_KEY = '\x01';
/** Put after a folder, this sorts behind every key that the folder can hold. */
const PAST_FOLDER = '\u{10ffff}'.repeat(257);

/** A row of a table whose keys are `bucket/key`, a NUL and an id. */
interface Listed<Row> {
  readonly key: string;
  readonly id: string;
  readonly row: Row;
}

interface Walk<Row> {
  readonly table: Table<Row>;
  /** The listing starts behind this key or folder. With `afterId`, it starts behind that row of the key. */
  readonly after: string;
  readonly afterId?: string | undefined;
  readonly limit: number;
  /** If given, a key counts only for its first row, and only if that passes. */
  readonly isListedKey?: (row: Row) => boolean;
}

interface Page<Row> {
  readonly rows: readonly Listed<Row>[];
  /** What every kind of listing says. */
  readonly fields: XmlFields;
  readonly count: number;
  /** Where the page ends, unless it is the last. */
  readonly next: { readonly key: string; readonly row?: Row; readonly id?: string } | undefined;
}

export function pageSize(asked: string | undefined): number {
  return Math.min(wholeNumber(asked, 'The size of a page') ?? MAX_PAGE_SIZE, MAX_PAGE_SIZE);
}

export function encodedAsAsked({ query }: S3Request, key: string | undefined): string | undefined {
  const encoding = query.get('encoding-type');
  if (encoding !== undefined && encoding !== 'url') throw invalidArgument('The only encoding type is "url".');
  return encoding && key ? formEncoded(key) : key;
}

export function walk<Row>(
  request: S3Request,
  { table, after, afterId, limit, isListedKey }: Walk<Row>,
): Page<Row> {
  const { query } = request;
  const [prefix, delimiter] = [query.get('prefix') ?? '', query.get('delimiter') || undefined];
  const root = `${request.bucket}/`;
  const rows: Listed<Row>[] = [];
  const folders: string[] = [];
  let from = afterId === undefined ? after + PAST_KEY : `${after}\0${afterId}\0`;
  let last: Page<Row>['next'];
  let next: Page<Row>['next'];
  for (
    let found = table.first(root + prefix, root + from);
    found;
    found = table.first(root + prefix, root + from)
  ) {
    const [rowKey, row] = found;
    const [key = '', id = ''] = rowKey.slice(root.length).split('\0');
    from = isListedKey ? key + PAST_KEY : `${key}\0${id}\0`;
    if (isListedKey?.(row) === false || !key.startsWith(prefix)) continue;
    const folderEnd = delimiter ? key.indexOf(delimiter, prefix.length) : -1;
    const folder = delimiter && folderEnd >= 0 ? key.slice(0, folderEnd + delimiter.length) : undefined;
    if (folder) from = folder + PAST_FOLDER;
    if (folder === after) continue;
    if (rows.length + folders.length === limit) {
      next = last;
      break;
    }
    if (folder) folders.push(folder);
    else rows.push({ key, id, row });
    last = folder ? { key: folder } : rows.at(-1);
  }
  const fields = {
    Prefix: encodedAsAsked(request, prefix),
    Delimiter: encodedAsAsked(request, delimiter),
    EncodingType: query.get('encoding-type'),
    IsTruncated: next !== undefined,
    CommonPrefixes: folders.map((folder) => ({ Prefix: encodedAsAsked(request, folder) })),
  };
  return { rows, fields, count: rows.length + folders.length, next };
}

/** Both versions of the operation, which differ in how they say where a page starts. */
export function listObjects(request: S3Request): Reply {
  const { query } = request;
  const isV2 = query.get('list-type') === '2';
  const token = query.get('continuation-token');
  const resumed = token === undefined ? undefined : Buffer.from(token, 'base64url').toString();
  if (resumed?.startsWith('/') === false)
    throw invalidArgument('The continuation token is not one of this store.');
  const after = resumed?.slice(1) ?? query.get(isV2 ? 'start-after' : 'marker') ?? '';
  const limit = pageSize(query.get('max-keys'));
  const isListedKey = ({ content }: Version): boolean => content !== undefined;
  const { rows, fields, count, next } = walk(request, {
    table: request.db.versions,
    after,
    limit,
    isListedKey,
  });
  const position = isV2
    ? {
        KeyCount: count,
        StartAfter: encodedAsAsked(request, query.get('start-after')),
        ContinuationToken: token,
        NextContinuationToken: next && Buffer.from(`/${next.key}`).toString('base64url'),
      }
    : { Marker: encodedAsAsked(request, after), NextMarker: encodedAsAsked(request, next?.key) };
  const Owner = !isV2 || query.get('fetch-owner') === 'true' ? OWNER : undefined;
  const Contents = rows.map((listed) => ({ ...describe(request, listed), Owner }));
  return xmlReply('ListBucketResult', {
    Name: request.bucket,
    MaxKeys: limit,
    ...position,
    ...fields,
    Contents,
  });
}

export function listVersions(request: S3Request): Reply {
  const { query } = request;
  const [after, versionMarker] = [query.get('key-marker') ?? '', query.get('version-id-marker') || undefined];
  const limit = pageSize(query.get('max-keys'));
  const afterId = versionMarker && rankOfMarker({ ...request, key: after }, versionMarker);
  const { rows, fields, next } = walk(request, { table: request.db.versions, after, afterId, limit });
  const versionOf = (listed: Listed<Version>): XmlFields => {
    const IsLatest = findVersion({ ...request, key: listed.key })?.id === listed.row.id;
    return { ...describe(request, listed), VersionId: listed.row.id, IsLatest, Owner: OWNER };
  };
  return xmlReply('ListVersionsResult', {
    Name: request.bucket,
    MaxKeys: limit,
    KeyMarker: encodedAsAsked(request, after),
    VersionIdMarker: versionMarker ?? '',
    NextKeyMarker: encodedAsAsked(request, next?.key),
    NextVersionIdMarker: next?.row?.id,
    ...fields,
    Version: rows.filter(({ row }) => row.content).map(versionOf),
    DeleteMarker: rows.filter(({ row }) => !row.content).map(versionOf),
  });
}

/** A "null" version that has been deleted leaves no place to go on from, so its key is listed from the start. */
function rankOfMarker(object: S3Request, versionId: string): string {
  if (object.key === '') throw invalidArgument('A version id marker needs a key marker.');
  checkVersionId(versionId);
  if (versionId !== NULL_VERSION) return versionId;
  return findVersion(object, versionId)?.rowKey.slice(historyPrefix(object).length) ?? '';
}

function describe(request: S3Request, { key, row: { modifiedMs, content } }: Listed<Version>): XmlFields {
  return {
    Key: encodedAsAsked(request, key),
    LastModified: isoTime(modifiedMs),
    ...(content && contentFields(content)),
  };
}

function contentFields(content: Content): XmlFields {
  const { size, checksum } = content;
  const algorithm = checksum && {
    ChecksumAlgorithm: checksum.algorithm,
    ChecksumType: checksumType(checksum),
  };
  return { ETag: quotedEtag(content), ...algorithm, Size: size, StorageClass: 'STANDARD' };
}
