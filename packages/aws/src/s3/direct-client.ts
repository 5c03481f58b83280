import type { S3Client } from '@aws-sdk/client-s3';
import { backOff, systemClock } from '@baler/store';
import type { Answer } from './http/get-connection.ts';
import type { Route } from './route.ts';
import { escapeComponent, escapeKey, GetSigner } from './sign.ts';
import type { Transport } from './transport.ts';

export interface DirectGet {
  readonly key: string;
  readonly versionId: string | undefined;
  /** Lower-case names. */
  readonly headers: Readonly<Record<string, string>>;
  readonly signal: AbortSignal | undefined;
}

/** A refusal states its reason at the start. */
const MAX_REFUSAL_BYTES = 16 * 1024;
/** S3 sends a refusal, and never an object, in chunks. Its connection is not used again. */
const CHUNK_SIZES = /(?:^|\r\n)[\da-f]+\r\n/gi;
const LAST_CHUNK = /(?:^|\r\n)0\r\n/;

/** Gets one bucket's objects without the SDK's middleware, but with its credentials and its clock correction. */
export class DirectClient {
  readonly #route: Route;
  readonly #settings: S3Client['config'];
  readonly #transport: Transport;
  readonly #signer: GetSigner;

  constructor(route: Route, client: S3Client, transport: Transport) {
    this.#route = route;
    this.#settings = client.config;
    this.#transport = transport;
    this.#signer = new GetSigner(route.signingRegion);
  }

  /**
   * Undefined when S3 objects to the request's address or signature, or answers in an unusual form. The caller
   * then repeats it through the SDK, which drops rejected credentials and corrects the clock for later reads.
   */
  async get(get: DirectGet): Promise<Answer | undefined> {
    const { hostHeader: host, pathPrefix, userAgent } = this.#route;
    const path = pathPrefix + escapeKey(get.key);
    const query = get.versionId === undefined ? '' : `versionId=${escapeComponent(get.versionId)}`;
    const unsigned = { path, query, headers: { host, ...get.headers } };
    for (let attempt = 1; ; attempt += 1) {
      const credentials = await this.#settings.credentials();
      const headers = this.#signer.sign(unsigned, credentials, Date.now() + this.#settings.systemClockOffset);
      headers['user-agent'] = userAgent;
      let status: number | undefined;
      try {
        const answer = await this.#transport.reads.get(
          this.#route,
          query ? `${path}?${query}` : path,
          headers,
          get.signal,
        );
        status = answer.status;
        if ((status === 200 || status === 206) && answer.bodyBytes !== undefined) return answer;
        if (status > 403) throw await refusalOf(answer);
        answer.body.discard();
        return undefined;
      } catch (error) {
        const isFinal = status !== undefined && status < 500 && status !== 408 && status !== 429;
        if (isFinal || attempt >= this.#transport.patience.attempts || get.signal?.aborted) throw error;
      }
      await backOff(systemClock, attempt, get.signal);
    }
  }
}

/** In the shape of the SDK's errors, so that one diagnosis serves both clients. */
async function refusalOf({ status, headers, body }: Answer): Promise<Error> {
  const isChunked = headers.has('transfer-encoding');
  let text = '';
  try {
    for await (const piece of body) {
      text += Buffer.from(piece).toString();
      if (text.length > MAX_REFUSAL_BYTES || (isChunked && LAST_CHUNK.test(text))) break;
    }
  } catch (error) {
    // Without its code, a 404 cannot tell a missing key from a missing bucket.
    if (isChunked || headers.has('content-length')) throw error;
  }
  const xml = isChunked ? text.replace(CHUNK_SIZES, '') : text;
  return Object.assign(new Error(/<Message>([^<]*)</.exec(xml)?.[1] ?? ''), {
    Code: /<Code>([^<]*)</.exec(xml)?.[1],
    $metadata: { httpStatusCode: status, requestId: headers.get('x-amz-request-id') },
  });
}
