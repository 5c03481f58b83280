import { type Head, type PackageHandle, readHead, secondOf, swapHead } from './head-record.ts';
import { claimSecond, nextSecond, type Pointer, readPointer, secondsAfter, writeLatest } from './pointers.ts';

/** Each further round means that another job committed meanwhile, so this bounds a wait and not a retry. */
export const MAX_PUBLISH_ROUNDS = 100;

export function contended(pkg: Pick<PackageHandle, 'registry' | 'name'>): Error {
  return new Error(
    `Other jobs kept revising ${pkg.name} in ${pkg.registry}. Try again when they have finished.`,
  );
}

/**
 * One try at making the pointers say what an unpublished head says. Anyone may do this, any number of times.
 * After `false` the caller must call `readBase`, which tries again and undoes a write that came too late.
 */
export async function publish(pkg: PackageHandle, head: Head, latest: Pointer | undefined): Promise<boolean> {
  if (!(await hasPointer(pkg, head))) return false;
  const overtaker = await overtakingHash(pkg, head, latest);
  if (overtaker === undefined && !(await replaceLatest(pkg, head, latest))) return false;
  const published = { ...head.value, top_hash: overtaker ?? head.value.top_hash, published: true };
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
): Promise<boolean> {
  const second = secondOf(head.value);
  if (latest?.topHash === head.value.top_hash && latest.stamp === second) return true;
  if ((await readHead(pkg))?.etag !== head.etag) return false;
  return writeLatest(pkg, latest, head.value.top_hash, second);
}

/** False when the revision's second was taken, and the head has to be read again. */
async function hasPointer(pkg: PackageHandle, head: Head): Promise<boolean> {
  const [newest, ...earlier] = head.value.revisions;
  if (!newest || (await claimSecond(pkg, newest))) return true;
  // The new second goes through the head, so that two publishers cannot choose different ones.
  const moved = { ...newest, second: await nextSecond(pkg, newest.second) };
  await swapHead(pkg, head, { ...head.value, revisions: [moved, ...earlier] });
  return false;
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
