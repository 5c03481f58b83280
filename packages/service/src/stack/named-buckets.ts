import { bucketNameProblem, quote, StoreError } from '@baler/store';
import { folderAt } from '../settings/prefix.ts';
import { defaultRegistry, type RequestDefaults } from '../sources/request-defaults.ts';
import type { RestrictedStore } from './restricted-store.ts';

/** The buckets that a source, a watch or a recipe names. */
export function bucketsNamed(defaults: RequestDefaults = {}, prefix?: string): string[] {
  return [prefix && folderAt(prefix).bucket, defaultRegistry(defaults)].filter(
    (bucket) => bucket !== undefined,
  );
}

/** Why the stack's jobs could not use one of these. Whoever asks may have fewer rights than they, so a denial is no reason. */
export async function bucketsProblem(
  store: RestrictedStore,
  buckets: readonly string[],
): Promise<string | undefined> {
  for (const bucket of new Set(buckets)) {
    const problem = bucketNameProblem(bucket) ?? store.bucketProblem(bucket);
    if (problem !== undefined) return problem;
    try {
      await store.list({ bucket, prefix: '', maxKeys: 1 });
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      if (error.kind === 'no-such-bucket')
        return `The bucket ${quote(bucket)} does not exist. Check its spelling, or create it first.`;
    }
  }
  return undefined;
}
