import { type DirectoryLine, FormatError, parsePhysicalKey } from '@baler/manifest';
import {
  MAX_REQUEST_ATTEMPTS,
  type ObjectInfo,
  quote,
  type Scratch,
  StoreError,
  type Warning,
  withRetries,
} from '@baler/store';
import type { PackageHandle } from '../commit/head-record.ts';
import { type Draft, PinDigester, type PinDigests } from '../manifests/draft.ts';
import {
  manifestInfo,
  recordedPins,
  storedEntries,
  storedRecords,
  uploadManifest,
} from '../manifests/stored-manifest.ts';
import { checkSharedPins } from './shared-pins.ts';

type Verdict =
  { readonly kind: 'keep'; readonly warnings: Warning[] } | { readonly kind: 'refresh' | 'replace' };

/**
 * One top hash can stand for the same bytes in two places. Older versions of the draft's own keys are
 * refreshed, since a lifecycle rule will expire the old ones. Another folder's manifest belongs to the
 * packages that already use it, and is kept for as long as it can be read.
 */
export async function reconcilePins(
  pkg: PackageHandle,
  draft: Draft,
  found: ObjectInfo,
  scratch: Scratch,
): Promise<Warning[]> {
  let existing: ObjectInfo | undefined = found;
  for (let attempt = 1; attempt <= MAX_REQUEST_ATTEMPTS; attempt += 1) {
    const verdict: Verdict = existing ? await judge(pkg, draft, existing, scratch) : { kind: 'replace' };
    if (verdict.kind === 'keep') return verdict.warnings;
    const condition = existing ? { ifMatch: existing.etag } : ({ ifAbsent: true } as const);
    const directories = verdict.kind === 'refresh' ? () => storedDirectories(pkg, draft.topHash) : undefined;
    if (await uploadManifest(pkg, pkg.registry, draft, condition, directories)) return [];
    existing = await manifestInfo(pkg, pkg.registry, draft.topHash);
  }
  throw new StoreError(
    'unavailable',
    pkg.registry,
    `Every refresh of the manifest ${draft.topHash} conflicted.`,
  );
}

async function judge(
  pkg: PackageHandle,
  draft: Draft,
  existing: ObjectInfo,
  scratch: Scratch,
): Promise<Verdict> {
  try {
    const pins = recordedPins(existing) ?? (await digestStoredPins(pkg, draft.topHash));
    if (pins.keys === draft.pins.keys) {
      const isFresh = pins.versions === draft.pins.versions || (await storedPinsAreNewer(pkg, draft));
      return isFresh ? { kind: 'keep', warnings: [] } : { kind: 'refresh' };
    }
    const shared = await checkSharedPins(pkg, draft, existing, scratch);
    if (shared.state === 'broken') return { kind: 'refresh' };
    const caveat =
      shared.state === 'unchecked' ? ' Baler may not read those files, so it could not check them.' : '';
    const message =
      `The same files were packaged before from ${quote(shared.location)}, and both packages share one manifest, ` +
      `so this revision points there too.${caveat} For a manifest of its own, give it another message or metadata.`;
    return { kind: 'keep', warnings: [{ code: 'SharedManifest', message }] };
  } catch (error) {
    // The draft is, by its hash, exactly what a damaged manifest under this name should hold.
    if (error instanceof FormatError) return { kind: 'replace' };
    throw error;
  }
}

async function digestStoredPins(pkg: PackageHandle, topHash: string): Promise<PinDigests> {
  const digester = new PinDigester();
  for await (const entry of storedEntries(pkg, pkg.registry, topHash)) digester.add(entry.physicalKey);
  return digester.digests();
}

/** Other writers keep folders' metadata in lines that the top hash does not cover. */
async function* storedDirectories(pkg: PackageHandle, topHash: string): AsyncGenerator<DirectoryLine> {
  for await (const record of storedRecords(pkg, pkg.registry, topHash)) {
    if (record.kind === 'directory') yield record.directory;
  }
}

/**
 * Whether the stored manifest, which pins other versions of the draft's own keys, comes from a later listing.
 * The head cannot say, since packages of other names share the manifest. The first file that differs can: if
 * the stored version is its current one, the draft's has been overwritten.
 */
export async function storedPinsAreNewer(pkg: PackageHandle, draft: Draft): Promise<boolean> {
  const drafted = draft.entries[Symbol.asyncIterator]();
  try {
    for await (const { physicalKey } of storedEntries(pkg, pkg.registry, draft.topHash)) {
      const ours = await drafted.next();
      if (ours.done) return false;
      if (ours.value.physicalKey === physicalKey) continue;
      const { bucket, key, versionId = 'null' } = parsePhysicalKey(physicalKey);
      if (versionId === (parsePhysicalKey(ours.value.physicalKey).versionId ?? 'null')) continue;
      const current = await withRetries(pkg.clock, pkg.signal, () => pkg.store.head({ bucket, key }));
      return current !== undefined && (current.versionId ?? 'null') === versionId;
    }
    return false;
  } finally {
    await drafted.return?.();
  }
}
