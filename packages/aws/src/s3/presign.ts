import type { PresignedUrl, Presigner } from '@baler/store';
import aws4 from 'aws4';
import { isAnonymous } from '../network/transport.ts';
import { Connections, type S3StoreOptions } from './connections.ts';
import { serverTimeMs } from './greet.ts';
import { pathOf, stampOf } from './signed-request.ts';

export function createPresigner(options: S3StoreOptions = {}): Presigner {
  const connections = new Connections(options);
  return ({ bucket, key, versionId }, seconds, { signal, contentType, contentDisposition } = {}) =>
    connections.use(
      { verb: 'sign a link to', bucket, key, signal },
      async (connection): Promise<PresignedUrl> => {
        const { client, address, greeting, input } = connection;
        const { url, service, region } = address;
        const credentials = await client.config.credentials();
        if (isAnonymous(credentials))
          return { url: url.origin + pathOf(url, { key, query: { versionId } }), expiresMs: undefined };

        // The server judges a link by its own clock, so that is the one to sign by.
        const nowMs = await serverTimeMs(client, bucket, greeting);
        const query = {
          versionId,
          'response-content-type': contentType,
          'response-content-disposition': contentDisposition,
          'x-amz-request-payer': input.RequestPayer,
          'X-Amz-Date': stampOf(nowMs),
          'X-Amz-Expires': String(seconds),
        };
        const path = pathOf(url, { key, query });
        const unsigned = { host: url.host, service, region, path, signQuery: true, doNotEncodePath: true };
        const link = {
          url: url.origin + aws4.sign(unsigned, credentials).path,
          expiresMs: nowMs + seconds * 1000,
        };
        const endMs = credentials.expiration?.getTime();
        if (endMs === undefined) return credentials.sessionToken ? { ...link, cutShort: 'perhaps' } : link;
        return endMs < link.expiresMs ? { ...link, expiresMs: endMs, cutShort: 'surely' } : link;
      },
    );
}
