import {
  type DataStore,
  describeIssues,
  type Folder,
  messageOf,
  PackagingError,
  quote,
  REGISTRY_PREFIX,
} from '@baler/store';
import type { InspectableStack } from '../doctor/inspectable-stack.ts';
import { DEFAULT_SELFTEST_WAIT_SECONDS } from '../limits.ts';
import { folderAt, prefixUri } from '../settings/prefix.ts';
import { activeWatches, watchOver } from '../stack/stored-watches.ts';
import { cleanUp } from './clean-up.ts';
import { checkCrateEvent, checkCratePackage, checkWatch } from './event-checks.ts';
import { redact } from './redact.ts';
import {
  CHECK_NAMES,
  type CheckName,
  type SelftestCheck,
  type SelftestProgress,
  type SelftestReport,
  Unproven,
} from './report.ts';
import {
  checkFailure,
  checkLargeJob,
  checkLargeRepeat,
  checkMessage,
  checkOverwrite,
  checkRepeat,
  checkUpload,
} from './request-checks.ts';
import { Trial } from './trial.ts';

const OWN_ACCESS_FIX =
  "Check your network, and that your own credentials have the stack's operator policy and the policy in " +
  'docs/deployment.md, written for this bucket and prefix.';

export interface TrialOptions {
  /** The limit on each wait for the stack. The default is five minutes. */
  readonly timeoutSeconds?: number | undefined;
  /** Stops the run, which still cleans up and gives its report. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: SelftestProgress) => void) | undefined;
}

/** What a check gave, for the checks that build on it, or else the name of the check that did not pass. */
type Outcome<Proof> = { readonly proof: Proof } | { readonly lacking: CheckName };

/** Follows a few small files through the stack, in a fresh folder under `uri`. A check that fails does not throw. */
export async function selftestStack(
  stack: InspectableStack,
  data: DataStore,
  uri: string,
  { timeoutSeconds = DEFAULT_SELFTEST_WAIT_SECONDS, signal, onProgress }: TrialOptions,
): Promise<SelftestReport> {
  const scratch = scratchFolder(stack, uri);
  const trial = new Trial(stack, scratch, timeoutSeconds, signal);
  const buckets = [scratch.bucket, stack.state.name, stack.config.buckets].flat();
  const safe = (text: string): string => redact(text, scratch.prefix, buckets);
  const results = new Map<CheckName, SelftestCheck>();
  const running = new Set<CheckName>();
  const tell = (): void =>
    onProgress?.({ checks_done: results.size, checks_total: CHECK_NAMES.length, running: [...running] });

  async function check<Needed, Proof extends string | { readonly detail: string }>(
    name: CheckName,
    before: Outcome<Needed>,
    prove: (needed: Needed) => Promise<Proof> | Proof,
  ): Promise<Outcome<Proof>> {
    try {
      if (name !== 'cleanup') trial.refuseIfStopped();
      if ('lacking' in before)
        throw new Unproven('not-run', `It needs the check "${before.lacking}" to pass.`);
      running.add(name);
      tell();
      const proof = await prove(before.proof);
      const detail = safe(typeof proof === 'string' ? proof : proof.detail);
      results.set(name, { name, ok: true, status: 'passed', detail });
      return { proof };
    } catch (error) {
      const { status, message, fix } =
        error instanceof Unproven ? error : new Unproven('failed', messageOf(error), OWN_ACCESS_FIX);
      results.set(name, { name, ok: false, status, detail: safe(message), fix: fix && safe(fix) });
      return 'lacking' in before ? before : { lacking: name };
    } finally {
      running.delete(name);
      if (running.size > 0) tell();
    }
  }

  const start = { proof: undefined };
  const uploaded = await check('upload', start, () => refuseWatched(trial).then(() => checkUpload(trial)));
  const sent = await check('message', uploaded, () => checkMessage(trial));
  await Promise.all([
    check('repeat', sent, () => checkRepeat(trial)).then(() =>
      check('overwrite', sent, ({ first }) => checkOverwrite(trial, first)),
    ),
    check('crate-event', sent, () => checkCrateEvent(trial)).then((event) =>
      check('crate-package', event, ({ job }) => checkCratePackage(job)),
    ),
    check('watch', sent, () => checkWatch(trial)),
    check('large-job', sent, () => checkLargeJob(trial)).then((large) =>
      check('large-repeat', large, () => checkLargeRepeat(trial)),
    ),
    check('failure', sent, () => checkFailure(trial)),
  ]);
  await check('cleanup', start, () => cleanUp(trial, data));
  const checks = CHECK_NAMES.flatMap((name) => results.get(name) ?? []);
  return { ok: !signal?.aborted && checks.every(({ status }) => status !== 'failed'), checks };
}

function scratchFolder({ engine }: InspectableStack, uri: string): Folder {
  const parsed = prefixUri.safeParse(uri);
  if (!parsed.success) throw new PackagingError('InvalidRequest', describeIssues(parsed.error));
  const folder = folderAt(parsed.data);
  if (folder.prefix.startsWith(REGISTRY_PREFIX)) {
    const message = `${quote(uri)} is in the bucket's registry. Name a prefix such as s3://bucket/scratch/.`;
    throw new PackagingError('InvalidRequest', message);
  }
  engine.store.checkBucket(folder.bucket);
  return folder;
}

/** Someone's watch would put the sample files into packages that are not the run's to remove. */
async function refuseWatched({ stack, root }: Trial): Promise<void> {
  if (watchOver(await activeWatches(stack), root)) {
    const detail = 'A watch covers this prefix, and would package the sample files. Nothing was uploaded.';
    throw new Unproven('failed', detail, 'Use a prefix outside those that "baler watch ls" shows.');
  }
}
