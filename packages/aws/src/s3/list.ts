import {
  type _Object,
  type CommonPrefix,
  ListObjectsV2Command,
  type ListObjectsV2CommandInput,
  ListObjectVersionsCommand,
  type ObjectVersion,
} from '@aws-sdk/client-s3';
import type { ListedObject, ListPage, ListQuery } from '@baler/store';
import * as z from 'zod';
import type { Connection } from './connections.ts';
import { required } from './failure.ts';
import { bareEtag, needsRestore } from './head.ts';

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

type Decode = (text: string) => string;

const NO_PROGRESS = 'The store says that the listing goes on, but not where';

export async function listObjects(
  connection: Connection,
  query: ListQuery,
  from?: Extract<Cursor, { kind: 'objects' }>,
): Promise<ListPage> {
  const start = from ? { ContinuationToken: from.token } : { StartAfter: query.startAfter || undefined };
  const command = new ListObjectsV2Command({ ...listInput(connection, query), ...start });
  const answer = await connection.client.send(command, { abortSignal: query.signal });
  const decode = decoderFor(answer.EncodingType);
  const objects = (answer.Contents ?? []).map((object) => listed(object, decode));
  const folders = foldersOf(answer.CommonPrefixes, decode);
  if (!required(answer.IsTruncated, 'IsTruncated')) return { objects, folders, cursor: undefined };
  const token = answer.NextContinuationToken;
  if (!token || token === from?.token) throw new Error(NO_PROGRESS);
  return { objects, folders, cursor: writeCursor({ kind: 'objects', token }) };
}

export async function listVersions(
  connection: Connection,
  query: ListQuery,
  from?: Extract<Cursor, { kind: 'versions' }>,
): Promise<ListPage> {
  const command = new ListObjectVersionsCommand({
    ...listInput(connection, query),
    KeyMarker: from?.keyMarker ?? (query.startAfter || undefined),
    VersionIdMarker: from?.versionMarker,
  });
  const answer = await connection.client.send(command, { abortSignal: query.signal });
  const decode = decoderFor(answer.EncodingType);
  const objects = (answer.Versions ?? [])
    .filter((version) => version.IsLatest)
    .map((version) => listed(version, decode))
    // If a key's newest version is removed between two pages, its next version is also marked latest.
    .filter(({ key }) => key !== from?.lastKey);
  const folders = foldersOf(answer.CommonPrefixes, decode);
  if (!required(answer.IsTruncated, 'IsTruncated')) return { objects, folders, cursor: undefined };
  const keyMarker = decode(answer.NextKeyMarker ?? '');
  const versionMarker = answer.NextVersionIdMarker || undefined;
  const stuck = keyMarker === from?.keyMarker && versionMarker === from.versionMarker;
  if (keyMarker === '' || stuck) throw new Error(NO_PROGRESS);
  const lastKey = objects.at(-1)?.key ?? from?.lastKey;
  return { objects, folders, cursor: writeCursor({ kind: 'versions', keyMarker, versionMarker, lastKey }) };
}

function listInput({ input }: Connection, query: ListQuery): ListObjectsV2CommandInput {
  return {
    ...input,
    Prefix: query.prefix,
    Delimiter: query.shallow ? '/' : undefined,
    MaxKeys: query.maxKeys,
    // Keys may hold characters that XML cannot carry.
    EncodingType: 'url',
    OptionalObjectAttributes: ['RestoreStatus'],
  };
}

/** A store that does not echo the encoding has not applied it. */
function decoderFor(encoding: string | undefined): Decode {
  return encoding === 'url' ? (text) => decodeURIComponent(text.replaceAll('+', ' ')) : (text) => text;
}

function foldersOf(prefixes: readonly CommonPrefix[] | undefined, decode: Decode): string[] {
  return (prefixes ?? []).map(({ Prefix }) => decode(required(Prefix, 'Prefix')));
}

function listed(object: _Object | ObjectVersion, decode: Decode): ListedObject {
  const { RestoreStatus: restore } = object;
  const restored = restore?.RestoreExpiryDate !== undefined && !restore.IsRestoreInProgress;
  return {
    key: decode(required(object.Key, 'Key')),
    versionId: ('VersionId' in object && object.VersionId) || 'null',
    etag: bareEtag(object.ETag),
    size: required(object.Size, 'Size'),
    modifiedMs: required(object.LastModified, 'LastModified').getTime(),
    checksumAlgorithms: object.ChecksumAlgorithm ?? [],
    archived: needsRestore(object.StorageClass) && !restored,
  };
}
