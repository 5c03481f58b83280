import { existsSync } from 'node:fs';
import { quote } from '@baler/engine/offenders';
import type { Reader } from '@baler/engine/ports/read-resumably';
import { parseObjectUri } from '@baler/engine/request/source-uri';
import { PROFILE_NAMES } from '@baler/ro-crate';
import type { DescriboProfile } from '@baler/ro-crate/describo/profile';
import { UsageError } from '../command.ts';
import { readInput } from '../read-input.ts';

/** A mistyped name is not taken for a file, so that its refusal can list the names. */
export function isProfileFile(profile: string): boolean {
  return !PROFILE_NAMES.includes(profile) && (/^-$|[/\\]|\.jsonc?$/i.test(profile) || existsSync(profile));
}

/** From a local file, standard input or S3. */
export async function readProfileFile(reader: Reader, location: string): Promise<DescriboProfile> {
  if (/^https?:\/\//i.test(location)) {
    throw new UsageError(
      `${quote(location)} is not fetched. Download a Describo profile, and name the file. ` +
        `"crate validate" also knows these by name: ${PROFILE_NAMES.join(', ')}.`,
    );
  }
  const { loadProfile, parseProfile } = await import('@baler/engine/crates/describo-profile');
  if (/^s3:\/\//i.test(location)) return loadProfile(reader, parseObjectUri('--profile', location));
  const { MAX_PROFILE_BYTES } = await import('@baler/ro-crate/describo/read-profile');
  return parseProfile(await readInput(location, '--profile', MAX_PROFILE_BYTES), location);
}
