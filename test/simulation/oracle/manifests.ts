import { Violation } from '../world/violation.ts';
import type { Change, WitnessedStore } from '../world/witnessed-store.ts';
import { type Entry, hashOf, MANIFESTS, POINTERS, parseManifest, pinOf, topHashOf } from './quilt-format.ts';

/** At every moment, each pointer named a whole manifest, and each hash was that of the bytes pinned beside it. */
export function checkManifests(store: WitnessedStore, registry: string): void {
  const stored = new Set<string | undefined>();
  for (const change of store.changesUnder(registry, '.quilt/')) {
    if (change.key.startsWith(MANIFESTS)) stored.add(checkedManifest(store, change));
    else if (change.key.startsWith(POINTERS) && change.text !== undefined && !stored.has(change.text)) {
      throw new Violation('whole manifest', `${change.key} named ${change.text}, which was not stored.`);
    }
  }
}

function checkedManifest(store: WitnessedStore, { key, text }: Change): string {
  if (!text?.endsWith('\n')) throw new Violation('whole manifest', `${key} was deleted or cut short.`);
  const { header, entries } = parseManifest(text);
  const topHash = topHashOf(header, entries);
  if (key !== MANIFESTS + topHash) throw new Violation('whole manifest', `${key} hashes to ${topHash}.`);
  const wrong = entries.find((entry) => !pinsItsBytes(store, entry));
  if (wrong) throw new Violation('right hash', `${key} has a wrong hash or size for ${wrong.physical_keys}.`);
  return topHash;
}

/** Version "null" pins nothing, so any bytes that the key held under it will do. */
function pinsItsBytes(store: WitnessedStore, entry: Entry): boolean {
  const { bucket, key, versionId } = pinOf(entry);
  return store
    .changesTo(bucket, key)
    .some((change) => change.versionId === versionId && holds(change, entry));
}

export function holds({ text }: Pick<Change, 'text'>, entry: Entry | undefined): boolean {
  if (text === undefined || entry === undefined) return text === entry;
  return text.length === entry.size && hashOf(text) === entry.hash.value;
}
