import { type ListedObject, type ListPage, type ListQuery, readUpTo } from '@baler/store';
import * as z from 'zod';
import type { Connection } from './connections.ts';
import { required } from './failure.ts';
import { bareEtag, needsRestore } from './head.ts';
import { type PlainRequest, signedRequest } from './signed-request.ts';
import { childrenOf, parseXml, textIn, type XmlElement } from './xml.ts';

const cursorSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('objects'), token: z.string() }),
  z.object({
    kind: z.literal('versions'),
    keyMarker: z.string(),
    versionMarker: z.string().optional(),
    /** The last key that was handed out. */
    lastKey: z.string().optional(),
  }),
]);

type Cursor = z.infer<typeof cursorSchema>;

const FORMAT_TAG = '1.';

function writeCursor(cursor: Cursor): string {
  return FORMAT_TAG + Buffer.from(JSON.stringify(cursor)).toString('base64url');
}

export function readCursor(text: string): Cursor {
  try {
    if (!text.startsWith(FORMAT_TAG)) throw new Error('Its format version is unknown.');
    return cursorSchema.parse(JSON.parse(Buffer.from(text.slice(FORMAT_TAG.length), 'base64url').toString()));
  } catch (cause) {
    throw new Error(`${JSON.stringify(text)} is not a listing's cursor. List from the start.`, { cause });
  }
}

const NO_PROGRESS = 'The store says that the listing goes on, but not where';
/** A thousand of the longest keys, with every byte escaped, make a quarter of this. */
const MAX_PAGE_BYTES = 16 * 1024 ** 2;

/** What both kinds of listing answer. */
interface ParsedPage {
  readonly root: XmlElement;
  readonly folders: string[];
  readonly isLast: boolean;
  decode(text: string): string;
}

export async function listObjects(
  connection: Connection,
  query: ListQuery,
  from?: Extract<Cursor, { kind: 'objects' }>,
): Promise<ListPage> {
  const start = from
    ? { 'continuation-token': from.token }
    : { 'start-after': query.startAfter || undefined };
  const { root, folders, isLast, decode } = await askForPage(connection, query, {
    'list-type': '2',
    ...start,
  });
  const objects = childrenOf(root, 'Contents').map((object) => listed(object, decode));
  if (isLast) return { objects, folders, cursor: undefined };
  const token = textIn(root, 'NextContinuationToken');
  if (!token || token === from?.token) throw new Error(NO_PROGRESS);
  return { objects, folders, cursor: writeCursor({ kind: 'objects', token }) };
}

export async function listVersions(
  connection: Connection,
  query: ListQuery,
  from?: Extract<Cursor, { kind: 'versions' }>,
): Promise<ListPage> {
  const { root, folders, isLast, decode } = await askForPage(connection, query, {
    versions: '',
    'key-marker': from?.keyMarker ?? (query.startAfter || undefined),
    'version-id-marker': from?.versionMarker,
  });
  const objects = childrenOf(root, 'Version')
    .filter((version) => textIn(version, 'IsLatest') === 'true')
    .map((version) => listed(version, decode))
    // If a key's newest version is removed between two pages, its next version is also marked latest.
    .filter(({ key }) => key !== from?.lastKey);
  if (isLast) return { objects, folders, cursor: undefined };
  const keyMarker = decode(textIn(root, 'NextKeyMarker') ?? '');
  const versionMarker = textIn(root, 'NextVersionIdMarker') || undefined;
  const stuck = keyMarker === from?.keyMarker && versionMarker === from.versionMarker;
  if (keyMarker === '' || stuck) throw new Error(NO_PROGRESS);
  const lastKey = objects.at(-1)?.key ?? from?.lastKey;
  return { objects, folders, cursor: writeCursor({ kind: 'versions', keyMarker, versionMarker, lastKey }) };
}

async function askForPage(
  connection: Connection,
  { prefix, shallow, maxKeys, signal }: ListQuery,
  start: PlainRequest['query'],
): Promise<ParsedPage> {
  const response = await signedRequest(connection, {
    query: {
      ...start,
      prefix,
      delimiter: shallow ? '/' : undefined,
      'max-keys': maxKeys?.toString(),
      // Keys may hold characters that XML cannot carry.
      'encoding-type': 'url',
    },
    headers: { 'x-amz-optional-object-attributes': 'RestoreStatus' },
    signal,
  });
  const root = parseXml(`${await readUpTo(response, MAX_PAGE_BYTES)}`);
  if (!root) throw new Error(`The page is not a whole XML document of at most ${MAX_PAGE_BYTES} bytes`);
  // A store that does not echo the encoding has not applied it.
  const isEncoded = textIn(root, 'EncodingType') === 'url';
  const decode = (text: string): string => (isEncoded ? decodeURIComponent(text.replaceAll('+', ' ')) : text);
  const folders = childrenOf(root, 'CommonPrefixes').map((folder) => decode(stated(folder, 'Prefix')));
  return { root, folders, isLast: stated(root, 'IsTruncated') === 'false', decode };
}

function stated(parent: XmlElement, name: string): string {
  return required(textIn(parent, name), name);
}

function listed(object: XmlElement, decode: ParsedPage['decode']): ListedObject {
  const size = Number(stated(object, 'Size') || Number.NaN);
  const modifiedMs = Date.parse(stated(object, 'LastModified'));
  if (Number.isNaN(size + modifiedMs)) throw new Error("The store's answer has a malformed size or date");
  const isRestored = childrenOf(object, 'RestoreStatus').some(
    (status) => textIn(status, 'RestoreExpiryDate') && textIn(status, 'IsRestoreInProgress') !== 'true',
  );
  const storageClass = textIn(object, 'StorageClass');
  return {
    key: decode(stated(object, 'Key')),
    versionId: textIn(object, 'VersionId') || 'null',
    etag: bareEtag(textIn(object, 'ETag')),
    size,
    modifiedMs,
    checksumAlgorithms: childrenOf(object, 'ChecksumAlgorithm').map(({ text }) => text),
    storageClass,
    archived: needsRestore(storageClass) && !isRestored,
  };
}
