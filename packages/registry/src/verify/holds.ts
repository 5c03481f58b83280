import { AbridgedList, type DataEngine, type ObjectRef, quote } from '@baler/store';
import { manifestInfo, manifestLocation } from '../manifests/stored-manifest.ts';
import type { OpenPackage } from '../read/open-package.ts';
import { canBeOverwritten, headPinned, pinnedObject } from '../read/pinned-object.ts';
import type { CheckProgress } from '../read/reports.ts';
import { forEachFile } from './check-file.ts';

async function manifestVersion(engine: DataEngine, { registry, topHash }: OpenPackage): Promise<ObjectRef> {
  const info = await manifestInfo(engine, registry, topHash);
  return { ...manifestLocation(registry, topHash), versionId: info?.versionId };
}

/**
 * Puts a legal hold on the manifest and on every version that it pins. If that cannot be done for all, it gives the
 * reasons and holds none, since Baler could not take a useless hold back.
 */
export async function holdRevision(
  engine: DataEngine,
  pkg: OpenPackage,
  onProgress?: (progress: CheckProgress) => void,
): Promise<string[]> {
  const { data, signal } = engine;
  const manifest = await manifestVersion(engine, pkg);
  const buckets = new Set([pkg.registry]);
  const unversioned = AbridgedList.of(canBeOverwritten(manifest) ? ['the manifest'] : []);
  for await (const entry of pkg.entries) {
    const pin = pinnedObject(entry);
    buckets.add(pin.bucket);
    if (canBeOverwritten(pin)) unversioned.add(quote(entry.logicalKey));
  }
  const reasons: string[] = [];
  for (const bucket of buckets) {
    if (!(await data.hasObjectLock(bucket, { signal })))
      reasons.push(
        `The bucket ${quote(bucket)} has no Object Lock. Turn that on. Or remove the tag, copy the package with its data to a bucket that has it, and tag it there.`,
      );
  }
  if (unversioned.count > 0)
    reasons.push(
      `These have no version to hold: ${unversioned}. Use "baler copy --with-data" to a versioned bucket.`,
    );
  if (reasons.length > 0) return reasons;

  // A file that is gone must come to light before the first hold. One that is archived can be held.
  await forEachFile(
    pkg,
    { signal },
    async (entry, work) => void (await headPinned({ ...engine, signal: work.signal }, entry, true)),
  );
  await forEachFile(pkg, { signal, onProgress }, (entry, work) =>
    data.hold(pinnedObject(entry), { signal: work.signal }),
  );
  await data.hold(manifest, { signal });
  return [];
}

/** Tells `onUnheld` of each file with no hold, and of the manifest by its key. */
export async function checkHolds(
  engine: DataEngine,
  pkg: OpenPackage,
  onUnheld: (key: string) => Promise<void>,
): Promise<void> {
  const { data, signal } = engine;
  const manifest = await manifestVersion(engine, pkg);
  if (!(await data.isHeld(manifest, { signal }))) await onUnheld(manifest.key);
  await forEachFile(pkg, { signal }, async (entry, work) => {
    if (!(await data.isHeld(pinnedObject(entry), { signal: work.signal }))) await onUnheld(entry.logicalKey);
  });
}
