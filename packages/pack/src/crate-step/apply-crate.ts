import { withSummary } from '@baler/exchange';
import { storedMeta } from '@baler/registry';
import { declaresQuiltProfile } from '@baler/ro-crate';
import { PackagingError, type Warning } from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import type { CrateOptions } from '../request/crate-field.ts';
import { checkBag } from './check-bag.ts';
import { checkCrate, profileFaults } from './check-crate.ts';
import { allComplaints, type Complaints, NO_COMPLAINTS } from './complaints.ts';
import type { CrateStepInputs, CrateStepResult } from './crate-step.ts';
import { findCrate, type PackageCrate } from './find-crate.ts';
import { openPinnedFolder, type PinnedFolder } from './pinned-folder.ts';
import { PROFILE_IGNORED } from './unasked-profile.ts';

/** Does what a request's `crate` field asks, from the very versions that the package is about to pin. */
export async function applyCrate(
  packing: Packing,
  options: CrateOptions,
  inputs: CrateStepInputs,
): Promise<CrateStepResult> {
  const folder = await openPinnedFolder(packing, inputs);
  const found = await findCrate(packing, folder, options);
  const warnings = judge(options, await complaintsAbout(packing, folder, found, options));

  if ('crate' in found && !packing.request.contents && declaresQuiltProfile(found.crate))
    warnings.push(PROFILE_IGNORED);

  let { header } = inputs;
  if (options.summary) {
    const summarised = withSummary(header, 'crate' in found ? found.crate : undefined);
    ({ header } = summarised);
    warnings.push(...summarised.warnings);
  }
  if (!('crate' in found) || !found.made) return { header, added: { entries: 0, bytes: 0 }, warnings };

  const replaced = await folder.find(found.metadataPath);
  const madeFile = {
    logicalKey: found.metadataPath,
    bytes: found.made,
    hashType: packing.request.checksum,
    meta: storedMeta(replaced?.meta),
  };
  const added = { entries: replaced ? 0 : 1, bytes: found.made.length - (replaced?.size ?? 0) };
  return { header, madeFile, added, warnings };
}

async function complaintsAbout(
  packing: Packing,
  folder: PinnedFolder,
  found: PackageCrate,
  { validate, profile }: CrateOptions,
): Promise<Complaints> {
  if (validate === 'off') {
    if ('crate' in found || found.isAboutWorkbook) return found;
    if (!packing.request.crate?.summary) return NO_COMPLAINTS;
    return { faults: [], doubts: [`The package has no "ro_crate" summary. ${found.faults.join(' ')}`] };
  }
  const parts: Complaints[] = [found];
  if ('crate' in found) parts.push(await checkCrate(folder, found));
  if ('crate' in found && profile) {
    parts.push({ faults: await profileFaults(packing, found.crate, profile), doubts: [] });
  }
  return allComplaints([...parts, await checkBag(packing, folder)]);
}

function judge({ validate }: CrateOptions, { faults, doubts, unlisted, isPastLimit }: Complaints): Warning[] {
  if (validate === 'reject' && faults.length > 0) {
    throw new PackagingError(
      isPastLimit ? 'LimitExceeded' : 'CrateRejected',
      `${faults.join(' ')} To package the folder as it is, set "crate.validate" to "warn".`,
    );
  }
  const warnings = [...faults, ...doubts].map((message): Warning => ({ code: 'CrateIncomplete', message }));
  return unlisted === undefined ? warnings : [...warnings, { code: 'UnlistedFiles', message: unlisted }];
}
