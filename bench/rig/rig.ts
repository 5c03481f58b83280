import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Minio, startMinio } from '../../test/support/minio.ts';
import { type SlowProxy, startSlowProxy } from './slow-proxy.ts';

/** About what S3 takes to begin an answer within its own region. */
const LATENCY_MS = 20;

export interface RigSettings {
  readonly runs: number;
  /** Another build's `cli.js`, to compare with. */
  readonly otherCli: string | undefined;
  readonly profileFolder: string | undefined;
  readonly signal: AbortSignal;
}

/** What a case works with. Each case gets a new one. */
export interface Rig extends RigSettings {
  /** Reached with no delay, for setting up. */
  readonly minio: Minio;
  /** MinIO with S3's latency, for measuring. */
  readonly proxy: SlowProxy;
  /** A temporary folder, and the home of every program that is run. */
  readonly folder: string;
  /** Creates a versioned bucket and gives its name. */
  newBucket(): Promise<string>;
  stop(): Promise<void>;
}

export async function startRig(settings: RigSettings): Promise<Rig> {
  setMaxListeners(0, settings.signal);
  const minio = await startMinio();
  const proxy = await startSlowProxy(minio.endpoint, LATENCY_MS);
  const folder = await mkdtemp(join(tmpdir(), 'baler-bench-'));
  return {
    ...settings,
    minio,
    proxy,
    folder,
    async newBucket(): Promise<string> {
      const name = `bench-${randomUUID().slice(0, 8)}`;
      await minio.createBucket(name, { versioned: true });
      return name;
    },
    async stop(): Promise<void> {
      proxy.stop();
      await minio.stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
