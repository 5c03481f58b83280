import {
  type CallOptions,
  type ListPage,
  type ListQuery,
  type ObjectRef,
  type ObjectStore,
  StoreError,
} from '@baler/store';
import { Transport } from '../network/transport.ts';
import { type Connection, Connections, MAX_SDK_ATTEMPTS, type S3StoreOptions } from './connections.ts';
import { deleteObjects } from './delete.ts';
import { failureOf, isImpossibleKey } from './failure.ts';
import { serverTimeMs } from './greet.ts';
import { headObject, objectInfo } from './head.ts';
import { listObjects, listVersions, readCursor } from './list.ts';
import { readObject } from './read.ts';
import { storedChecksums } from './stored-checksums.ts';
import { isDenied, VersioningCache } from './versioning.ts';
import { writeObject } from './write.ts';

export type { S3StoreOptions };

export type S3Store = ObjectStore & {
  /** Closes every connection, including those in use. */
  close(): void;
};

/**
 * S3, or any store that speaks its protocol. No request is made before the first call.
 * Each is tried once, and `retryingStore` adds the retries.
 */
export function createS3Store(options: S3StoreOptions = {}): S3Store {
  const transport = new Transport(options.timeouts);
  const connections = new Connections(options, 1, transport);
  // No caller can send a stream again, so the SDK retries each part while it still holds it.
  const forStreams = new Connections(options, MAX_SDK_ATTEMPTS, transport);
  const versioning = new VersioningCache();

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
    { signal }: CallOptions = {},
    request: (connection: Connection, object: ObjectRef, options: CallOptions) => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const target = await addressable(object, 'look up');
    const operation = { verb: 'look up', bucket: object.bucket, key: object.key, signal };
    return target && connections.use(operation, (connection) => request(connection, target, { signal }));
  }

  return {
    nowMs: (bucket, { signal } = {}) =>
      connections.use({ verb: 'reach', bucket, signal }, ({ client, greeting }) =>
        serverTimeMs(client, bucket, greeting),
      ),
    versioning: (bucket) =>
      connections.use({ verb: 'check the versioning of', bucket }, async (connection) => {
        const finding = await versioning.of(connection);
        // "suspended" is the answer that promises least: ask for version ids, and expect some to be "null".
        return finding === 'hidden' ? 'suspended' : finding;
      }),
    list: (query) => listPage(connections, versioning, query).catch(emptyIfImpossible),
    head: (object, callOptions) =>
      inspect(object, callOptions, headObject).then((answer) => answer && objectInfo(answer)),
    read: async (object, readOptions) => {
      const target = await addressable(object, 'read');
      return target && readObject(connections, target, readOptions);
    },
    storedChecksums: (object, callOptions) => inspect(object, callOptions, storedChecksums),
    write: (object, body, writeOptions = {}) =>
      writeObject(body instanceof Uint8Array ? connections : forStreams, object, body, writeOptions),
    delete: (bucket, keys) => deleteObjects(connections, bucket, keys),
    close: () => transport.destroy(),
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
  const operation = { verb: 'list', bucket: query.bucket, key: query.prefix, signal: query.signal };
  return connections.use(operation, async (connection) => {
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
