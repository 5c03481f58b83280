import {
  type DirectoryLine,
  type JsonObject,
  type ManifestEntry,
  type ManifestRecord,
  manifestKey,
  readManifest,
  writeManifest,
} from '@baler/manifest';
import {
  backOff,
  MAX_REQUEST_ATTEMPTS,
  type ObjectContent,
  type ObjectInfo,
  readResumably,
  type StoreContext,
  StoreError,
  type WriteOptions,
  withRetries,
} from '@baler/store';
import type { Draft, PinDigests } from './draft.ts';

const HASHES_FIELD = 'baler-hashes';
const KEYS_FIELD = 'baler-keys';
const VERSIONS_FIELD = 'baler-versions';

export function openManifest(
  context: StoreContext,
  registry: string,
  topHash: string,
): Promise<ObjectContent | undefined> {
  return readResumably(context, { bucket: registry, key: manifestKey(topHash) });
}

export function manifestInfo(
  context: StoreContext,
  registry: string,
  topHash: string,
): Promise<ObjectInfo | undefined> {
  const location = { bucket: registry, key: manifestKey(topHash) };
  return withRetries(context.clock, context.signal, () => context.store.head(location));
}

/** In file order. Nothing, if the manifest does not exist. */
export async function* storedRecords(
  context: StoreContext,
  registry: string,
  topHash: string,
): AsyncGenerator<ManifestRecord> {
  const content = await openManifest(context, registry, topHash);
  if (content) yield* readManifest(content.body);
}

export async function* storedEntries(
  context: StoreContext,
  registry: string,
  topHash: string,
): AsyncGenerator<ManifestEntry> {
  for await (const record of storedRecords(context, registry, topHash))
    if (record.kind === 'entry') yield record.entry;
}

export async function storedHeader(
  context: StoreContext,
  registry: string,
  topHash: string,
): Promise<JsonObject | undefined> {
  for await (const record of storedRecords(context, registry, topHash))
    if (record.kind === 'header') return record.header;
  return undefined;
}

/** Whether Baler computed this manifest's hashes. */
export function isOurs(manifest: ObjectInfo): boolean {
  return manifest.metadata[HASHES_FIELD] === '1';
}

export function recordedPins(manifest: ObjectInfo): PinDigests | undefined {
  const { [KEYS_FIELD]: keys, [VERSIONS_FIELD]: versions } = manifest.metadata;
  return keys && versions ? { keys, versions } : undefined;
}

/** False on a conflict. `directories` is a function because a retry needs them again. */
export async function uploadManifest(
  context: StoreContext,
  registry: string,
  draft: Draft,
  condition: WriteOptions['condition'],
  directories: () => AsyncIterable<DirectoryLine> | Iterable<DirectoryLine> = () => [],
): Promise<boolean> {
  const { store, clock, signal } = context;
  const location = { bucket: registry, key: manifestKey(draft.topHash) };
  const metadata = {
    [KEYS_FIELD]: draft.pins.keys,
    [VERSIONS_FIELD]: draft.pins.versions,
    ...(draft.hashesAreOurs && { [HASHES_FIELD]: '1' }),
  };
  const outcome = await withRetries(clock, signal, () =>
    store.write(location, writeManifest(draft.header, draft.entries, directories()), {
      condition,
      metadata,
      signal,
    }),
  );
  return outcome.kind === 'written';
}

/** Returns the manifest that was there already, or undefined if the draft itself is now stored. */
export async function ensureManifest(
  context: StoreContext,
  registry: string,
  draft: Draft,
  directories?: () => AsyncIterable<DirectoryLine>,
): Promise<ObjectInfo | undefined> {
  for (let attempt = 1; attempt <= MAX_REQUEST_ATTEMPTS; attempt += 1) {
    const existing = await manifestInfo(context, registry, draft.topHash);
    if (existing) return existing;
    if (await uploadManifest(context, registry, draft, { ifAbsent: true }, directories)) return undefined;
    await backOff(context.clock, attempt, context.signal);
  }
  throw new StoreError('unavailable', registry, `Every write of the manifest ${draft.topHash} conflicted.`);
}
