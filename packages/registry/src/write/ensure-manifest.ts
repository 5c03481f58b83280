import { FormatError, parsePhysicalKey } from '@baler/manifest';
import { type ObjectInfo, quote, retryConflicts, type Scratch, type Warning } from '@baler/store';
import type { PackageHandle } from '../commit/head-record.ts';
import { type Draft, PinDigester, type PinDigests } from '../manifests/draft.ts';
import {
  manifestInfo,
  manifestLocation,
  recordedPins,
  storedEntries,
  uploadManifest,
} from '../manifests/stored-manifest.ts';
import { checkSharedPins } from './shared-pins.ts';

type Verdict =
  { readonly kind: 'keep'; readonly warnings: Warning[] } | { readonly kind: 'refresh' | 'replace' };

/**
 * Stores the draft, unless a manifest with its top hash will do. One top hash can stand for the same bytes in two
 * places. Older versions of the draft's own keys are refreshed, since a lifecycle rule will expire the old ones.
 * Another folder's manifest belongs to the packages that already use it, and is kept for as long as it can be read.
 */
export function ensureManifest(pkg: PackageHandle, draft: Draft, scratch: Scratch): Promise<Warning[]> {
  const { registry } = pkg;
  return retryConflicts(pkg, manifestLocation(registry, draft.topHash), async () => {
    const existing = await manifestInfo(pkg, registry, draft.topHash);
    const verdict: Verdict = existing ? await judge(pkg, draft, existing, scratch) : { kind: 'replace' };
    if (verdict.kind === 'keep') return verdict.warnings;
    const content = verdict.kind === 'refresh' ? { ...draft, directoriesFrom: draft.topHash } : draft;
    return (await uploadManifest(pkg, registry, content, existing)) ? [] : 'conflict';
  });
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

/**
 * Whether the stored manifest, which pins other versions of the draft's own keys, comes from a later listing.
 * The head cannot say, since packages of other names share the manifest. The first file that differs can: if
 * the stored version is its current one, the draft's has been overwritten.
 */
async function storedPinsAreNewer(pkg: PackageHandle, draft: Draft): Promise<boolean> {
  const drafted = draft.entries[Symbol.asyncIterator]();
  try {
    for await (const { physicalKey } of storedEntries(pkg, pkg.registry, draft.topHash)) {
      const ours = await drafted.next();
      if (ours.done) return false;
      if (ours.value.physicalKey === physicalKey) continue;
      const { bucket, key, versionId = 'null' } = parsePhysicalKey(physicalKey);
      if (versionId === (parsePhysicalKey(ours.value.physicalKey).versionId ?? 'null')) continue;
      const current = await pkg.store.head({ bucket, key }, { signal: pkg.signal });
      return current !== undefined && (current.versionId ?? 'null') === versionId;
    }
    return false;
  } finally {
    await drafted.return?.();
  }
}
