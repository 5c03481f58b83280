import { type Head, type PackageHandle, readHead, secondOf, swapHead } from './head-record.ts';
import { claimSecond, nextSecond, type Pointer, readPointer, secondsAfter, writeLatest } from './pointers.ts';

/** Each further round means that another job committed meanwhile, so this bounds a wait and not a retry. */
export const MAX_PUBLISH_ROUNDS = 100;

/** Whoever swapped the head after reading `latest` has made the check that `replaceLatest` would make. */
type HeadCheck = 'just swapped';

export function contended(pkg: Pick<PackageHandle, 'registry' | 'name'>): Error {
  return new Error(
    `Other jobs kept revising ${pkg.name} in ${pkg.registry}. Try again when they have finished.`,
  );
}

/**
 * One try at making the pointers say what an unpublished head says. Anyone may do this, any number of times.
 * After `false` the caller must call `readBase`, which tries again and undoes a write that came too late.
 */
export async function publish(
  pkg: PackageHandle,
  head: Head,
  latest: Pointer | undefined,
  headCheck?: HeadCheck,
): Promise<boolean> {
  if (!(await claimPointers(pkg, head))) return false;
  const overtaker = await overtakingHash(pkg, head, latest);
  if (overtaker === undefined && !(await replaceLatest(pkg, head, latest, headCheck))) return false;
  const published = {
    ...head.value,
    top_hash: overtaker ?? head.value.top_hash,
    published: true,
    superseded: undefined,
  };
  return (await swapHead(pkg, head, published)) !== undefined;
}

/**
 * Points `latest` at the head's revision. The head is checked after `latest` was read, so if a newer revision
 * comes at any later time, this write's condition fails, however late the write lands. There is one exception.
 * An ETag follows the content, so if newer revisions bring `latest` back to the hash that was read, a late write
 * still succeeds. `latest` is therefore stamped with its revision's second, by which `readBase` sees that it has
 * gone back in time, and mends it.
 */
export async function replaceLatest(
  pkg: PackageHandle,
  head: Head,
  latest: Pointer | undefined,
  headCheck?: HeadCheck,
): Promise<boolean> {
  const second = secondOf(head.value);
  if (latest?.topHash === head.value.top_hash && latest.stamp === second) return true;
  if (!headCheck && (await readHead(pkg))?.etag !== head.etag) return false;
  return writeLatest(pkg, latest, head.value.top_hash, second);
}

/** False when a revision's second was taken, and the head has to be read again. */
async function claimPointers(pkg: PackageHandle, head: Head): Promise<boolean> {
  const { revisions, superseded } = head.value;
  const isPair = superseded !== undefined && revisions[1]?.job === superseded;
  if (!isPair) await claimSuperseded(pkg, head);
  const unwritten = revisions.slice(0, isPair ? 2 : 1);
  for (const [index, revision] of [...unwritten.entries()].reverse()) {
    if (await claimSecond(pkg, revision)) continue;
    // The new second goes through the head, so that two publishers cannot choose different ones.
    const second = await nextSecond(pkg, secondOf(head.value));
    const moved = revisions.map((other, at) =>
      at <= index ? { ...other, second: second + index - at } : other,
    );
    await swapHead(pkg, head, { ...head.value, revisions: moved });
    return false;
  }
  return true;
}

/** A release that knows nothing of superseded jobs publishes only the revision that restores, and leaves this. */
export async function claimSuperseded(pkg: PackageHandle, { value }: Head): Promise<void> {
  const revision = value.revisions.find(({ job }) => job === value.superseded);
  if (revision) await claimSecond(pkg, revision);
}

/**
 * The hash that another program, such as quilt3, pushed after our revision was committed. It stays `latest`.
 * Such a push leaves a `latest` with no stamp, and a pointer later than ours. If `latest` holds a new hash, any
 * later pointer is proof enough, since quilt3 overwrites a pointer of the same second and the push's own may be
 * gone. If `latest` still holds the hash that our commit replaced, a later pointer must hold that hash too.
 * Otherwise the push stopped before it wrote `latest`, and ours should be written.
 */
async function overtakingHash(
  pkg: PackageHandle,
  head: Head,
  latest: Pointer | undefined,
): Promise<string | undefined> {
  if (latest?.topHash === undefined || latest.stamp !== undefined) return undefined;
  for await (const later of secondsAfter(pkg, secondOf(head.value))) {
    if (latest.topHash !== head.value.replaces) return latest.topHash;
    if ((await readPointer(pkg, later))?.topHash === latest.topHash) return latest.topHash;
  }
  return undefined;
}
