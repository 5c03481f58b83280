import type { Versioning } from '@baler/store';

export interface StoredObject {
  readonly bytes: Uint8Array;
  readonly etag: string;
  readonly modifiedMs: number;
  readonly metadata: Readonly<Record<string, string>>;
  readonly checksum: 'SHA256' | 'CRC64NVME' | undefined;
  /** Set for an object that was uploaded in parts. */
  readonly partSize: number | undefined;
  readonly storageClass: string | undefined;
  archived: boolean;
}

interface Version {
  readonly id: string;
  /** Undefined for a delete marker. */
  readonly object: StoredObject | undefined;
}

/** Surrogates rank above the rest of UTF-16, which gives the order of UTF-8 bytes. */
function rank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}

function compareKeys(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const difference = rank(a.charCodeAt(i)) - rank(b.charCodeAt(i));
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** The version histories of one bucket's keys, oldest version first. */
export class MemoryBucket {
  versioning: Versioning;
  denied = false;
  readonly #histories = new Map<string, Version[]>();
  readonly #keys: string[] = [];
  #sorted = true;
  #versionCount = 0;

  constructor(versioning: Versioning) {
    this.versioning = versioning;
  }

  /** Adds an object, or a delete marker, and returns its version id. */
  add(key: string, object: StoredObject | undefined): string {
    if (!this.#histories.has(key)) {
      this.#keys.push(key);
      this.#sorted = false;
    }
    const id = this.versioning === 'enabled' ? `v${++this.#versionCount}` : 'null';
    const history = this.#histories.get(key) ?? [];
    const kept = id === 'null' ? history.filter((version) => version.id !== id) : history;
    kept.push({ id, object });
    this.#histories.set(key, kept);
    return id;
  }

  remove(key: string, versionId?: string): void {
    if (versionId === undefined && this.versioning !== 'never') {
      this.add(key, undefined);
      return;
    }
    const kept = this.#histories.get(key)?.filter((version) => version.id !== (versionId ?? 'null'));
    if (kept) this.#histories.set(key, kept);
  }

  find(key: string, versionId?: string): { id: string; object: StoredObject } | undefined {
    const history = this.#histories.get(key);
    const version = versionId === undefined ? history?.at(-1) : history?.find(({ id }) => id === versionId);
    return version?.object && { id: version.id, object: version.object };
  }

  /** Delete markers count too. */
  countVersions(key: string): number {
    return this.#histories.get(key)?.length ?? 0;
  }

  /** In listing order. With `withDeleted`, keys that hold only old versions or delete markers count too. */
  *keys(prefix: string, after = '', withDeleted = false): Generator<string> {
    if (!this.#sorted) this.#keys.sort(compareKeys);
    this.#sorted = true;
    const start = this.#indexOf(compareKeys(after, prefix) > 0 ? after : prefix);
    for (let i = start; i < this.#keys.length; i++) {
      const key = this.#keys[i];
      if (!key?.startsWith(prefix)) return;
      const present = withDeleted ? this.#histories.get(key)?.length : this.find(key);
      if (present && key !== after) yield key;
    }
  }

  #indexOf(key: string): number {
    let low = 0;
    let high = this.#keys.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compareKeys(this.#keys[middle] ?? '', key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
