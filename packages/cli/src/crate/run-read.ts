import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import {
  layoutsOf,
  previewPage,
  type Saved,
  savePreview,
  showCrate,
  validateLocation,
  validateWithProfile,
} from '@baler/exchange';
import { isWorkbookName, metadataFileKind } from '@baler/ro-crate';
import { messageOf, quote } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';
import { atLocation } from './at-location.ts';
import { describeSummary, describeValidation } from './describe-crate.ts';
import type { PreviewFlags, ValidateFlags } from './flags.ts';
import { isProfileFile, readProfileFile } from './profile-file.ts';
import { reportSaved } from './run-edit.ts';

export function runShow(
  [where = '']: readonly string[],
  flags: RegistryFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location) => {
    const summary = await showCrate(location);
    await invocation.output.result(summary, describeSummary(summary));
    return 'ok';
  });
}

export function runValidate(
  [where = '']: readonly string[],
  flags: ValidateFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atLocation(where, flags, invocation, async (location, engine) => {
    const { profile } = flags;
    const validation =
      profile !== undefined && isProfileFile(profile)
        ? await validateWithProfile(location, await readProfileFile(engine, profile), flags)
        : await validateLocation(location, flags);
    await invocation.output.result(validation, describeValidation(validation));
    return validation.valid ? 'ok' : 'failed';
  });
}

export function runPreview(
  [where = '']: readonly string[],
  flags: PreviewFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output: file } = flags;
  return atLocation(where, flags, invocation, async (location, engine) => {
    const profile = flags.profile === undefined ? undefined : await readProfileFile(engine, flags.profile);
    const layouts = profile && layoutsOf(profile);
    if (file === undefined) {
      if (location.loneFile !== undefined)
        throw new UsageError('This crate has no folder to hold its page. Give -o FILE.');
      return reportSaved(await savePreview(engine, location, { layouts }), invocation);
    }
    if (file === '-' || /^s3:\/\//i.test(file) || metadataFileKind(file) || isWorkbookName(file)) {
      throw new UsageError(`The page cannot go to ${quote(file)}. Give -o a local file, such as page.html.`);
    }
    return reportSaved(await writePage(file, await previewPage(location, { layouts })), invocation);
  });
}

async function writePage(location: string, page: string): Promise<Saved> {
  const status = existsSync(location) ? 'updated' : 'created';
  try {
    await writeFile(location, page);
  } catch (cause) {
    throw new UsageError(
      `Cannot write ${quote(location)}: ${messageOf(cause)}\nGive -o a file in a folder that exists and is writable.`,
      { cause },
    );
  }
  return { status, location, warnings: [] };
}
