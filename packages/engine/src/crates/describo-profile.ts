import {
  type Crate,
  CrateError,
  type PreviewLayout,
  redactSecrets,
  type ValidateFolderOptions,
  type Validation,
} from '@baler/ro-crate';
import { checkProfile } from '@baler/ro-crate/describo/check-profile';
import { previewLayouts } from '@baler/ro-crate/describo/layouts';
import type { DescriboProfile } from '@baler/ro-crate/describo/profile';
import { MAX_PROFILE_BYTES, readProfile } from '@baler/ro-crate/describo/read-profile';
import { PackagingError } from '../errors.ts';
import { withRetries } from '../flow/retry.ts';
import { Offenders, quote } from '../offenders.ts';
import type { ObjectRef } from '../ports/object-store.ts';
import { displayObject } from '../ports/object-store.ts';
import type { Reader } from '../ports/read-resumably.ts';
import { readSmall } from '../ports/read-small.ts';
import { excerpt } from '../request/excerpt.ts';
import { MAX_CHECK_MS, withinTimeLimit } from '../workflow/time-limit.ts';
import { naming } from './complaints.ts';
import type { Place } from './place.ts';
import { openAt, validatePlace, visiting } from './read-place.ts';

const RULES = 'the profile';

export function parseProfile(bytes: Uint8Array, location: string): DescriboProfile {
  try {
    return readProfile(bytes);
  } catch (cause) {
    if (!(cause instanceof CrateError)) throw cause;
    throw new PackagingError(
      cause.kind === 'limit' ? 'LimitExceeded' : 'InvalidRequest',
      `${quote(location)} cannot be read as a Describo profile. ${cause.message}`,
      { cause },
    );
  }
}

export async function loadProfile(
  { store, clock, signal }: Reader,
  ref: ObjectRef,
): Promise<DescriboProfile> {
  const location = displayObject(ref);
  const file = await withRetries(clock, signal, () => readSmall(store, ref, MAX_PROFILE_BYTES, 'profile'));
  if (file) return parseProfile(file.bytes, location);
  throw new PackagingError(
    'InvalidRequest',
    `The profile ${quote(location)} does not exist. Upload it, or correct its location.`,
  );
}

export function applyProfile(crate: Crate, profile: DescriboProfile, limitMs = MAX_CHECK_MS): Validation {
  const task = `Applying the profile ${excerpt(profile.name)}`;
  return withinTimeLimit(task, limitMs, () => checkProfile(crate, profile), RULES);
}

export function layoutsOf(profile: DescriboProfile): PreviewLayout[] {
  const task = `Laying out the profile ${excerpt(profile.name)}`;
  return withinTimeLimit(task, MAX_CHECK_MS, () => previewLayouts(profile), RULES);
}

/** For a job: a sentence about what breaks the profile, or none. */
export async function profileFaults(reader: Reader, crate: Crate, ref: ObjectRef): Promise<string[]> {
  const profile = await loadProfile(reader, ref);
  const broken = new Offenders();
  for (const { rule, severity, entity, message } of applyProfile(crate, profile).findings) {
    if (severity === 'error')
      broken.add(`${rule} at ${excerpt(redactSecrets(entity ?? ''))} (${redactSecrets(message)})`);
  }
  return naming(
    broken,
    `The crate does not fit the profile ${excerpt(profile.name)}: ${broken}. "baler crate validate --profile" lists them all.`,
  );
}

/** The usual checks and the profile's, from one visit. */
export function validateWithProfile(
  place: Place,
  profile: DescriboProfile,
  { metadataOnly }: ValidateFolderOptions = {},
): Promise<Validation> {
  return visiting(place, async (visit) => {
    const usual = await validatePlace({ ...place, visit: (use) => use(visit) }, { metadataOnly });
    const isUnreadable = usual.profiles.length === 0;
    if (isUnreadable) return usual;
    const own = applyProfile((await openAt(place, visit)).crate, profile);
    return {
      valid: usual.valid && own.valid,
      profiles: [...usual.profiles, ...own.profiles],
      findings: [...usual.findings, ...own.findings].sort((a, b) => a.severity.localeCompare(b.severity)),
      omitted: usual.omitted + own.omitted,
    };
  });
}
