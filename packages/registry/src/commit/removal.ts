import { pointerKey } from '@baler/manifest';
import { collect } from '@baler/store';
import { type Head, type PackageHandle, type Removal, readHead, swapHead } from './head-record.ts';
import { type Pointer, readPointer, secondsAfter, writeLatest } from './pointers.ts';

export function isRemoved(removal: Removal | undefined, second: number): boolean {
  return removal !== undefined && (second <= removal.through || removal.seconds.includes(second));
}

export function lastRemoved(removal: Removal | undefined): number {
  return Math.max(removal?.through ?? 0, ...(removal?.seconds ?? []));
}

/** Oldest first, and also those of a broken clock. */
export function allSeconds(pkg: PackageHandle): Promise<number[]> {
  return collect(secondsAfter(pkg, 0, Number.POSITIVE_INFINITY)).then((seconds) =>
    seconds.sort((a, b) => a - b),
  );
}

/** The newest of these pointers that holds a top hash. */
export async function newestSound(
  pkg: PackageHandle,
  seconds: readonly number[],
): Promise<{ second: number; topHash: string } | undefined> {
  for (const second of seconds.toReversed()) {
    const topHash = (await readPointer(pkg, second))?.topHash;
    if (topHash !== undefined) return { second, topHash };
  }
  return undefined;
}

/**
 * One step towards pointers that say what the head says of removals. True if there was none to take. It carries out a
 * removal that has just been committed. It also undoes a write or a delete that a stalled process sent before that,
 * which no condition can refuse: a pointer's key is free again once it has been deleted. Anyone may call it.
 */
export async function agreesWithRemoval(
  pkg: PackageHandle,
  head: Head,
  latest: Pointer | undefined,
): Promise<boolean> {
  const { removed } = head.value;
  if (!removed) return true;
  const seconds = await allSeconds(pkg);
  const standing = seconds.filter((second) => !isRemoved(removed, second));
  if (isOutdated(removed, latest, standing.at(-1))) {
    const newest = await newestSound(pkg, standing);
    if (newest ? newest.second !== latest?.stamp : latest) {
      if ((await readHead(pkg))?.etag !== head.etag) return false;
      if (newest) await writeLatest(pkg, latest, newest.topHash, newest.second);
      else await pkg.store.delete(pkg.registry, [pointerKey(pkg.name, 'latest')]);
      return false;
    }
  }
  const doomed: string[] = [];
  for (const second of seconds.filter((one) => isRemoved(removed, one))) {
    // Another program, whose clock is behind, can take such a second later. Its revision is new, and stays.
    if (removed.pending || (await readPointer(pkg, second))?.job !== undefined)
      doomed.push(pointerKey(pkg.name, second));
  }
  if (doomed.length > 0) await pkg.store.delete(pkg.registry, doomed);
  if (removed.pending)
    await swapHead(pkg, head, { ...head.value, removed: { ...removed, pending: undefined } });
  return doomed.length === 0 && !removed.pending;
}

/** A `latest` with no stamp is another program's, and stands unless it is the very one that was removed. */
function isOutdated(removal: Removal, latest: Pointer | undefined, newest: number | undefined): boolean {
  if (!latest) return newest !== undefined;
  if (latest.stamp !== undefined) return isRemoved(removal, latest.stamp) || latest.stamp < (newest ?? 0);
  return removal.pending !== undefined && latest.topHash === removal.pending.latest;
}
