import {
  type DirectoryLine,
  FormatError,
  type JsonObject,
  type ManifestEntry,
  type ManifestRecord,
  manifestKey,
  readManifest,
  writeManifest,
} from '@baler/manifest';
import {
  ifStill,
  type ObjectContent,
  type ObjectInfo,
  type ObjectLocation,
  type StoreContext,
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
  return context.store.read(manifestLocation(registry, topHash), { signal: context.signal });
}

export function manifestInfo(
  context: StoreContext,
  registry: string,
  topHash: string,
): Promise<ObjectInfo | undefined> {
  return context.store.head(manifestLocation(registry, topHash), { signal: context.signal });
}

/** In file order. Nothing, if the manifest does not exist. */
async function* storedRecords(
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

/** Undefined for a damaged manifest too, since a damaged earlier revision is no reason to refuse a new one. */
export function readableHeader(
  context: StoreContext,
  registry: string,
  topHash: string,
): Promise<JsonObject | undefined> {
  return storedHeader(context, registry, topHash).catch((error: unknown) => {
    if (error instanceof FormatError) return undefined;
    throw error;
  });
}

/** Whether Baler computed this manifest's hashes. */
export function isOurs(manifest: ObjectInfo): boolean {
  return manifest.metadata[HASHES_FIELD] === '1';
}

export function recordedPins(manifest: ObjectInfo): PinDigests | undefined {
  const { [KEYS_FIELD]: keys, [VERSIONS_FIELD]: versions } = manifest.metadata;
  return keys && versions ? { keys, versions } : undefined;
}

/** The lines in which other writers keep folders' metadata. The top hash does not cover them. */
async function* storedDirectories(
  context: StoreContext,
  registry: string,
  topHash: string,
): AsyncGenerator<DirectoryLine> {
  for await (const record of storedRecords(context, registry, topHash))
    if (record.kind === 'directory') yield record.directory;
}

export function manifestLocation(registry: string, topHash: string): ObjectLocation {
  return { bucket: registry, key: manifestKey(topHash) };
}

/** Replaces exactly `existing`, or creates the manifest. False on a conflict. */
export async function uploadManifest(
  context: StoreContext,
  registry: string,
  draft: Draft,
  existing: ObjectInfo | undefined,
): Promise<boolean> {
  const { header, entries, topHash, directoriesFrom, directoriesIn = registry } = draft;
  const metadata = {
    [KEYS_FIELD]: draft.pins.keys,
    [VERSIONS_FIELD]: draft.pins.versions,
    ...(draft.hashesAreOurs && { [HASHES_FIELD]: '1' }),
  };
  const directories =
    directoriesFrom === undefined ? [] : storedDirectories(context, directoriesIn, directoriesFrom);
  const outcome = await context.store.write(
    manifestLocation(registry, topHash),
    writeManifest(header, entries, directories),
    { condition: ifStill(existing), metadata, signal: context.signal },
  );
  return outcome.kind === 'written';
}
