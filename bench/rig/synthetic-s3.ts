import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { PREFIX, token } from './generated.ts';

export const SYNTHETIC_BUCKET = 'synthetic';

/** Files of one size. File `index` has the version id `token(index)`. */
export interface SyntheticFolder {
  readonly count: number;
  readonly size: number;
  key(index: number): string;
  bytes(index: number, start: number, end: number): Buffer | Iterable<Buffer>;
}

export interface SyntheticS3 {
  readonly endpoint: string;
  /** Since the last call. */
  takeCounts(): { readonly requests: number; readonly reads: number };
  stop(): void;
}

const PAGE_KEYS = 1000;
const MODIFIED = new Date('2026-01-01T00:00:00Z');

/** Serves one computed, versioned bucket with no delay, and passes every other bucket on to `registryEndpoint`. */
export async function startSyntheticS3(
  folder: SyntheticFolder,
  registryEndpoint: string,
): Promise<SyntheticS3> {
  let counts = { requests: 0, reads: 0 };
  const server = createServer((incoming, response) => {
    counts.requests += 1;
    const [path = '', search] = (incoming.url ?? '').split('?');
    const query = new URLSearchParams(search);
    if (path.split('/')[1] !== SYNTHETIC_BUCKET) passOn(incoming, response, registryEndpoint);
    else if (incoming.method === 'HEAD') response.end();
    else if (query.has('versioning'))
      response.end('<VersioningConfiguration><Status>Enabled</Status></VersioningConfiguration>');
    else if (query.has('versions')) response.end(listing(folder, query.get('version-id-marker')));
    else {
      counts.reads += 1;
      const index = indexOf(query.get('versionId') ?? '');
      if (path === `/${SYNTHETIC_BUCKET}/${PREFIX}${folder.key(index)}`)
        serve(folder, index, incoming, response);
      else response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    takeCounts(): typeof counts {
      const taken = counts;
      counts = { requests: 0, reads: 0 };
      return taken;
    },
    stop: () => server.close().closeAllConnections(),
  };
}

function indexOf(versionId: string): number {
  return Number(versionId.replace(/^f+/, ''));
}

function listing(folder: SyntheticFolder, afterVersion: string | null): string {
  const start = afterVersion ? indexOf(afterVersion) + 1 : 0;
  const end = Math.min(folder.count, start + PAGE_KEYS);
  const alike =
    `<IsLatest>true</IsLatest><LastModified>${MODIFIED.toISOString()}</LastModified><Size>${folder.size}</Size>` +
    `<Owner><ID>${token(0)}${token(0)}</ID></Owner><StorageClass>STANDARD</StorageClass>`;
  let page = `<EncodingType>url</EncodingType><IsTruncated>${end < folder.count}</IsTruncated>`;
  if (end < folder.count) {
    page += `<NextKeyMarker>${PREFIX}${folder.key(end - 1)}</NextKeyMarker>`;
    page += `<NextVersionIdMarker>${token(end - 1)}</NextVersionIdMarker>`;
  }
  for (let index = start; index < end; index += 1) {
    const identity = `<VersionId>${token(index)}</VersionId><ETag>&quot;${token(index)}&quot;</ETag>`;
    page += `<Version><Key>${PREFIX}${folder.key(index)}</Key>${identity}${alike}</Version>`;
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n<ListVersionsResult>${page}</ListVersionsResult>`;
}

function serve(
  folder: SyntheticFolder,
  index: number,
  incoming: IncomingMessage,
  response: ServerResponse,
): void {
  const range = /^bytes=(\d+)-(\d+)$/.exec(incoming.headers.range ?? '');
  const start = range ? Number(range[1]) : 0;
  const end = range ? Number(range[2]) + 1 : folder.size;
  response.writeHead(range ? 206 : 200, {
    etag: `"${token(index)}"`,
    'x-amz-version-id': token(index),
    'last-modified': MODIFIED.toUTCString(),
    'content-length': end - start,
    ...(range && { 'content-range': `bytes ${start}-${end - 1}/${folder.size}` }),
  });
  const body = folder.bytes(index, start, end);
  if (Buffer.isBuffer(body)) response.end(body);
  else pipeline(body, response, () => undefined);
}

function passOn(incoming: IncomingMessage, response: ServerResponse, endpoint: string): void {
  const { method, url: path, headers } = incoming;
  const outgoing = request(endpoint, { method, path, headers, agent: false }, (answer) => {
    answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers));
  });
  incoming.pipe(outgoing.on('error', () => response.destroy()));
}
