import { formatPackageUri } from '@baler/manifest';
import { backOff, randomToken } from '@baler/store';
import { type Base, readBase } from '../commit/base.ts';
import { type HeadRecord, type PackageHandle, swapHead } from '../commit/head-record.ts';
import { contended, MAX_PUBLISH_ROUNDS } from '../commit/publish.ts';
import { likelySource } from '../revise/adopt-edits.ts';

const NO_HASH = '0'.repeat(64);

/**
 * Commits a change that adds no revision. Like any commit, it sends the jobs that are under way round again.
 * `decide` gives the fields to change, or nothing if they are as they should be, which it must see when an answer was lost.
 */
export async function changeHead(
  pkg: PackageHandle,
  decide: (base: Base) => Promise<Partial<HeadRecord> | undefined>,
): Promise<void> {
  for (let round = 0; round < MAX_PUBLISH_ROUNDS; round += 1) {
    if (round > 1) await backOff(pkg.clock, 1, pkg.signal);
    const base = await readBase(pkg);
    const changes = await decide(base);
    if (!changes) return;
    pkg.signal?.throwIfAborted();
    const previous = base.head?.value ?? (await firstHead(pkg, base));
    const next = { ...previous, ...changes, sequence: previous.sequence + 1, nonce: randomToken(pkg.clock) };
    if (await swapHead(pkg, base.head, next)) return;
  }
  throw contended(pkg);
}

/** For a package that only other programs have written. */
async function firstHead(pkg: PackageHandle, { latest }: Base): Promise<HeadRecord> {
  const source = (latest && (await likelySource(pkg, latest))) ?? formatPackageUri(pkg);
  return { sequence: 0, top_hash: latest ?? NO_HASH, published: true, source, nonce: '', revisions: [] };
}
