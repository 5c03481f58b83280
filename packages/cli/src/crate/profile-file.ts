import { existsSync } from 'node:fs';
import { loadProfile, parseProfile } from '@baler/exchange';
import { parseObjectUri } from '@baler/pack';
import { type DescriboProfile, MAX_PROFILE_BYTES, PROFILE_NAMES } from '@baler/ro-crate';
import { quote, type StoreContext } from '@baler/store';
import { UsageError } from '../command.ts';
import { readInput } from '../read-input.ts';

/** A mistyped name is not taken for a file, so that its refusal can list the names. */
export function isProfileFile(profile: string): boolean {
  return !PROFILE_NAMES.includes(profile) && (/^-$|[/\\]|\.jsonc?$/i.test(profile) || existsSync(profile));
}

/** From a local file, standard input or S3. */
export async function readProfileFile(context: StoreContext, location: string): Promise<DescriboProfile> {
  if (/^https?:\/\//i.test(location)) {
    throw new UsageError(
      `${quote(location)} is not fetched. Download a Describo profile, and name the file. ` +
        `"crate validate" also knows these by name: ${PROFILE_NAMES.join(', ')}.`,
    );
  }
  if (/^s3:\/\//i.test(location)) return loadProfile(context, parseObjectUri('--profile', location));
  return parseProfile(await readInput(location, '--profile', MAX_PROFILE_BYTES), location);
}
