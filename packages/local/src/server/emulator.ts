import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type Log, messageOf } from '@baler/store';
import { getRequestListener } from '@hono/node-server';
import type { Change } from '../disk/table.ts';
import { REGION } from '../http/identity.ts';
import { ensureBucket } from '../s3/buckets.ts';
import type { ObjectWrite } from '../s3/request.ts';
import { Mailroom } from '../sqs/mailroom.ts';
import { findQueue, hasQueue, type QueueAttributes, queueArn, queueUrl, saveQueue } from '../sqs/queues.ts';
import { createApp } from './app.ts';
import { type DataDir, openDataDir } from './data-dir.ts';

const LOOPBACK = '127.0.0.1';
const CREDENTIALS = { accessKeyId: 'baler-local', secretAccessKey: 'baler-local-secret' };
/** For a request to arrive whole, be it 5 GiB from a slow disk. */
const REQUEST_TIMEOUT_MS = 60 * 60_000;
/** Longer than clients keep an idle connection, so that none is closed just as it is used again. */
const IDLE_CONNECTION_MS = 65_000;

export interface EmulatorOptions {
  /** Omitted or 0 takes any free port. */
  readonly port?: number | undefined;
  /** Takes any free port if `port` is in use. */
  readonly orAnyPort?: boolean;
  /** Keeps everything across restarts. Without it, a temporary directory serves until the emulator stops. */
  readonly dataDir?: string | undefined;
  /** Whether new buckets are versioned, as they are by default. */
  readonly versioning?: boolean | undefined;
  readonly log?: Log;
}

/** A message that tells of a write. */
interface Announcement {
  readonly queueUrl: string;
  readonly body: string;
}

export type WriteAnnouncer = (write: ObjectWrite) => readonly Announcement[];

/** S3 and SQS in this process, on one loopback port. */
export interface Emulator extends Pick<DataDir, 'afterMigration'> {
  readonly endpoint: string;
  /** Points the AWS tools at the emulator. */
  readonly env: Readonly<Record<string, string>>;
  /** The same for an SDK client, whatever this process's own AWS settings are. */
  readonly clientConfig: {
    readonly endpoint: string;
    readonly region: string;
    readonly credentials: { readonly accessKeyId: string; readonly secretAccessKey: string };
  };
  /** Leaves an existing bucket as it is. */
  createBucket(name: string, options?: { versioned?: boolean }): void;
  bucketNames(): string[];
  /** An existing queue keeps its messages. */
  createQueue(name: string, attributes?: QueueAttributes): { url: string; arn: string };
  /** Call it before anything is awaited after the start, and no write can come first. */
  announceWrites(announcer: WriteAnnouncer): void;
  stop(): Promise<void>;
}

export async function startEmulator(options: EmulatorOptions = {}): Promise<Emulator> {
  const { versioning = true, log = () => undefined } = options;
  const data = await openDataDir(options.dataDir, { versioning, log });
  const { db } = data;
  const mailroom = new Mailroom(db);
  let announcer: WriteAnnouncer = () => [];
  const deliver = ({ queueUrl, body }: Announcement): readonly Change[] => {
    if (hasQueue(db, queueUrl)) return mailroom.post(findQueue(db, queueUrl), { body }).changes;
    log('warn', 'an event was lost, because its queue was deleted. The next start makes it again', {
      queueUrl,
    });
    return [];
  };
  const app = createApp({
    log,
    db,
    mailroom,
    versionsNewBuckets: versioning,
    eventsOf: (write) => announcer(write).flatMap(deliver),
  });
  const serve = getRequestListener(app.fetch, { overrideGlobalObjects: false, autoCleanupIncoming: false });
  const running = new Set<Promise<void>>();
  const server = createServer(
    { requestTimeout: REQUEST_TIMEOUT_MS, keepAliveTimeout: IDLE_CONNECTION_MS },
    (incoming, outgoing) => {
      const served = serve(incoming, outgoing).finally(() => running.delete(served));
      running.add(served);
    },
  );
  const endpoint = await listen(server, options).catch(async (error: unknown) => {
    await data.close();
    throw error;
  });
  return {
    endpoint,
    env: {
      AWS_ENDPOINT_URL: endpoint,
      AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
      AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
      AWS_REGION: REGION,
      AWS_DEFAULT_REGION: REGION,
      AWS_EC2_METADATA_DISABLED: 'true',
    },
    clientConfig: { endpoint, region: REGION, credentials: { ...CREDENTIALS } },
    createBucket: (name, { versioned = versioning } = {}) => ensureBucket(db, name, { versioned }),
    bucketNames: () => Array.from(db.buckets.under(''), ([name]) => name),
    createQueue(name, attributes = {}) {
      saveQueue(db, name, attributes);
      return { url: queueUrl(endpoint, name), arn: queueArn(name) };
    },
    announceWrites(next) {
      announcer = next;
    },
    afterMigration: data.afterMigration,
    async stop() {
      if (!server.listening) return;
      server.close().closeAllConnections();
      await Promise.allSettled(running);
      await data.close();
    },
  };
}

/** Gives the endpoint. */
async function listen(server: Server, { port = 0, orAnyPort }: EmulatorOptions): Promise<string> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    if (orAnyPort) return listen(server, {});
    throw new Error(`Cannot start: ${messageOf(cause)}. Choose another --port.`, { cause });
  }
  const address = server.address();
  return `http://${LOOPBACK}:${typeof address === 'object' ? address?.port : port}`;
}
