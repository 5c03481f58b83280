import { PackagingError } from '../errors.ts';
import type { Job } from '../job.ts';
import type { CrateOptions } from '../request/crate-field.ts';
import type { Warning } from '../result.ts';
import { checkBag } from './check-bag.ts';
import { checkCrate } from './check-crate.ts';
import { allComplaints, type Complaints, NO_COMPLAINTS } from './complaints.ts';
import type { CrateStepInputs, CrateStepResult } from './crate-step.ts';
import { findCrate, type PackageCrate } from './find-crate.ts';
import { openPinnedFolder, type PinnedFolder } from './pinned-folder.ts';
import { storedEntry, unstoredEntry, withEntry } from './stored-entry.ts';
import { withSummary } from './summary-header.ts';
import { metadataOf } from './summary-key.ts';

/** Does what a request's `crate` field asks, from the very versions that the package is about to pin. */
export async function applyCrate(
  job: Job,
  options: CrateOptions,
  inputs: CrateStepInputs,
): Promise<CrateStepResult> {
  const folder = await openPinnedFolder(job, inputs);
  const found = await findCrate(job, folder, options);
  const warnings = judge(options, await complaintsAbout(job, folder, found, options));

  let { header } = inputs;
  if (options.summary) {
    const summarised = withSummary(header, 'crate' in found ? found.crate : undefined);
    ({ header } = summarised);
    warnings.push(...summarised.warnings);
    const { target, request } = job;
    inputs.workflow.checkPackage({
      name: target.name,
      message: request.commitMessage,
      metadata: metadataOf(header),
    });
  }
  if (!('crate' in found) || !found.made)
    return { header, entries: inputs.entries, added: { entries: 0, bytes: 0 }, warnings };

  const file = { logicalKey: found.metadataPath, bytes: found.made, hashType: job.request.checksum };
  const entry = inputs.isDryRun ? unstoredEntry(file) : await storedEntry(job, job.target.registry, file);
  const replaced = await folder.find(entry.logicalKey);
  const added = { entries: replaced ? 0 : 1, bytes: entry.size - (replaced?.size ?? 0) };
  return { header, entries: withEntry(inputs.entries, entry), added, warnings };
}

async function complaintsAbout(
  job: Job,
  folder: PinnedFolder,
  found: PackageCrate,
  { validate, profile }: CrateOptions,
): Promise<Complaints> {
  if (validate === 'off') {
    if ('crate' in found || found.isAboutWorkbook) return found;
    if (!job.request.crate?.summary) return NO_COMPLAINTS;
    return { faults: [], doubts: [`The package has no "ro_crate" summary. ${found.faults.join(' ')}`] };
  }
  const parts: Complaints[] = [found];
  if ('crate' in found) parts.push(await checkCrate(folder, found));
  if ('crate' in found && profile) {
    const { profileFaults } = await import('./describo-profile.ts');
    parts.push({ faults: await profileFaults(job, found.crate, profile), doubts: [] });
  }
  return allComplaints([...parts, await checkBag(job, folder)]);
}

function judge({ validate }: CrateOptions, { faults, doubts, isPastLimit }: Complaints): Warning[] {
  if (validate === 'reject' && faults.length > 0) {
    throw new PackagingError(
      isPastLimit ? 'LimitExceeded' : 'CrateRejected',
      `${faults.join(' ')} To package the folder as it is, set "crate.validate" to "warn".`,
    );
  }
  return [...faults, ...doubts].map((message) => ({ code: 'CrateIncomplete', message }));
}
