import { setMaxListeners } from 'node:events';
import { HeadBucketCommand, S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';
import { quote } from '@baler/store';
import { DirectClient } from './direct-client.ts';
import { type Attempt, explain, failureOf, storeError } from './failure.ts';
import { routeTo } from './route.ts';
import { DEFAULT_PATIENCE, type Patience, Transport } from './transport.ts';

/** Whatever is omitted comes from the usual AWS settings: the environment, then the profile. */
export interface S3StoreOptions {
  readonly endpoint?: string | undefined;
  /** Where to ask first. Each bucket is then reached in its own region. */
  readonly region?: string | undefined;
  readonly credentials?: S3ClientConfig['credentials'];
  /** Buckets whose requests the caller agrees to pay for. */
  readonly requesterPays?: readonly string[] | undefined;
  readonly patience?: Partial<Patience> | undefined;
}

/** How to reach one bucket. */
export interface Connection {
  readonly client: S3Client;
  /** For object reads. Undefined where only the SDK knows how to address or sign them. */
  readonly direct: DirectClient | undefined;
  /** The part of a command's input that every request to the bucket shares. */
  readonly input: { readonly Bucket: string; readonly RequestPayer: 'requester' | undefined };
  /** Set when the store is not AWS's own. */
  readonly endpoint: string | undefined;
}

interface Home {
  readonly region: string;
  readonly endpoint: string | undefined;
  readonly config: S3ClientConfig;
}

const FALLBACK_REGION = 'us-east-1';
const MAX_REMEMBERED_BUCKETS = 1000;

/** Finds each bucket's region once, and keeps one client per region. */
export class Connections {
  readonly #options: S3StoreOptions;
  readonly #patience: Patience;
  readonly #transport: Transport;
  readonly #clients = new Map<string, S3Client>();
  readonly #buckets = new Map<string, Promise<Connection>>();
  #home: Promise<Home> | undefined;

  constructor(options: S3StoreOptions) {
    this.#options = options;
    this.#patience = { ...DEFAULT_PATIENCE, ...options.patience };
    this.#transport = new Transport(this.#patience);
  }

  /** Runs requests against a bucket, and turns whatever they throw into a StoreError. */
  async use<T>(attempt: Attempt, requests: (connection: Connection) => Promise<T>): Promise<T> {
    const { bucket, signal } = attempt;
    signal?.throwIfAborted();
    if (bucket.endsWith('--x-s3')) {
      const why = 'directory buckets have no versions and no key order. Use a general purpose bucket.';
      throw storeError('no-such-bucket', attempt, why);
    }
    // Every request in flight listens to its job's signal, and Node warns of a leak at ten.
    if (signal) setMaxListeners(0, signal);
    this.#home ??= this.#findHome();
    const home = await this.#home;
    try {
      return await requests(await this.#connection(home, bucket));
    } catch (error) {
      const { status, code } = failureOf(error);
      const moved = status === 301 || code === 'NoSuchBucket' || code === 'AuthorizationHeaderMalformed';
      if (moved) this.#buckets.delete(bucket);
      throw explain(error, attempt, home.endpoint);
    }
  }

  close(): void {
    this.#transport.destroy();
  }

  async #findHome(): Promise<Home> {
    const { credentials } = this.#options;
    const { config: settings } = new S3Client({ region: this.#options.region });
    const region = await settings.region().catch(() => FALLBACK_REGION);
    const endpoint = this.#options.endpoint ?? (await settings.serviceConfiguredEndpoint?.());
    if (endpoint !== undefined && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
      throw new Error(
        `The S3 endpoint ${quote(endpoint)} is not a URL. Write it as in AWS_ENDPOINT_URL=http://127.0.0.1:9000.`,
      );
    }
    const config: S3ClientConfig = {
      endpoint,
      forcePathStyle: endpoint !== undefined,
      // One provider for all regions, so that a role is assumed once.
      credentials: credentials ?? new S3Client({ region }).config.credentials,
      requestHandler: this.#transport,
      maxAttempts: this.#patience.attempts,
      // Bodies are counted and hashed by their reader. A second checksum would halve its speed.
      responseChecksumValidation: 'WHEN_REQUIRED',
    };
    return { region, endpoint, config };
  }

  #client(home: Home, region: string): S3Client {
    const client = this.#clients.get(region) ?? new S3Client({ ...home.config, region });
    this.#clients.set(region, client);
    return client;
  }

  #connection(home: Home, bucket: string): Promise<Connection> {
    const known = this.#buckets.get(bucket);
    if (known) return known;
    if (this.#buckets.size >= MAX_REMEMBERED_BUCKETS) this.#buckets.clear();
    const connection = this.#connect(home, bucket);
    this.#buckets.set(bucket, connection);
    connection.catch(() => this.#buckets.delete(bucket));
    return connection;
  }

  async #connect(home: Home, bucket: string): Promise<Connection> {
    const region = await regionOf(this.#client(home, home.region), bucket);
    const client = this.#client(home, region || home.region);
    const route = await routeTo(client, bucket);
    const payer = this.#options.requesterPays?.includes(bucket) ? 'requester' : undefined;
    return {
      client,
      direct: route && new DirectClient(route, client, this.#transport),
      input: { Bucket: bucket, RequestPayer: payer },
      endpoint: home.endpoint,
    };
  }
}

/** Also proves that the bucket exists, which a later HEAD's bare 404 cannot tell from a missing key. */
async function regionOf(client: S3Client, bucket: string): Promise<string | undefined> {
  try {
    return (await client.send(new HeadBucketCommand({ Bucket: bucket }))).BucketRegion;
  } catch (error) {
    const { status, region } = failureOf(error);
    if (status === 404) {
      throw Object.assign(new Error('The bucket does not exist', { cause: error }), { code: 'NoSuchBucket' });
    }
    // A refusal still names the region, and the request that follows is refused with a reason.
    if (region !== undefined || status === 400 || status === 403) return region;
    throw error;
  }
}
