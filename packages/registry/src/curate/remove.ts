import { type PackageRef, pointerKey } from '@baler/manifest';
import { AbridgedList, type DataEngine, PackagingError, randomToken } from '@baler/store';
import pMap from 'p-map';
import { type Base, peekBase, readBase } from '../commit/base.ts';
import { type HeadRecord, type PackageHandle, type Removal, secondOf } from '../commit/head-record.ts';
import { allSeconds, isRemoved, newestSound } from '../commit/removal.ts';
import { restoredNote } from '../edits/note-edits.ts';
import { POINTER_READ_CONCURRENCY, pointedHash } from '../read/pointer-search.ts';
import type { RemovalReport } from '../read/reports.ts';
import { namedSecond, noSuchPackage, refuseForeign, refusePath, resolvePackage } from '../read/resolve.ts';
import { changeHead } from './change-head.ts';
import { purge } from './purge.ts';

/** These are kept in the head record. A stalled job can only bring back a recent pointer, so old seconds may go. */
const MAX_SECONDS_REMEMBERED = 1000;
const MAX_MANIFESTS_PURGED = 2000;

export interface RemoveOptions {
  /** Also erases the manifests that nothing else names, with every old version. */
  readonly purge?: boolean | undefined;
  /** Asked once, before anything is changed. It throws to refuse. `topHash` is undefined for a whole package. */
  readonly confirm?:
    | ((what: { readonly revisions: number; readonly topHash: string | undefined }) => Promise<void>)
    | undefined;
}

/** Which pointers to remove. With neither field, all. */
interface Choice {
  readonly topHash?: string | undefined;
  readonly second?: number | undefined;
}

interface Plan {
  readonly changes: Partial<HeadRecord>;
  readonly revisions: number;
}

/** Removes a package's pointers or one revision's, and never a data file. It first finishes any removal that was cut short. */
export async function removePackage(
  engine: DataEngine,
  ref: PackageRef,
  options: RemoveOptions = {},
): Promise<RemovalReport> {
  refusePath(ref, 'rm');
  const { registry, name } = ref;
  const pkg = { ...engine, registry, name };
  const before = (await peekBase(pkg)).head?.value;
  const { pending, purging } = before?.removed ?? {};
  const wasCutShort = pending !== undefined || (purging !== undefined && options.purge === true);
  const id = randomToken(engine.clock);
  let revisions = 0;
  try {
    // "latest" has moved on since the command that is being repeated, and must not take a second revision with it.
    const choice = wasCutShort && ref.tag === 'latest' ? undefined : await choose(pkg, ref, options);
    const planFor = (base: Base): Promise<Plan> => plan(pkg, base, choice ?? {}, id, options);
    if (choice) {
      ({ revisions } = await planFor(await readBase(pkg)));
      await options.confirm?.({ revisions, topHash: choice.topHash });
      // Someone who may not delete must not commit a removal, which every later job would have to finish.
      await pkg.store.delete(registry, [pointerKey(name, 0)]);
      await changeHead(pkg, async (base) =>
        base.head?.value.removed?.id === id ? undefined : (await planFor(base)).changes,
      );
    }
  } catch (error) {
    const isGone = error instanceof PackagingError && ['NoSuchPackage', 'NotARevision'].includes(error.code);
    if (!isGone || !wasCutShort) throw error;
  }
  const base = await readBase(pkg);
  const erasure = options.purge ? await purge(pkg, base, before) : { ok: true, erased: [], not_erased: [] };
  return { status: 'removed', registry, name, revisions, latest: base.latest ?? null, ...erasure };
}

async function choose(
  pkg: PackageHandle,
  ref: PackageRef,
  { purge: purges }: RemoveOptions,
): Promise<Choice> {
  if ((ref.topHash ?? ref.tag) === undefined) return {};
  const revision = await resolvePackage(pkg, ref);
  const { topHash } = revision;
  // A revision that was removed earlier can still be purged. A manifest that another name has is never erased.
  if (!(purges && (await peekBase(pkg)).head?.value.removed)) refuseForeign(revision);
  return {
    topHash,
    second: namedSecond(ref),
  };
}

async function plan(
  pkg: PackageHandle,
  base: Base,
  choice: Choice,
  id: string,
  options: RemoveOptions,
): Promise<Plan> {
  const head = base.head?.value;
  const isWhole = choice.topHash === undefined;
  const seconds = await allSeconds(pkg);
  const hashes =
    isWhole && !options.purge
      ? []
      : await pMap(seconds, (second) => pointedHash(pkg, pkg, second), {
          concurrency: POINTER_READ_CONCURRENCY,
        });
  const doomed = seconds.filter(
    (second, at) =>
      isWhole || (choice.second === undefined ? hashes[at] === choice.topHash : second === choice.second),
  );
  const takesLatest = base.latest !== undefined && (isWhole || base.latest === choice.topHash);
  const purged = !options.purge
    ? []
    : isWhole
      ? [...hashes, base.latest, ...(head?.revisions ?? []).map(({ top_hash }) => top_hash)]
      : [choice.topHash];
  if (doomed.length === 0 && !takesLatest && !purged.some(Boolean)) throw noSuchPackage(pkg);
  refuseTagged(pkg, head, choice);

  const earlier = head?.removed;
  const through = Math.max(earlier?.through ?? 0, ...(isWhole ? [secondOf(head), seconds.at(-1) ?? 0] : []));
  const removed: Removal = {
    id,
    through,
    seconds: [...(earlier?.seconds ?? []), ...doomed]
      .filter((second) => second > through)
      .slice(-Math.max(MAX_SECONDS_REMEMBERED, doomed.length)),
    pending: { latest: takesLatest ? base.latest : undefined },
    purging: options.purge ? toPurge(head, purged) : earlier?.purging,
  };
  const changes = { removed };
  if (!takesLatest) return { changes, revisions: doomed.length };
  const restored = (
    await newestSound(
      pkg,
      seconds.filter((second) => !isRemoved(removed, second)),
    )
  )?.topHash;
  const note = head?.edits;
  const edits = restored === base.latest ? note : restored && note && restoredNote(note, restored);
  return {
    changes: {
      ...changes,
      edits: edits || undefined,
      ...(restored && { top_hash: restored }),
      ...(edits && { source: edits.source }),
    },
    revisions: doomed.length,
  };
}

function refuseTagged({ name }: PackageHandle, head: HeadRecord | undefined, { topHash }: Choice): void {
  const tags = (head?.tags ?? []).filter(({ top_hash }) => topHash === undefined || top_hash === topHash);
  if (tags.length === 0) return;
  throw new PackagingError(
    'RevisionTagged',
    `Nothing was removed, because people may have cited ${AbridgedList.of(tags.map(({ tag }) => `${name}:${tag}`))}. Remove the tag first, with "baler tag rm".`,
  );
}

function toPurge(
  head: HeadRecord | undefined,
  hashes: readonly (string | null | undefined)[],
): Removal['purging'] {
  const unfinished = head?.removed?.purging;
  const manifests = new Set([...(unfinished?.manifests ?? []), ...hashes.flatMap((hash) => hash ?? [])]);
  if (manifests.size > MAX_MANIFESTS_PURGED)
    throw new PackagingError(
      'LimitExceeded',
      `One purge takes ${MAX_MANIFESTS_PURGED} revisions. Purge those that hold the secret one by one.`,
    );
  const notes = head?.edits ? [head.edits, ...(head.edits.earlier ?? [])] : [];
  const lists = notes.flatMap(({ top_hash, list }) => (manifests.has(top_hash) && list) || []);
  return { manifests: [...manifests], lists: [...new Set([...(unfinished?.lists ?? []), ...lists])] };
}
