import { type ObjectContent, type ObjectStore, StoreError } from '@baler/store';
import type { Network, Request } from './network.ts';
import type { Process } from './world.ts';

/** The store as one process sees it. An abort stops the waiting, but cannot call a request back. */
export function remoteStore(store: ObjectStore, network: Network, from: Process): ObjectStore {
  async function send<Answer>(
    verb: string,
    { bucket, key = '', signal }: { bucket: string; key?: string; signal?: AbortSignal | undefined },
    serve: () => Promise<Answer>,
    extras?: Pick<Request<Answer>, 'conflict' | 'cut'>,
  ): Promise<Answer> {
    signal?.throwIfAborted();
    const label = `${verb} ${bucket}/${key}`;
    const error: Request<Answer>['error'] = (kind) => new StoreError(kind, bucket, `${label}: ${kind}.`);
    const isWrite = verb === 'write' || verb === 'delete';
    const answer = await network.send(from, { label, isWrite, serve, error, ...extras });
    signal?.throwIfAborted();
    return answer;
  }

  return {
    nowMs: (bucket) => send('time', { bucket }, () => store.nowMs(bucket)),
    versioning: (bucket) => send('versioning', { bucket }, () => store.versioning(bucket)),
    list: ({ signal, ...query }) =>
      send('list', { bucket: query.bucket, key: query.prefix, signal }, () => store.list(query)),
    head: (object) => send('head', object, () => store.head(object)),
    storedChecksums: (object) => send('checksums', object, () => store.storedChecksums(object)),
    delete: (bucket, keys) => send('delete', { bucket, key: keys.join() }, () => store.delete(bucket, keys)),
    read: (object, { signal, ...options } = {}) =>
      send('read', { ...object, signal }, () => store.read(object, options), {
        cut: (content) => content && { ...content, body: cutShort(object.bucket, content) },
      }),
    async write(object, body, { signal, ...options } = {}) {
      const bytes = body instanceof Uint8Array ? body : await collect(body);
      const conflict = options.condition && ({ kind: 'conflict' } as const);
      return send('write', { ...object, signal }, () => store.write(object, bytes, options), { conflict });
    },
  };
}

async function collect(body: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const piece of body) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

async function* cutShort(bucket: string, { body }: ObjectContent): AsyncGenerator<Uint8Array> {
  const bytes = await collect(body);
  if (bytes.length > 1) yield bytes.subarray(0, bytes.length >> 1);
  throw new StoreError('unavailable', bucket, 'The connection broke.');
}
