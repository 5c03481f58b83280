import { type ListPage, type ListQuery, type ObjectRef, type ObjectStore, StoreError } from '@baler/store';
import { type Connection, Connections, type S3StoreOptions } from './connections.ts';
import { deleteObjects } from './delete.ts';
import { failureOf, isImpossibleKey } from './failure.ts';
import { headObject } from './head.ts';
import { listObjects, listVersions } from './list.ts';
import { readCursor } from './list-cursor.ts';
import { objectInfo } from './object-info.ts';
import { objectReader } from './read.ts';
import { storedChecksums } from './stored-checksums.ts';
import { isDenied, VersioningCache } from './versioning.ts';
import { writeObject } from './write.ts';

export type { S3StoreOptions };

export type S3Store = ObjectStore & {
  /** Closes every connection, including those in use. */
  close(): void;
};

/** S3, or any store that speaks its protocol. No request is made before the first call. */
export function createS3Store(options: S3StoreOptions = {}): S3Store {
  const connections = new Connections(options);
  const versioning = new VersioningCache();
  const readObject = objectReader(connections);

  /** Emulators ignore or refuse a version id in an unversioned bucket, so S3's answer is given here. */
  async function addressable(object: ObjectRef, verb: string): Promise<ObjectRef | undefined> {
    if (object.versionId === undefined) return object;
    const { bucket, key } = object;
    return connections.use({ verb, bucket, key }, async (connection) => {
      if (connection.endpoint === undefined || (await versioning.of(connection)) !== 'never') return object;
      return object.versionId === 'null' ? { bucket, key } : undefined;
    });
  }

  async function inspect<T>(
    object: ObjectRef,
    request: (connection: Connection, object: ObjectRef) => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const target = await addressable(object, 'look up');
    const attempt = { verb: 'look up', bucket: object.bucket, key: object.key };
    return target && connections.use(attempt, (connection) => request(connection, target));
  }

  return {
    versioning: (bucket) =>
      connections.use({ verb: 'check the versioning of', bucket }, async (connection) => {
        const finding = await versioning.of(connection);
        // "suspended" is the answer that promises least: ask for version ids, and expect some to be "null".
        return finding === 'hidden' ? 'suspended' : finding;
      }),
    list: (query) => listPage(connections, versioning, query).catch(emptyIfImpossible),
    head: (object) =>
      inspect(object, async (connection, target) => {
        const answer = await headObject(connection, target);
        return answer && objectInfo(answer);
      }),
    read: async (object, readOptions) => {
      const target = await addressable(object, 'read');
      return target && readObject(target, readOptions);
    },
    storedChecksums: (object) => inspect(object, storedChecksums),
    write: (object, body, writeOptions = {}) => writeObject(connections, object, body, writeOptions),
    delete: (bucket, keys) => deleteObjects(connections, bucket, keys),
    close: () => connections.close(),
  };
}

function emptyIfImpossible(error: unknown): ListPage {
  if (error instanceof StoreError && isImpossibleKey(failureOf(error.cause)))
    return { objects: [], folders: [], cursor: undefined };
  throw error;
}

async function listPage(
  connections: Connections,
  versioning: VersioningCache,
  query: ListQuery,
): Promise<ListPage> {
  const from = query.cursor === undefined ? undefined : readCursor(query.cursor);
  const attempt = { verb: 'list', bucket: query.bucket, key: query.prefix, signal: query.signal };
  return connections.use(attempt, async (connection) => {
    if (from?.kind === 'versions') return listVersions(connection, query, from);
    if (from || !query.withVersions) return listObjects(connection, query, from);
    try {
      return await listVersions(connection, query);
    } catch (error) {
      // Where versions are known to exist, a listing without them would throw away pins unasked.
      if (!isDenied(error) || (await versioning.of(connection)) !== 'hidden') throw error;
      return listObjects(connection, query);
    }
  });
}
