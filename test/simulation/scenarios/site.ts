import type { TunedEngine } from '@baler/pack';
import { retryingStore } from '@baler/store';
import { memoryScratch } from '../../support/memory-scratch.ts';
import type { Subject } from '../oracle/history.ts';
import { type Entry, hashOf, MANIFESTS, POINTERS, topHashOf } from '../oracle/quilt-format.ts';
import { Network, type Terrain } from '../world/network.ts';
import { remoteStore } from '../world/remote-store.ts';
import { WitnessedStore } from '../world/witnessed-store.ts';
import type { Process, World } from '../world/world.ts';

export const BUCKET = 'lab';
export const COMMIT_HOTSPOTS = ['/heads/', '/latest', POINTERS, MANIFESTS];

/** Whatever is left out is drawn for each run. */
export interface SiteOptions extends Terrain {
  readonly versioned?: boolean;
  readonly files?: readonly string[];
}

/** A lab's bucket and what its people do to it. Few files and contents, so that a folder often comes back to an earlier state. */
export class Site {
  readonly world: World;
  readonly network: Network;
  readonly store: WitnessedStore;
  readonly #files: readonly string[];
  readonly #contents: readonly (string | undefined)[];
  /** Shards, sorted runs and checkpoints are as small as they can be. */
  readonly #isCramped: boolean;
  readonly #expiresVersions: boolean;

  constructor(world: World, options: SiteOptions) {
    const { chance } = world;
    this.world = world;
    this.network = new Network(world, options);
    this.store = new WitnessedStore(world, this.network, chance.pick([1, 2, 1000, 1000]));
    this.store.createBucket(BUCKET, { versioned: options.versioned ?? chance.odds(0.65) });
    this.#files = options.files ?? chance.pick([['a'], ['a'], ['a', 'b'], ['a', 'd-1', 'd/e']]);
    this.#contents = chance.pick([
      ['A', 'B'],
      ['A', 'B'],
      ['A', 'B', 'C', 'longer', '', undefined],
    ]);
    this.#expiresVersions = chance.odds(0.2);
    this.#isCramped = chance.odds(0.25);
  }

  engineOf(process: Process): TunedEngine {
    const store = retryingStore(remoteStore(this.store, this.network, process), process.clock);
    const tuning = this.#isCramped ? { shardMaxFiles: 1, checkpointIntervalMs: 10 } : {};
    const openScratch = () => memoryScratch(this.#isCramped ? 2 : undefined);
    return { store, clock: process.clock, openScratch, tuning };
  }

  /** Fills the folder, unless another package has. */
  subject(name: string, prefix: string): Subject {
    if (this.store.keys(BUCKET, prefix).length === 0) {
      for (const file of this.#files) this.store.put(BUCKET, prefix + file, 'A');
    }
    return { store: this.store, bucket: BUCKET, prefix, name, reports: [] };
  }

  /** Overwrites or deletes one file. The new bytes may be the old ones. */
  edit({ prefix }: Subject, content = this.world.chance.pick(this.#contents)): void {
    const { chance } = this.world;
    const key = prefix + chance.pick(this.#files);
    const old = this.store.changesTo(BUCKET, key).at(-1)?.versionId ?? 'null';
    if (content === undefined) this.store.remove(BUCKET, key);
    else this.store.put(BUCKET, key, content, chance.odds(0.1) ? { checksum: 'SHA256' } : {});
    if (this.#expiresVersions && old !== 'null') this.store.remove(BUCKET, key, old);
    this.world.count('folder edits');
  }

  /** Writes as quilt3 does: the manifest, a pointer by its own clock and `latest`, all unconditionally. */
  async push({ name, prefix }: Subject, metadata: object | null = null): Promise<void> {
    const { world, store } = this;
    const header = {
      version: 'v0',
      user_meta: metadata,
      message: world.chance.pick([null, `push ${world.step}`]),
    };
    const keys = store.keys(BUCKET, prefix).sort((a, b) => (manifestOrder(a) < manifestOrder(b) ? -1 : 1));
    const entries = keys.map((key) => this.#entry(prefix, key));
    const topHash = topHashOf(header, entries);
    const second = Math.floor((world.nowMs + this.network.skewMs()) / 1000);
    const writes = [
      [MANIFESTS + topHash, [header, ...entries].map((line) => `${JSON.stringify(line)}\n`).join('')],
      [`${POINTERS}${name}/${second}`, topHash],
      [`${POINTERS}${name}/latest`, topHash],
    ] as const;
    for (const [key, text] of writes.slice(0, world.chance.odds(0.1) ? 2 : 3)) {
      await world.wait(world.chance.between(1, 100));
      store.put(BUCKET, key, text, { metadata: { writer: 'quilt3' } });
    }
    world.count('pushes by another writer');
  }

  #entry(prefix: string, key: string): Entry {
    const { text = '', versionId } = this.store.changesTo(BUCKET, key).at(-1) ?? {};
    return {
      logical_key: key.slice(prefix.length),
      physical_keys: [`s3://${BUCKET}/${key}?versionId=${versionId}`],
      size: text.length,
      hash: { type: 'sha2-256-chunked', value: hashOf(text) },
      meta: {},
    };
  }
}

const manifestOrder = (key: string): string => key.replaceAll('/', '\0');

export function requestFor({ prefix, name }: Subject, fields: object = {}): string {
  return JSON.stringify({ source_prefix: `s3://${BUCKET}/${prefix}`, package_name: name, ...fields });
}
