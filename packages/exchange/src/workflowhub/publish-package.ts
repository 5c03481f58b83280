import { type CheckProgress, type OpenPackage, revisionUri } from '@baler/registry';
import { type Engine, ignoreStoreError, messageOf } from '@baler/store';
import { type Hub, InDoubt, type PublishWarning } from './hub.ts';
import type { PublishedVersion } from './publications.ts';
import { flagsOf, PublishLease } from './publish-lease.ts';
import type { Submission } from './submission.ts';

export interface Publication {
  /** `unchanged` means that the registry had a record of it, and nothing was sent. */
  readonly status: 'published' | 'unchanged' | 'dry-run';
  /** Null in a dry run of what has not been published. */
  readonly url: string | null;
  readonly uri: string;
  readonly source_url: string;
  readonly version: string;
  readonly license: string;
  readonly entries: number;
  readonly bytes: number;
  readonly warnings: readonly PublishWarning[];
}

export interface PublishEvents {
  readonly onProgress?: (progress: CheckProgress) => void;
  /** Called again and again while another attempt holds the lease. */
  readonly onWait?: () => void;
}

/** Refuses what `publishPackage` would refuse before sending. It writes nothing and contacts no hub. */
export async function rehearsePublication(
  engine: Engine,
  pkg: OpenPackage,
  submission: Submission,
  hubUrl: string,
): Promise<Publication> {
  const wanted = versionOf(pkg, submission);
  const known = await new PublishLease(engine, pkg.registry, hubUrl, submission.sourceUrl, wanted).look();
  return outcome('dry-run', submission, wanted, known ?? wanted);
}

/**
 * The hub ignores a version that it has, which makes a repeat safe. It is not known to be safe against two
 * requests at once, so the lease is taken first, and is left to run out if the hub may still be at work.
 */
export async function publishPackage(
  engine: Engine,
  pkg: OpenPackage,
  submission: Submission,
  hub: Hub,
  { onProgress, onWait }: PublishEvents = {},
): Promise<Publication> {
  const wanted = versionOf(pkg, submission);
  const lease = new PublishLease(engine, pkg.registry, hub.url, submission.sourceUrl, wanted);
  const known = await lease.take(onWait);
  if (known) return outcome('unchanged', submission, wanted, known);

  const upload = { fileName: submission.fileName, zip: submission.zip(onProgress) };
  const url = await lease
    .holding((signal) => hub.submit(upload, signal))
    .catch(async (error: unknown) => {
      if (!(error instanceof InDoubt)) await lease.giveUp().catch(ignoreStoreError);
      throw error;
    });
  await lease.succeed(url).catch((cause: unknown) => {
    throw new Error(
      `It is published at ${url}, but that was not recorded: ${messageOf(cause)} Run the same command again.`,
      { cause },
    );
  });
  return outcome('published', submission, wanted, { ...wanted, url });
}

function versionOf(pkg: OpenPackage, { version, selection }: Submission): PublishedVersion {
  return {
    version,
    package: revisionUri(pkg),
    top_hash: pkg.topHash,
    path: pkg.path,
    minimal: selection.minimal,
    include_run_data: selection.includeRunData,
  };
}

function outcome(
  status: Publication['status'],
  { sourceUrl, version, license, totals, warnings }: Submission,
  wanted: PublishedVersion,
  actual: PublishedVersion,
): Publication {
  const message = `This revision was published with ${flagsOf(actual)}, and the hub keeps it so. To send other files, make a new revision.`;
  const differences: PublishWarning[] =
    flagsOf(actual) === flagsOf(wanted) ? [] : [{ code: 'AlreadyPublished', message }];
  return {
    status,
    url: actual.url ?? null,
    uri: wanted.package,
    source_url: sourceUrl,
    version,
    license,
    ...totals,
    warnings: [...warnings, ...differences],
  };
}
