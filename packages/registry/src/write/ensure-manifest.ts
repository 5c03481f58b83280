import { FormatError, parsePhysicalKey } from '@baler/manifest';
import {
  AbridgedList,
  type ObjectInfo,
  PackagingError,
  quote,
  retryConflicts,
  type Scratch,
  type Warning,
} from '@baler/store';
import type { PackageHandle } from '../commit/head-record.ts';
import { type Draft, PinDigester, type PinDigests } from '../manifests/draft.ts';
import {
  manifestInfo,
  manifestLocation,
  recordedPins,
  storedEntries,
  uploadManifest,
} from '../manifests/stored-manifest.ts';
import { holdersOf } from '../read/pointer-search.ts';
import { checkSharedPins, type SharedPins } from './shared-pins.ts';
import { announceRepointing, tagsOn } from './tag-marker.ts';

/**
 * What to do if the top hash has a manifest that points at other, readable objects. `shared` keeps it. `own` repoints
 * it, and fails if another name uses it. `own-if-free` keeps it in that case, and `repin` repoints it even then.
 */
export type Pinning = 'shared' | 'own-if-free' | 'own' | 'repin';

interface Verdict {
  readonly kind: 'keep' | 'repoint' | 'replace';
  readonly warnings: Warning[];
}

/** A draft, and the manifest that already has its name. */
interface Meeting {
  readonly pkg: PackageHandle;
  readonly draft: Draft;
  readonly existing: ObjectInfo;
  readonly pinning: Pinning;
  readonly scratch: Scratch;
}

const KEEP: Verdict = { kind: 'keep', warnings: [] };
const REPLACE: Verdict = { kind: 'replace', warnings: [] };

/**
 * Stores the draft, unless a manifest with its top hash will do. One top hash can stand for the same bytes in two
 * places. Older versions of the draft's own keys are refreshed, since a lifecycle rule will expire the old ones.
 * Another folder's manifest belongs to the packages that already use it, and is kept for as long as it can be read.
 * A tagged one is kept for as long as its pins exist.
 */
export function ensureManifest(
  pkg: PackageHandle,
  draft: Draft,
  scratch: Scratch,
  pinning: Pinning = 'shared',
): Promise<Warning[]> {
  const { registry } = pkg;
  // A write whose answer was lost looks, on the next try, like a manifest that needed nothing.
  let ofRepointing: Warning[] = [];
  return retryConflicts(pkg, manifestLocation(registry, draft.topHash), async () => {
    const existing = await manifestInfo(pkg, registry, draft.topHash);
    const verdict = existing
      ? await judge({ pkg, draft, existing, pinning, scratch }).catch(replaceIfDamaged)
      : REPLACE;
    if (verdict.kind === 'keep') return verdict.warnings.length > 0 ? verdict.warnings : ofRepointing;
    ofRepointing = verdict.warnings;
    const content =
      verdict.kind === 'repoint'
        ? { ...draft, directoriesFrom: draft.topHash, directoriesIn: registry }
        : draft;
    return (await uploadManifest(pkg, registry, content, existing)) ? verdict.warnings : 'conflict';
  });
}

/** Throws what `ensureManifest` would for a draft that must have pins of its own. It needs no versions, and writes nothing. */
export async function checkOwnPins(
  pkg: PackageHandle,
  draft: Draft,
  scratch: Scratch,
  pinning: Pinning,
): Promise<void> {
  const existing = await manifestInfo(pkg, pkg.registry, draft.topHash);
  const check = async (meeting: Meeting): Promise<void> => {
    if ((await storedPins(meeting)).keys !== draft.pins.keys)
      await refuseIfInUse(meeting, await sharedPins(meeting, true));
  };
  if (existing) await check({ pkg, draft, existing, pinning, scratch }).catch(replaceIfDamaged);
}

/** Whether the stored manifest may pin other versions of the draft's own keys. */
export async function pinsOtherVersions(pkg: PackageHandle, { topHash, pins }: Draft): Promise<boolean> {
  const existing = await manifestInfo(pkg, pkg.registry, topHash);
  const stored = existing && recordedPins(existing);
  return !stored || (stored.keys === pins.keys && stored.versions !== pins.versions);
}

/** The draft is, by its hash, exactly what a damaged manifest under this name should hold. */
function replaceIfDamaged(error: unknown): Verdict {
  if (error instanceof FormatError) return REPLACE;
  throw error;
}

async function judge(meeting: Meeting): Promise<Verdict> {
  const { pkg, draft, pinning } = meeting;
  const pins = await storedPins(meeting);
  if (pins.keys === draft.pins.keys) {
    if (pins.versions === draft.pins.versions || (await storedPinsAreNewer(pkg, draft))) return KEEP;
    return (await mayRepoint(meeting)) ? repointing(draft, 'older versions of the same files') : KEEP;
  }
  const shared = await sharedPins(meeting, pinning !== 'shared');
  const insists = pinning === 'own' || pinning === 'repin';
  if (insists) await refuseIfInUse(meeting, shared);
  const isWanted =
    insists ||
    shared.state === 'broken' ||
    (pinning === 'own-if-free' && (await otherNames(meeting)).length === 0);
  if (isWanted && (await mayRepoint(meeting))) return repointing(draft, quote(shared.location));
  // It has been tagged just now.
  if (insists) return judge(meeting);
  const caveat =
    shared.state === 'unchecked' ? ' Baler may not read those files, so it could not check them.' : '';
  const message =
    `The same files were packaged before from ${quote(shared.location)}, and both packages share one manifest, so this revision ` +
    `points there too.${caveat} To point it at files of its own, use "baler copy --with-data --repin", or give it another message or metadata.`;
  return { kind: 'keep', warnings: [{ code: 'SharedManifest', message }] };
}

function repointing({ topHash }: Draft, what: string): Verdict {
  const message = `The manifest ${topHash} pointed at ${what}, and now points at these. The bytes are the same. Every revision with that hash follows.`;
  return { kind: 'repoint', warnings: [{ code: 'Repinned', message }] };
}

async function storedPins({ pkg, draft, existing }: Meeting): Promise<PinDigests> {
  return recordedPins(existing) ?? digestStoredPins(pkg, draft.topHash);
}

function sharedPins({ pkg, draft, existing, scratch }: Meeting, mayBeArchived: boolean): Promise<SharedPins> {
  return checkSharedPins(pkg, draft, { ...existing, mayBeArchived }, scratch);
}

async function mayRepoint(meeting: Meeting): Promise<boolean> {
  const { pkg, draft } = meeting;
  const isProtected = async (): Promise<boolean> =>
    (await tagsOn(pkg, draft.topHash)).length > 0 && (await sharedPins(meeting, true)).state !== 'broken';
  if (await isProtected()) return false;
  await announceRepointing(pkg, draft.topHash);
  return !(await isProtected());
}

async function otherNames({ pkg, draft: { topHash } }: Meeting): Promise<string[]> {
  const holders = await holdersOf(pkg, pkg.registry, new Set([topHash]));
  return [...(holders.get(topHash) ?? [])].filter((name) => name !== pkg.name);
}

async function refuseIfInUse(meeting: Meeting, { state, location }: SharedPins): Promise<void> {
  const { pkg, pinning } = meeting;
  const { topHash } = meeting.draft;
  if (state === 'broken') return;
  const tags = await tagsOn(pkg, topHash);
  const users = AbridgedList.of(tags.length > 0 || pinning === 'repin' ? tags : await otherNames(meeting));
  if (users.count === 0) return;
  throw new PackagingError(
    pinning === 'repin' ? 'RevisionTagged' : 'ManifestShared',
    `s3://${pkg.registry} already has the manifest ${topHash}. It points at ${quote(location)}, and is used by ${users}. ` +
      `Give the copy a message with -m, so that it gets a hash of its own${tags.length > 0 ? '. Or remove the tag with "baler tag rm", copy, and tag it again' : ', or repoint them all with --repin'}.`,
  );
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
