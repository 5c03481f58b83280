import { type PackageRef, tagNameProblem } from '@baler/manifest';
import { type DataEngine, excerpt, PackagingError, quote, type StoreContext } from '@baler/store';
import type { Base } from '../commit/base.ts';
import { type PackageHandle, readHead, type Tag } from '../commit/head-record.ts';
import { isRemoved } from '../commit/removal.ts';
import { withPackage } from '../read/open-package.ts';
import { type PackageName, placeInHistory } from '../read/pointer-search.ts';
import type { CheckProgress, CheckWarning, TagReport } from '../read/reports.ts';
import { noSuchTag, refusePath, resolveOwnRevision, resolvePackage, revisionUri } from '../read/resolve.ts';
import { holdRevision } from '../verify/holds.ts';
import { announceTag, fenceOffRepointings } from '../write/tag-marker.ts';
import { changeHead } from './change-head.ts';

/** They are kept in the package's head record. */
const MAX_TAGS = 500;

export interface TagOptions {
  /** Puts S3 legal holds on the manifest and on every pinned version. */
  readonly hold?: boolean | undefined;
  /** Moves the tag if it names another revision. */
  readonly force?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

/** Safe to repeat, which also finishes one that was cut short. */
export async function addTag(
  engine: DataEngine,
  ref: PackageRef,
  tag: string,
  options: TagOptions = {},
): Promise<TagReport> {
  const problem = tagNameProblem(tag);
  if (problem !== undefined)
    throw new PackagingError(
      'InvalidRequest',
      `The tag ${excerpt(tag)} ${problem}. Use a name such as "v1.0" or "paper-2026".`,
    );
  refusePath(ref, 'tag');
  const revision = await resolveOwnRevision(engine, ref);
  const { registry, name, topHash } = revision;
  const pkg = { ...engine, registry, name };
  await announceTag(pkg, topHash);
  let before: Tag | undefined;
  let stored: Tag = { tag, top_hash: topHash, held: false };
  await changeHead(pkg, async (base) => {
    const tags = base.head?.value.tags ?? [];
    const existing = tags.find((other) => other.tag === tag);
    if (existing?.top_hash === topHash) {
      stored = existing;
      return undefined;
    }
    if (existing && !options.force) throw tagExists(pkg, existing);
    if (!existing && tags.length >= MAX_TAGS)
      throw new PackagingError(
        'LimitExceeded',
        `A package holds ${MAX_TAGS} tags. Remove one with "baler tag rm".`,
      );
    await refuseRemoved(pkg, base, topHash);
    before = existing;
    return { tags: [...tags.filter((other) => other !== existing), stored] };
  });
  await fenceOffRepointings(pkg, topHash);
  const warnings = before ? remainingHolds(before) : [];
  if (!options.hold) return reportOf(pkg, stored, warnings);

  const reasons = await withPackage(engine, revision, (opened) =>
    holdRevision(engine, opened, options.onProgress),
  );
  if (reasons.length > 0) {
    const message = `The revision is tagged, but nothing was held. ${reasons.join(' ')}`;
    return reportOf(pkg, { ...stored, held: false }, [...warnings, { code: 'NotHeld', message }]);
  }
  await changeHead(pkg, async ({ head }) => {
    const tags = head?.value.tags ?? [];
    const unheld = tags.find((one) => one.tag === tag && one.top_hash === topHash && !one.held);
    return unheld && { tags: tags.map((one) => (one === unheld ? { ...one, held: true } : one)) };
  });
  return reportOf(pkg, { ...stored, held: true }, warnings);
}

/** All of a package's tags or, if `ref` names a revision, that one's. */
export async function listTags(context: StoreContext, ref: PackageRef): Promise<TagReport[]> {
  const { registry, name, topHash } = await resolvePackage(context, ref);
  const tags = (await readHead({ ...context, registry, name }))?.value.tags ?? [];
  const isWanted = (tag: Tag): boolean => (ref.topHash ?? ref.tag) === undefined || tag.top_hash === topHash;
  return tags.filter(isWanted).map((tag) => reportOf({ registry, name }, tag, []));
}

export async function removeTag(
  context: StoreContext,
  { registry, name }: PackageName,
  tag: string,
): Promise<TagReport> {
  const pkg = { ...context, registry, name };
  let removed: Tag | undefined;
  await changeHead(pkg, async ({ head }) => {
    const tags = head?.value.tags ?? [];
    const found = tags.find((other) => other.tag === tag);
    removed = found ?? removed;
    return found && { tags: tags.filter((other) => other !== found) };
  });
  if (!removed) throw noSuchTag(pkg, tag);
  return reportOf(pkg, removed, remainingHolds(removed));
}

/** A removal commits through the head too, so what is found here still holds if the tag's own commit succeeds. */
async function refuseRemoved(pkg: PackageHandle, { head, latest }: Base, topHash: string): Promise<void> {
  if (latest === topHash) return;
  const place = await placeInHistory(pkg, pkg, topHash);
  if (place && !isRemoved(head?.value.removed, place.second)) return;
  throw new PackagingError(
    'NotARevision',
    `${topHash} has just been removed from ${pkg.name}. "baler log" lists what is left.`,
  );
}

function tagExists({ name }: PackageName, { tag, top_hash }: Tag): PackagingError {
  return new PackagingError(
    'TagExists',
    `The tag ${quote(tag)} of ${name} names the revision ${top_hash}, which people may have cited. Choose another tag, or move it with --force.`,
  );
}

function remainingHolds({ held, top_hash }: Tag): CheckWarning[] {
  const message =
    `The legal holds on the revision ${top_hash} and its files remain. Baler lifts none, since others may rely on them. ` +
    'The manual, under "Publishing", shows how to lift them with "aws s3api put-object-legal-hold".';
  return held ? [{ code: 'HoldsRemain', message }] : [];
}

function reportOf({ registry, name }: PackageName, tag: Tag, warnings: readonly CheckWarning[]): TagReport {
  return {
    tag: tag.tag,
    top_hash: tag.top_hash,
    uri: revisionUri({ registry, name, topHash: tag.top_hash }),
    held: tag.held,
    warnings,
  };
}
