import { createHash, type Hash } from 'node:crypto';
import { type JsonObject, type ManifestEntry, TopHasher } from '@baler/manifest';

export interface DraftEntry extends ManifestEntry {
  /** Of the pinned object, when it comes from a listing. */
  readonly etag?: string;
}

export interface ManifestContent {
  readonly header: JsonObject;
  /** In manifest order. Can be iterated more than once. */
  readonly entries: AsyncIterable<DraftEntry>;
  /** False when hashes were copied from someone else's manifest, so that no later job relies on them. */
  readonly hashesAreOurs: boolean;
  /** The top hash of the stored manifest whose folders' metadata is carried over. */
  readonly directoriesFrom?: string | undefined;
  /** The registry of that manifest, if it is another. */
  readonly directoriesIn?: string | undefined;
}

/** A manifest that is not stored yet. Its top hash is its name, so it is read once for that and once to upload. */
export interface Draft extends ManifestContent {
  readonly topHash: string;
  readonly pins: PinDigests;
  readonly entryCount: number;
  readonly bytes: number;
}

export async function draftManifest(content: ManifestContent): Promise<Draft> {
  const topHasher = new TopHasher(content.header);
  const pins = new PinDigester();
  let entryCount = 0;
  let bytes = 0;
  for await (const entry of content.entries) {
    topHasher.add(entry);
    pins.add(entry.physicalKey);
    entryCount += 1;
    bytes += entry.size;
  }
  return { ...content, topHash: topHasher.digest(), pins: pins.digests(), entryCount, bytes };
}

const FLUSH_CHARS = 64 * 1024;
const VERSION_QUERY = '?versionId=';

/** The top hash leaves out physical keys. These tell two manifests with one top hash apart. */
export interface PinDigests {
  /** Covers which objects the entries point at. */
  readonly keys: string;
  /** Covers which versions of them. */
  readonly versions: string;
}

export class PinDigester {
  readonly #keys: Hash = createHash('sha256');
  readonly #versions: Hash = createHash('sha256');
  #keyText = '';
  #versionText = '';

  /** Takes physical keys in manifest order. No version counts as version "null". */
  add(physicalKey: string): void {
    const query = physicalKey.indexOf(VERSION_QUERY);
    this.#keyText += `${query < 0 ? physicalKey : physicalKey.slice(0, query)}\n`;
    this.#versionText += `${query < 0 ? 'null' : physicalKey.slice(query + VERSION_QUERY.length)}\n`;
    if (this.#keyText.length >= FLUSH_CHARS) this.#flush();
  }

  digests(): PinDigests {
    this.#flush();
    return { keys: this.#keys.digest('hex'), versions: this.#versions.digest('hex') };
  }

  #flush(): void {
    this.#keys.update(this.#keyText);
    this.#versions.update(this.#versionText);
    this.#keyText = '';
    this.#versionText = '';
  }
}

/** What `finish` can do in one Lambda, with a margin. docs/performance.md has the measurement. */
export const MAX_ENTRIES = 3_000_000;
