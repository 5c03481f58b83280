import { setMaxListeners } from 'node:events';
import { GetObjectCommand, S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import { quote } from '@baler/store';
import { getEndpointFromInstructions } from '@smithy/core/endpoints';
import { missingProfile } from '../network/profiles.ts';
import { clientConfig, type Timeouts, Transport } from '../network/transport.ts';
import { explain, failureOf, type Operation, storeError } from './failure.ts';
import { type Greeting, greet } from './greet.ts';

/** Whatever is omitted comes from the usual AWS settings: the environment, then the profile. */
export interface S3StoreOptions {
  readonly endpoint?: string | undefined;
  /** Where to ask first. Each bucket is then reached in its own region. */
  readonly region?: string | undefined;
  readonly credentials?: S3ClientConfig['credentials'];
  /** Buckets whose requests the caller agrees to pay for. */
  readonly requesterPays?: readonly string[] | undefined;
  readonly timeouts?: Partial<Timeouts> | undefined;
}

/** Where a bucket's objects are, and what a request for one is signed for. */
interface BucketAddress {
  readonly url: URL;
  readonly service: string | undefined;
  readonly region: string | undefined;
}

/** How to reach one bucket. */
export interface Connection {
  readonly client: S3Client;
  readonly transport: Transport;
  readonly address: BucketAddress;
  readonly greeting: Greeting;
  /** The part of a command's input that every request to the bucket shares. */
  readonly input: { readonly Bucket: string; readonly RequestPayer: 'requester' | undefined };
  /** Set when the store is not AWS's own. */
  readonly endpoint: string | undefined;
}

/** The options, with the usual AWS settings filled in. */
interface Settings {
  readonly region: string;
  readonly endpoint: string | undefined;
}

export const MAX_SDK_ATTEMPTS = 4;
const FALLBACK_REGION = 'us-east-1';
const MAX_REMEMBERED_BUCKETS = 1000;

/** Finds each bucket's region once, and keeps one client per region. */
export class Connections {
  readonly #options: S3StoreOptions;
  readonly #maxAttempts: number;
  readonly #transport: Transport;
  readonly #clients = new Map<string, S3Client>();
  readonly #buckets = new Map<string, Promise<Connection>>();
  #settings: Promise<Settings> | undefined;

  /** `maxAttempts` is how often the SDK tries each request. */
  constructor(
    options: S3StoreOptions,
    maxAttempts: number = MAX_SDK_ATTEMPTS,
    transport: Transport = new Transport(options.timeouts),
  ) {
    this.#options = options;
    this.#maxAttempts = maxAttempts;
    this.#transport = transport;
  }

  /** Runs requests against a bucket, and turns whatever they throw into a StoreError. */
  async use<T>(operation: Operation, requests: (connection: Connection) => Promise<T>): Promise<T> {
    const { bucket, signal } = operation;
    signal?.throwIfAborted();
    if (bucket.endsWith('--x-s3')) {
      const why = 'directory buckets have no versions and no key order. Use a general purpose bucket.';
      throw storeError('no-such-bucket', operation, why);
    }
    // Every request in flight listens to its job's signal, and Node warns of a leak at ten.
    if (signal) setMaxListeners(0, signal);
    this.#settings ??= resolveSettings(this.#options);
    const settings = await this.#settings;
    try {
      return await requests(await this.#connection(settings, bucket));
    } catch (error) {
      const { status, code } = failureOf(error);
      const moved = status === 301 || code === 'NoSuchBucket' || code === 'AuthorizationHeaderMalformed';
      if (moved) this.#buckets.delete(bucket);
      const profile = code === 'CredentialsProviderError' && process.env.AWS_PROFILE;
      const problem = profile && (await missingProfile(profile, 'AWS_PROFILE'));
      if (problem) throw storeError('signed-out', operation, problem, error);
      throw explain(error, operation, settings.endpoint);
    }
  }

  #client(endpoint: string | undefined, region: string): S3Client {
    const known = this.#clients.get(region);
    if (known) return known;
    const client = new S3Client({
      ...clientConfig({ endpoint, region, credentials: this.#options.credentials }, this.#transport),
      maxAttempts: this.#maxAttempts,
      forcePathStyle: endpoint !== undefined,
      // Bodies are counted and hashed by their reader. A second checksum would halve its speed.
      responseChecksumValidation: 'WHEN_REQUIRED',
    });
    this.#clients.set(region, client);
    return client;
  }

  #connection(settings: Settings, bucket: string): Promise<Connection> {
    const known = this.#buckets.get(bucket);
    if (known) return known;
    if (this.#buckets.size >= MAX_REMEMBERED_BUCKETS) this.#buckets.clear();
    const connection = this.#connect(settings, bucket);
    this.#buckets.set(bucket, connection);
    connection.catch(() => this.#buckets.delete(bucket));
    return connection;
  }

  async #connect({ endpoint, region }: Settings, bucket: string): Promise<Connection> {
    const greeting = await greet(this.#client(endpoint, region), bucket);
    const client = this.#client(endpoint, greeting.region || region);
    const payer = this.#options.requesterPays?.includes(bucket) ? 'requester' : undefined;
    const input = { Bucket: bucket, RequestPayer: payer } as const;
    return {
      client,
      transport: this.#transport,
      address: await addressOf(client, bucket),
      input,
      endpoint,
      greeting,
    };
  }
}

async function resolveSettings(options: S3StoreOptions): Promise<Settings> {
  const { config } = new S3Client({ region: options.region });
  const region = await config.region().catch(() => FALLBACK_REGION);
  const endpoint = options.endpoint ?? (await config.serviceConfiguredEndpoint?.());
  if (endpoint !== undefined && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
    throw new Error(
      `The S3 endpoint ${quote(endpoint)} is not a URL. Write it as in AWS_ENDPOINT_URL=http://127.0.0.1:9000.`,
    );
  }
  return { region, endpoint };
}

/** By the SDK's own rules for partitions, FIPS, dual stack and path style. It makes no request. */
export async function addressOf(client: S3Client, Bucket: string): Promise<BucketAddress> {
  const { url, properties } = await getEndpointFromInstructions({ Bucket }, GetObjectCommand, client.config);
  const scheme = properties?.authSchemes?.find(({ name }) => name === 'sigv4');
  return { url, service: scheme?.signingName, region: scheme?.signingRegion };
}
