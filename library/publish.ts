import { type Publication, prepareSubmission, publishPackage, rehearsePublication } from '@baler/exchange';
import type { CheckProgress } from '@baler/registry';
import { PackagingError } from '@baler/store';
import { opening, type ReadOptions } from './calling.ts';

export interface PublishOptions extends ReadOptions {
  /** The numbers in the URLs of the teams on the hub. */
  readonly teams: readonly number[];
  /** The default is WORKFLOWHUB_TOKEN. */
  readonly token?: string | undefined;
  /** The hub's address. The default is WorkflowHub's. */
  readonly url?: string | undefined;
  /** Sends only the files and folders that the crate describes. */
  readonly minimal?: boolean | undefined;
  /** Also sends a run's data, parameters and resolved configuration, with any secrets. */
  readonly includeRunData?: boolean | undefined;
  /** Checks, and sends nothing. It needs no token. */
  readonly dryRun?: boolean | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
}

/** Publishes a package's workflow on WorkflowHub. */
export async function publish(uri: string, options: PublishOptions): Promise<Publication> {
  const { DEFAULT_HUB_URL, hubUrl, TOKEN_VARIABLE, workflowHub } = await import('@baler/wiring/workflowhub');
  const {
    teams,
    token = process.env[TOKEN_VARIABLE],
    minimal = false,
    includeRunData = false,
    onProgress,
  } = options;
  if (teams.length === 0 || !teams.every((team) => Number.isSafeInteger(team) && team > 0))
    throw new PackagingError('InvalidRequest', 'Give "teams" the number in a team\'s URL, as in [12].');
  const url = hubUrl(options.url ?? DEFAULT_HUB_URL);
  const hub = options.dryRun ? undefined : workflowHub({ url, token, teams });
  return opening(uri, { signal: options.signal, registry: options.registry }, async (engine, pkg) => {
    const submission = await prepareSubmission(engine, pkg, { minimal, includeRunData });
    if (!hub) return rehearsePublication(engine, pkg, submission, url);
    return publishPackage(engine, pkg, submission, hub, { ...(onProgress && { onProgress }) });
  });
}
