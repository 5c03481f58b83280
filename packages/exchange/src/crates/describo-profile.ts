import { MAX_CHECK_MS, withinTimeLimit } from '@baler/registry';
import {
  type Crate,
  CrateError,
  checkProfile,
  type DescriboProfile,
  MAX_PROFILE_BYTES,
  type PreviewLayout,
  previewLayouts,
  readProfile,
  type Validation,
} from '@baler/ro-crate';
import {
  displayObject,
  excerpt,
  type ObjectRef,
  PackagingError,
  quote,
  readSmall,
  type StoreContext,
} from '@baler/store';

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

export async function loadProfile({ store, signal }: StoreContext, ref: ObjectRef): Promise<DescriboProfile> {
  const location = displayObject(ref);
  const file = await readSmall(store, ref, MAX_PROFILE_BYTES, 'profile', signal);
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
