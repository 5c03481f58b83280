import { createHash } from 'node:crypto';
import type { JsonObject } from './json-value.ts';
import { checkNextKey } from './logical-key.ts';
import type { ManifestEntry } from './manifest-lines.ts';
import { checkedSize } from './object-hash.ts';
import { canonicalJson, canonicalString } from './render-json.ts';

type HashedEntry = Omit<ManifestEntry, 'physicalKey'>;

/** Each call into the hash costs more than hashing one entry, so entries go in together. */
const BATCH_CHARS = 16 * 1024;

/** Computes a package's top hash from its header and its entries in manifest order. */
export class TopHasher {
  readonly #hash = createHash('sha256');
  #pending: string;
  #previousKey: string | undefined;

  constructor(header: JsonObject) {
    // Early manifests stored their own hash in the header.
    this.#pending = canonicalJson(new Map([...header].filter(([key]) => key !== 'top_hash')));
  }

  add(entry: HashedEntry): void {
    checkNextKey(this.#previousKey, entry.logicalKey);
    this.#pending += canonicalEntry(entry);
    this.#previousKey = entry.logicalKey;
    if (this.#pending.length >= BATCH_CHARS) {
      this.#hash.update(this.#pending);
      this.#pending = '';
    }
  }

  digest(): string {
    return this.#hash.copy().update(this.#pending).digest('hex');
  }
}

export function canonicalEntry({ logicalKey, size, hash, meta }: HashedEntry): string {
  const checksum = `"hash":{"type":"${hash.type}","value":${canonicalString(hash.value)}}`;
  const key = `"logical_key":${canonicalString(logicalKey)}`;
  return `{${checksum},${key},"meta":${canonicalJson(meta)},"size":${checkedSize(size)}}`;
}
