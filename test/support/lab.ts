import { editPackage, parseEdit, parseRequest, type TunedEngine } from '@baler/pack';
import { retryingStore } from '@baler/store';
import type { Tuning } from '../../packages/pack/src/packing/tuning.ts';
import { type PackingOptions, packageFolder } from '../../packages/pack/src/rounds/package-folder.ts';
import { type Interceptor, intercepted } from './intercept.ts';
import { memoryScratch } from './memory-scratch.ts';
import { MemoryStore } from './memory-store.ts';
import { testClock } from './test-clock.ts';

export interface LabOptions {
  readonly versioned?: boolean;
  readonly pageSize?: number;
  readonly tuning?: Partial<Tuning>;
  /** Rows that a sort holds before it spills. */
  readonly runRows?: number;
}

/** The real engine over one bucket in memory, `lab-data`. Requests default to the folder `runs/r1/`. */
export function createLab({ versioned = true, pageSize, tuning, runRows }: LabOptions = {}) {
  const clock = testClock();
  const store = new MemoryStore({ pageSize, nowMs: clock.nowMs });
  const bucket = 'lab-data';
  store.createBucket(bucket, { versioned });
  const engine: TunedEngine = {
    store: retryingStore(store, clock),
    clock,
    tuning,
    openScratch: () => memoryScratch(runRows),
  };
  let jobs = 0;

  function put(files: Record<string, string | Uint8Array>, prefix = 'runs/r1/') {
    for (const [key, content] of Object.entries(files)) store.put(bucket, prefix + key, content);
  }

  function run(
    request: object | string = {},
    options: Partial<PackingOptions> & { through?: Interceptor } = {},
  ) {
    const body =
      typeof request === 'string'
        ? request
        : JSON.stringify({ source_prefix: `s3://${bucket}/runs/r1/`, ...request });
    jobs += 1;
    const seen = options.through ? intercepted({ engine, store }, options.through) : engine;
    return packageFolder(parseRequest(body), seen, {
      jobId: `job-${jobs}`,
      rankMs: clock.nowMs(),
      ...options,
    });
  }

  async function pack(...args: Parameters<typeof run>) {
    const result = await run(...args);
    if (result.status === 'failed') throw new Error(`${result.error.code}: ${result.error.message}`);
    return result;
  }

  /** Edits `runs/r1`. `fields` are the message's others. */
  function edit(changes: object, fields: object = {}, options: Parameters<typeof run>[1] = {}) {
    const message = { registry: bucket, package_name: 'runs/r1', edit: changes, ...fields };
    jobs += 1;
    const seen = options.through ? intercepted({ engine, store }, options.through) : engine;
    const request = parseEdit(JSON.stringify(message));
    return editPackage(request, seen, { jobId: `job-${jobs}`, rankMs: clock.nowMs(), ...options });
  }

  async function fail(...args: Parameters<typeof run>) {
    const result = await run(...args);
    if (result.status !== 'failed') throw new Error(`The job did not fail: it ended ${result.status}.`);
    return result;
  }

  const pointers = (name: string) => `.quilt/named_packages/${name}/`;
  const latest = (name = 'runs/r1') => store.text(bucket, `${pointers(name)}latest`);
  /** Top hashes, oldest first. */
  const history = (name = 'runs/r1') =>
    store
      .keys(bucket, pointers(name))
      .filter((key) => !key.endsWith('/latest'))
      .map((key) => store.text(bucket, key));
  const manifest = (topHash: string | undefined) =>
    (store.text(bucket, `.quilt/packages/${topHash}`) ?? '')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const entries = (topHash: string | undefined) => manifest(topHash).filter((line) => line.physical_keys);
  const logicalKeys = (topHash: string | undefined) => entries(topHash).map((entry) => entry.logical_key);

  const metadata = (topHash = latest()) => manifest(topHash)[0].user_meta;

  return {
    store,
    bucket,
    clock,
    engine,
    put,
    run,
    pack,
    edit,
    fail,
    latest,
    history,
    manifest,
    metadata,
    entries,
    logicalKeys,
  };
}

export type Lab = ReturnType<typeof createLab>;

export function warningCodes(result: { warnings: readonly { code: string }[] }) {
  return result.warnings.map(({ code }) => code);
}
