import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { ManifestEntry } from '@baler/manifest';
import { findProgram } from './programs.ts';

export interface Quilt3Server {
  /** A loopback URL. */
  readonly endpoint: string;
  readonly credentials: { readonly accessKeyId: string; readonly secretAccessKey: string };
}

export interface Quilt3Package {
  /** A bucket name. */
  readonly registry: string;
  readonly name: string;
}

export interface Quilt3Build extends Quilt3Package {
  /** The folder's S3 URL. */
  readonly source: string;
  readonly metadataJson?: string | undefined;
  readonly message?: string | undefined;
  /** Metadata for files and folders in the package. */
  readonly pathMetadataJson?: readonly (readonly [path: string, json: string])[];
}

/** Stock quilt3 in a process of its own. A Python exception rejects with its traceback. */
export interface Quilt3 {
  version(): Promise<string>;
  listPackages(registry: string): Promise<string[]>;
  /** Top hashes by tag. */
  listRevisions(target: Quilt3Package): Promise<Record<string, string>>;
  /** The top hash is the one quilt3 computes from the manifest, not the pointer's. */
  browse(target: Quilt3Package): Promise<{ topHash: string; entries: Omit<ManifestEntry, 'meta'>[] }>;
  /** Gives a new local folder, which lasts until `stop`. */
  install(target: Quilt3Package): Promise<string>;
  verify(target: Quilt3Package, folder: string): Promise<boolean>;
  /** Hashes the folder, publishes it and gives the top hash. */
  build(request: Quilt3Build): Promise<string>;
  /** Runs Python on `package`, the latest revision, and builds the result as `target`, or under the same name. */
  revise(request: Quilt3Package & { code: string; message?: string; target?: string }): Promise<string>;
  /** What Python makes of each JSON text. */
  render(texts: readonly string[]): Promise<{ manifest: string; canonical: string }[]>;
  stop(): Promise<void>;
}

const DRIVER = fileURLToPath(new URL('./quilt3-driver.py', import.meta.url));

export async function startQuilt3(server: Quilt3Server): Promise<Quilt3> {
  const { call, stop } = await startDriver(server);
  return {
    version: () => call('version', {}),
    listPackages: (registry) => call('list_packages', { registry }),
    listRevisions: ({ registry, name }) => call('list_revisions', { registry, name }),
    browse: ({ registry, name }) => call('browse', { registry, name }),
    install: ({ registry, name }) => call('install', { registry, name }),
    verify: ({ registry, name }, folder) => call('verify', { registry, name, folder }),
    build: (request) => call('build', request),
    revise: (request) => call('revise', request),
    render: (texts) => call('render', { texts }),
    stop,
  };
}

interface Driver {
  call<T>(name: string, parameters: object): Promise<T>;
  stop(): Promise<void>;
}

async function startDriver(server: Quilt3Server): Promise<Driver> {
  // The interpreter that has quilt3 is the one beside its command.
  const python = join(dirname(findProgram('quilt3')), 'python');
  const home = await mkdtemp(join(tmpdir(), 'baler-quilt3-'));
  const child = spawn(python, [DRIVER], { env: isolatedEnv(server, home) });
  await once(child, 'spawn');
  const closed = once(child, 'close');
  let log = '';
  child.stderr.on('data', (piece) => {
    log = `${log}${piece}`.slice(-4000);
  });
  child.stdin.on('error', (error) => {
    log += `\n${error.message}`;
  });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async call<T>(name: string, parameters: object): Promise<T> {
      child.stdin.write(`${JSON.stringify({ call: name, arguments: parameters })}\n`);
      const line = await answers.next();
      if (line.done) throw new Error(`quilt3 exited during ${name}.\n${log}`);
      const answer: { value: T; error?: string } = JSON.parse(line.value);
      if (answer.error !== undefined) throw new Error(answer.error);
      return answer.value;
    },
    async stop(): Promise<void> {
      child.kill('SIGKILL');
      await closed;
      await rm(home, { recursive: true, force: true });
    },
  };
}

/** Nothing is inherited, so the developer's own Quilt login and AWS profile stay out of reach. */
function isolatedEnv({ endpoint, credentials }: Quilt3Server, home: string): Record<string, string> {
  return {
    HOME: home,
    PYTHONUTF8: '1',
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    AWS_DEFAULT_REGION: 'us-east-1',
    AWS_EC2_METADATA_DISABLED: 'true',
    QUILT_DISABLE_USAGE_METRICS: 'true',
    // With its cache, a second install would copy local files instead of following physical keys.
    QUILT_DISABLE_CACHE: 'true',
    QUILT_MINIMIZE_STDOUT: 'true',
  };
}
