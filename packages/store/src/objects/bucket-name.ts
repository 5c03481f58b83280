import { excerpt } from '../messages/wording.ts';

/** Wider than today's rules, since buckets from before 2018 may have capitals and underscores. */
const BUCKET_NAME = /^[A-Za-z0-9]([A-Za-z0-9._-]{0,253}[A-Za-z0-9])?$/;
const DIRECTORY_BUCKET = /--xa?-s3$/;

/** Why Baler cannot use a bucket of this name, with the remedy. */
export function bucketNameProblem(name: string): string | undefined {
  if (!BUCKET_NAME.test(name)) {
    return (
      `${excerpt(name)} is not a bucket name. ` +
      'Use letters, digits, ".", "-" and "_", with a letter or digit at each end.'
    );
  }
  if (DIRECTORY_BUCKET.test(name)) {
    return (
      `${excerpt(name)} is a directory bucket, which has no versions and does not list in order. ` +
      'Use a general purpose bucket.'
    );
  }
  return undefined;
}
