import { isTopHash, pointerKey, pointerPrefix } from '@baler/manifest';
import { ifStill, listKeys, readSmall, retryConflicts } from '@baler/store';
import type { HeadRevision, PackageHandle } from './head-record.ts';

const JOB_FIELD = 'baler-job';
const SECOND_FIELD = 'baler-second';
const MAX_POINTER_BYTES = 1024;
/** A pointer further ahead than this comes from a broken clock, and following it would date every revision wrongly. */
const MAX_SECONDS_AHEAD = 86_400;

export interface Pointer {
  /** Undefined when the object does not hold a top hash. */
  readonly topHash: string | undefined;
  /** On a timestamp pointer that Baler wrote. */
  readonly job: string | undefined;
  /** On a `latest` that Baler wrote: the second of the revision. */
  readonly stamp: number | undefined;
  readonly etag: string;
}

export async function readPointer(pkg: PackageHandle, tag: number | 'latest'): Promise<Pointer | undefined> {
  const location = { bucket: pkg.registry, key: pointerKey(pkg.name, tag) };
  const found = await readSmall(pkg.store, location, MAX_POINTER_BYTES, 'pointer');
  if (!found) return undefined;
  const text = Buffer.from(found.bytes).toString('utf8').trim();
  const { [JOB_FIELD]: job, [SECOND_FIELD]: stamp = '' } = found.info.metadata;
  return {
    topHash: isTopHash(text) ? text : undefined,
    job,
    stamp: /^\d+$/.test(stamp) ? Number(stamp) : undefined,
    etag: found.info.etag,
  };
}

export function isPointerOf(pointer: Pointer | undefined, jobId: string): boolean {
  return pointer?.job === encodeURIComponent(jobId);
}

/** Creates a revision's timestamp pointer. False if another writer holds that second. */
export function claimSecond(pkg: PackageHandle, revision: HeadRevision): Promise<boolean> {
  const location = { bucket: pkg.registry, key: pointerKey(pkg.name, revision.second) };
  const options = {
    condition: { ifAbsent: true },
    metadata: { [JOB_FIELD]: encodeURIComponent(revision.job) },
  } as const;
  return retryConflicts(pkg, location, async () => {
    const outcome = await pkg.store.write(location, Buffer.from(revision.top_hash), options);
    if (outcome.kind === 'written') return true;
    const holder = await readPointer(pkg, revision.second);
    // A 409 can come from a rival write that then failed too, which leaves the second free.
    if (!holder) return 'conflict';
    return holder.topHash === revision.top_hash && isPointerOf(holder, revision.job);
  });
}

/** False if `latest` is no longer the one that was `seen`. */
export async function writeLatest(
  pkg: PackageHandle,
  seen: Pointer | undefined,
  topHash: string,
  second: number,
): Promise<boolean> {
  const location = { bucket: pkg.registry, key: pointerKey(pkg.name, 'latest') };
  const condition = ifStill(seen);
  const options = { condition, metadata: { [SECOND_FIELD]: `${second}` } };
  const outcome = await pkg.store.write(location, Buffer.from(topHash), options);
  return outcome.kind === 'written';
}

/** The seconds of the package's pointers after `second`, oldest first. */
export async function* secondsAfter(
  pkg: PackageHandle,
  second: number,
  horizon = pkg.clock.nowMs() / 1000 + MAX_SECONDS_AHEAD,
): AsyncGenerator<number> {
  const prefix = pointerPrefix(pkg.name);
  const query = { bucket: pkg.registry, prefix, startAfter: pointerKey(pkg.name, second) };
  for await (const { key } of listKeys(pkg, query)) {
    const tag = key.slice(prefix.length);
    if (/^\d+$/.test(tag) && Number(tag) > second && Number(tag) <= horizon) yield Number(tag);
  }
}

/** Now, or else the first second that comes after `previous` and after every pointer, whoever wrote it. */
export async function nextSecond(pkg: PackageHandle, previous: number): Promise<number> {
  let second = Math.max(Math.floor(pkg.clock.nowMs() / 1000), previous + 1);
  for await (const taken of secondsAfter(pkg, second - 1)) second = Math.max(second, taken + 1);
  return second;
}
