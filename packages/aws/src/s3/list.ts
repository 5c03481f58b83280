import {
  type CommonPrefix,
  ListObjectsV2Command,
  type ListObjectsV2CommandInput,
  ListObjectVersionsCommand,
} from '@aws-sdk/client-s3';
import type { ListedObject, ListPage, ListQuery } from '@baler/store';
import type { Connection } from './connections.ts';
import { type Cursor, writeCursor } from './list-cursor.ts';
import { bareEtag, needsRestore, required } from './object-info.ts';
import { type Entry, takingEntries } from './plain-entries.ts';

type Decode = (text: string) => string;

const BEFORE_PARSING = { step: 'deserialize', priority: 'low' } as const;
const NO_PROGRESS = 'The store says that the listing goes on, but not where';

export async function listObjects(
  connection: Connection,
  query: ListQuery,
  from?: Extract<Cursor, { kind: 'objects' }>,
): Promise<ListPage> {
  const start = from ? { ContinuationToken: from.token } : { StartAfter: query.startAfter || undefined };
  const command = new ListObjectsV2Command({ ...listInput(connection, query), ...start });
  let entries: Entry[] | undefined;
  command.middlewareStack.add(
    takingEntries('Contents', (taken) => {
      entries = taken;
    }),
    BEFORE_PARSING,
  );
  const answer = await connection.client.send(command, { abortSignal: query.signal });
  const decode = decoderFor(answer.EncodingType);
  const objects = (entries ?? answer.Contents ?? []).map((object) => listed(object, decode));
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
  let entries: Entry[] | undefined;
  command.middlewareStack.add(
    takingEntries('Version', (taken) => {
      entries = taken;
    }),
    BEFORE_PARSING,
  );
  const answer = await connection.client.send(command, { abortSignal: query.signal });
  const decode = decoderFor(answer.EncodingType);
  const objects = (entries ?? answer.Versions ?? [])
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

function listed(object: Entry, decode: Decode): ListedObject {
  const { RestoreStatus: restore } = object;
  const restored = restore?.RestoreExpiryDate !== undefined && !restore.IsRestoreInProgress;
  return {
    key: decode(required(object.Key, 'Key')),
    versionId: object.VersionId || 'null',
    etag: bareEtag(object.ETag),
    size: required(object.Size, 'Size'),
    modifiedMs: required(object.LastModified, 'LastModified').getTime(),
    checksumAlgorithms: object.ChecksumAlgorithm ?? [],
    archived: needsRestore(object.StorageClass) && !restored,
  };
}
