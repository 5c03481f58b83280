import { backOff, together } from '@baler/store';
import { type Head, type PackageHandle, readHead, secondOf, swapHead } from './head-record.ts';
import { type Pointer, readPointer } from './pointers.ts';
import { claimSuperseded, contended, MAX_PUBLISH_ROUNDS, publish, replaceLatest } from './publish.ts';
import { agreesWithRemoval } from './removal.ts';

/** The package as a job found it, before listing. Plain data. A commit succeeds only if it is still so. */
export interface Base {
  readonly head: Head | undefined;
  /** The real `latest`, which other writers set without touching the head. */
  readonly latest: string | undefined;
}

/** Reads the package's state, after finishing whatever a crashed or slow job left half done. */
export async function readBase(pkg: PackageHandle): Promise<Base> {
  for (let round = 0; round < MAX_PUBLISH_ROUNDS; round += 1) {
    if (round > 1) await backOff(pkg.clock, 1, pkg.signal);
    const [head, latest] = await readHeadThenLatest(pkg);
    if (head && !head.value.published) await publish(pkg, head, latest);
    else if (head?.value.superseded !== undefined) await finishSuperseded(pkg, head);
    else if (head && !(await agreesWithRemoval(pkg, head, latest))) continue;
    else if (head && (await wasPutBack(pkg, head, latest))) await replaceLatest(pkg, head, latest);
    else return { head, latest: latest?.topHash };
  }
  throw contended(pkg);
}

/**
 * Whatever mends the pointers needs a `latest` that was read after the head. Usually there is nothing to mend, and
 * then the order does not matter, so the two are first read side by side.
 */
async function readHeadThenLatest(pkg: PackageHandle): Promise<[Head | undefined, Pointer | undefined]> {
  const [head, latest] = await together(readHead(pkg), readPointer(pkg, 'latest'));
  const isSettled =
    !head || (head.value.published && !head.value.removed && latest?.stamp === secondOf(head.value));
  return [head, isSettled ? latest : await readPointer(pkg, 'latest')];
}

/** For work that must write nothing, and so cannot finish what another job left half done. */
export async function peekBase(pkg: PackageHandle): Promise<Base> {
  return { head: await readHead(pkg), latest: (await readPointer(pkg, 'latest'))?.topHash };
}

async function finishSuperseded(pkg: PackageHandle, head: Head): Promise<void> {
  await claimSuperseded(pkg, head);
  await swapHead(pkg, head, { ...head.value, superseded: undefined });
}

/**
 * Whether a slow job wrote an older revision over `latest`. If the newest revision's pointer is gone too, someone
 * deleted that revision on purpose, and the older `latest` is right.
 */
async function wasPutBack(pkg: PackageHandle, head: Head, latest: Pointer | undefined): Promise<boolean> {
  const second = secondOf(head.value);
  if (latest?.stamp === undefined || latest.stamp >= second) return false;
  return (await readPointer(pkg, second)) !== undefined;
}
