import {
  type ObjectLocation,
  type RecordFormat,
  readRecord,
  retryConflicts,
  type StoreContext,
  updateRecord,
} from '@baler/store';
import * as z from 'zod';
import { type PackageHandle, readHead } from '../commit/head-record.ts';
import { manifestLocation, openManifest } from '../manifests/stored-manifest.ts';

/*
 * Packages of several names can share a manifest, and one's tag must stop another's job from repointing it. So each such
 * hash has a marker for the whole registry. It only says which heads to ask: they hold the tags.
 *
 * A job counts its repointing in the marker, then looks for tags, then writes. `tag add` names its package in the marker,
 * commits the tag, and then reads the count. So one of the two always sees the other.
 */

const MARKER_PREFIX = '.quilt/baler/tagged/';

const marker = z.object({
  names: z.array(z.string()),
  /** Repointings that have been begun, and how many of those can no longer land. */
  repointings: z.int().nonnegative(),
  fenced: z.int().nonnegative(),
});

type Marker = z.infer<typeof marker>;

const MARKER_FORMAT: RecordFormat<Marker> = {
  what: 'marker of a tagged manifest',
  version: 1,
  maxBytes: 1024 ** 2,
  schema: marker,
  remedy: 'Delete it, and run "baler tag add" again for each tag of that revision.',
};

const BLANK: Marker = { names: [], repointings: 0, fenced: 0 };

function locationOf({ registry }: PackageHandle, topHash: string): ObjectLocation {
  return { bucket: registry, key: `${MARKER_PREFIX}${topHash}.json` };
}

function update(
  pkg: PackageHandle,
  topHash: string,
  change: (stored: Marker) => Partial<Marker>,
): Promise<Marker> {
  return updateRecord(pkg, locationOf(pkg, topHash), MARKER_FORMAT, (stored = BLANK) => ({
    ...stored,
    ...change(stored),
  }));
}

async function read(pkg: PackageHandle, topHash: string): Promise<Marker> {
  return (await readRecord(pkg.store, locationOf(pkg, topHash), MARKER_FORMAT, pkg.signal))?.value ?? BLANK;
}

/** Each as `team/name:tag`, in any package of the registry. */
export async function tagsOn(pkg: PackageHandle, topHash: string): Promise<string[]> {
  const found: string[] = [];
  for (const name of (await read(pkg, topHash)).names) {
    const tags = (await readHead({ ...pkg, name }))?.value.tags ?? [];
    found.push(...tags.flatMap(({ tag, top_hash }) => (top_hash === topHash ? `${name}:${tag}` : [])));
  }
  return found;
}

export async function announceTag(pkg: PackageHandle, topHash: string): Promise<void> {
  await update(pkg, topHash, ({ names }) => ({ names: [...new Set([...names, pkg.name])] }));
}

export async function announceRepointing(pkg: PackageHandle, topHash: string): Promise<void> {
  await update(pkg, topHash, ({ repointings }) => ({ repointings: repointings + 1 }));
}

/**
 * Makes sure that no repointing which began before a tag can still land. Such a write rests on the manifest's ETag, which
 * follows its bytes. So the first line is padded with spaces, to a length that it never had. No reader sees a difference.
 */
export async function fenceOffRepointings(pkg: PackageHandle, topHash: string): Promise<void> {
  const { repointings, fenced } = await read(pkg, topHash);
  if (repointings === fenced) return;
  await padManifest(pkg, manifestLocation(pkg.registry, topHash), topHash, repointings);
  await update(pkg, topHash, (stored) => ({ fenced: Math.max(stored.fenced, repointings) }));
}

function padManifest(
  context: StoreContext,
  location: ObjectLocation,
  topHash: string,
  spaces: number,
): Promise<void> {
  return retryConflicts(context, location, async () => {
    const manifest = await openManifest(context, location.bucket, topHash);
    if (!manifest) return undefined;
    const options = {
      condition: { ifMatch: manifest.etag },
      metadata: manifest.metadata,
      signal: context.signal,
    };
    const { kind } = await context.store.write(location, padded(manifest.body, spaces), options);
    return kind === 'written' ? undefined : 'conflict';
  });
}

async function* padded(body: AsyncIterable<Uint8Array>, spaces: number): AsyncGenerator<Uint8Array> {
  let isPadded = false;
  for await (const block of body) {
    const end: number = isPadded ? -1 : block.findIndex((byte) => byte === 0x0a || byte === 0x0d);
    isPadded ||= end >= 0;
    yield end < 0
      ? block
      : Buffer.concat([block.subarray(0, end), Buffer.alloc(spaces, ' '), block.subarray(end)]);
  }
}
