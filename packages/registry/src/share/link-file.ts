import type { ManifestEntry } from '@baler/manifest';
import {
  AbridgedList,
  type Engine,
  PackagingError,
  type Presentation,
  type PresignedUrl,
  type Presigner,
  quote,
} from '@baler/store';
import { timeOf } from '../read/history.ts';
import { entryAt } from '../read/one-file.ts';
import { withPackage } from '../read/open-package.ts';
import { headPinned, pinnedObject } from '../read/pinned-object.ts';
import type { CheckWarning, LinkReport } from '../read/reports.ts';
import { nameWarnings, type PackageArgument } from '../read/resolve.ts';
import { rewrittenWarnings, wasRewritten } from '../verify/verify.ts';

const DEFAULT_LIFETIME = '1h';
/** S3's own limit. */
const MAX_LINK_SECONDS = 7 * 86_400;
const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };

type Signing = Engine & { readonly presign: Presigner };

/** A presigned URL of a file's pinned version, which is first checked to be there. No file is read. */
export async function linkFile(
  engine: Signing,
  pkg: PackageArgument,
  logicalKey: string,
  lifetime: string = DEFAULT_LIFETIME,
): Promise<LinkReport> {
  const seconds = parseLifetime(lifetime);
  return withPackage(engine, pkg, async (opened) => {
    const { url, expiresMs, cutShort, warnings } = await linkEntry(
      engine,
      opened,
      await entryAt(opened, logicalKey),
      seconds,
    );
    return {
      url,
      expires: expiresMs === undefined ? null : timeOf(Math.floor(expiresMs / 1000)),
      warnings: [...nameWarnings(opened), ...warnings, ...lifetimeWarnings(cutShort, lifetime)],
    };
  });
}

/** It warns if the object is newer than the manifest, and may be another. */
export async function linkEntry(
  engine: Signing,
  manifest: { readonly modifiedMs: number },
  entry: ManifestEntry,
  seconds: number,
  presentation?: Presentation,
): Promise<PresignedUrl & { readonly warnings: CheckWarning[] }> {
  const info = await headPinned(engine, entry);
  const pinned = pinnedObject(entry);
  // Some S3-compatible stores know no version "null", so it is asked for only where the store named it.
  const object = pinned.versionId === 'null' ? { ...pinned, versionId: info.versionId } : pinned;
  const link = await engine.presign(object, seconds, { ...presentation, signal: engine.signal });
  const rewritten = wasRewritten(manifest, entry, info.modifiedMs) ? [quote(entry.logicalKey)] : [];
  return { ...link, warnings: rewrittenWarnings(AbridgedList.of(rewritten)) };
}

function parseLifetime(text: string): number {
  const [, count, unit = ''] = /^(\d+)([smhd])$/.exec(text) ?? [];
  const seconds = Number(count) * (SECONDS_IN[unit] ?? 0);
  if (seconds >= 1 && seconds <= MAX_LINK_SECONDS) return seconds;
  throw new PackagingError(
    'InvalidRequest',
    `A link cannot last ${quote(text)}. Give a time such as 90s, 15m, 12h or 7d, which is the most that S3 allows.`,
  );
}

function lifetimeWarnings(cutShort: PresignedUrl['cutShort'], lifetime: string): CheckWarning[] {
  if (cutShort === undefined) return [];
  const end = cutShort === 'surely' ? 'which end' : 'which do not say when they end. That may be';
  const message =
    `The link ends with the temporary credentials that signed it, ${end} before ${lifetime} has passed. ` +
    'For a longer link, sign with credentials that last longer.';
  return [{ code: 'TemporaryCredentials', message }];
}
