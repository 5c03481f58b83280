import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { savePreview } from '@baler/engine/crates/edit-place';
import type { Saved } from '@baler/engine/crates/place';
import { previewPage, showCrate, validatePlace } from '@baler/engine/crates/read-place';
import { messageOf } from '@baler/engine/errors';
import { quote } from '@baler/engine/offenders';
import { isWorkbookName, metadataFileKind } from '@baler/ro-crate';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { atPlace } from './at-place.ts';
import { describeSummary, describeValidation } from './describe-crate.ts';
import type { PreviewFlags, ValidateFlags } from './flags.ts';
import { isProfileFile, readProfileFile } from './profile-file.ts';
import { reportSaved } from './run-edit.ts';

const describo = (): Promise<typeof import('@baler/engine/crates/describo-profile')> =>
  import('@baler/engine/crates/describo-profile');

export function runShow([where = '']: readonly string[], invocation: Invocation): Promise<Verdict> {
  return atPlace(where, {}, invocation, async (place) => {
    const summary = await showCrate(place);
    await invocation.output.result(summary, describeSummary(summary));
    return 'ok';
  });
}

export function runValidate(
  [where = '']: readonly string[],
  flags: ValidateFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return atPlace(where, {}, invocation, async (place, reader) => {
    const { profile } = flags;
    const validation =
      profile !== undefined && isProfileFile(profile)
        ? await (await describo()).validateWithProfile(place, await readProfileFile(reader, profile), flags)
        : await validatePlace(place, flags);
    await invocation.output.result(validation, describeValidation(validation));
    return validation.valid ? 'ok' : 'failed';
  });
}

export function runPreview(
  [where = '']: readonly string[],
  flags: PreviewFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output: location } = flags;
  return atPlace(where, flags, invocation, async (place, reader) => {
    const profile = flags.profile === undefined ? undefined : await readProfileFile(reader, flags.profile);
    const layouts = profile && (await describo()).layoutsOf(profile);
    if (location === undefined) {
      if (place.loneFile !== undefined)
        throw new UsageError('This crate has no folder to hold its page. Give -o FILE.');
      return reportSaved(await savePreview(reader, place, { layouts }), invocation);
    }
    if (
      location === '-' ||
      /^s3:\/\//i.test(location) ||
      metadataFileKind(location) ||
      isWorkbookName(location)
    ) {
      throw new UsageError(
        `The page cannot go to ${quote(location)}. Give -o a local file, such as page.html.`,
      );
    }
    return reportSaved(await writePage(location, await previewPage(place, { layouts })), invocation);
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
