import { MemoryStore, type PutOptions } from '../../support/memory-store.ts';
import type { Network } from './network.ts';
import type { World } from './world.ts';

/** One change to one key, as the store saw it. */
export interface Change {
  readonly step: number;
  readonly bucket: string;
  readonly key: string;
  /** Undefined for a deletion. */
  readonly text: string | undefined;
  readonly versionId: string | undefined;
  readonly metadata: Readonly<Record<string, string>>;
  /** Its sender had died or given up. */
  readonly isLate: boolean;
}

/** Keeps every change for the oracles, which then need to take nothing on the engine's word. */
export class WitnessedStore extends MemoryStore {
  readonly changes: Change[] = [];
  /** The ids of the versions that were deleted. */
  readonly expired = new Set<string | undefined>();
  readonly #world: World;
  readonly #network: Network;

  constructor(world: World, network: Network, pageSize: number) {
    super({ pageSize, nowMs: () => world.nowMs });
    this.#world = world;
    this.#network = network;
  }

  override put(bucket: string, key: string, content: string | Uint8Array, options: PutOptions = {}) {
    const stored = super.put(bucket, key, content, options);
    const text = Buffer.from(content).toString();
    this.#record({ bucket, key, text, versionId: stored.versionId, metadata: options.metadata ?? {} });
    return stored;
  }

  override remove(bucket: string, key: string, versionId?: string): void {
    super.remove(bucket, key, versionId);
    if (versionId === undefined) this.#record({ bucket, key, text: undefined, versionId, metadata: {} });
    else this.expired.add(versionId);
  }

  override async delete(bucket: string, keys: readonly string[]): Promise<void> {
    for (const key of keys) this.remove(bucket, key);
  }

  /** Oldest first. */
  changesTo(bucket: string, key: string): Change[] {
    return this.changes.filter((change) => change.key === key && change.bucket === bucket);
  }

  changesUnder(bucket: string, prefix: string): Change[] {
    return this.changes.filter((change) => change.bucket === bucket && change.key.startsWith(prefix));
  }

  #record(change: Omit<Change, 'step' | 'isLate'>): void {
    this.changes.push({ ...change, step: this.#world.step, isLate: this.#network.isLandingLate });
    this.#world.note('  store', `${change.key} = ${change.text?.slice(0, 400).replaceAll('\n', ' ')}`);
  }
}
