import {
  folderAt,
  parseWatch,
  placementProblem,
  prefixUri,
  type WatchSettings,
  watchSettings,
} from '@baler/service';
import { messageOf } from '@baler/store';
import * as z from 'zod';

export const watchablePrefixes = z.array(prefixUri).default([]);

export const declaredWatches = z
  .array(
    watchSettings.transform((given, context): WatchSettings => {
      try {
        return parseWatch(given);
      } catch (error) {
        context.addIssue({ code: 'custom', message: messageOf(error) });
        return z.NEVER;
      }
    }),
  )
  .default([]);

export interface WatchingSettings {
  readonly buckets: readonly { readonly name: string; readonly readOnly: boolean }[];
  readonly watchable: readonly string[];
  readonly watches: readonly WatchSettings[];
}

/** A declared watch makes its own prefix watchable. None that is returned lies inside another. */
export function watchableOf({ watchable, watches }: WatchingSettings): string[] {
  const all = [...new Set([...watchable, ...watches.map(({ prefix }) => prefix)])];
  return all.filter((prefix) => !all.some((other) => other !== prefix && prefix.startsWith(other)));
}

export function watchingProblems(settings: WatchingSettings): string[] {
  const { buckets, watches } = settings;
  const bucketOf = (prefix: string): WatchingSettings['buckets'][number] | undefined =>
    buckets.find(({ name }) => name === folderAt(prefix).bucket);
  const strays = watchableOf(settings).filter((prefix) => !bucketOf(prefix));
  const homeless = watches.filter(
    ({ prefix, defaults, announce_only }) =>
      bucketOf(prefix)?.readOnly && !defaults.registry && !announce_only,
  );
  return [
    ...strays.map(
      (prefix) => `${JSON.stringify(prefix)} cannot be watched until its bucket is in "buckets".`,
    ),
    ...homeless.map(
      ({ prefix }) =>
        `The bucket of ${JSON.stringify(prefix)} is read-only. Give the watch's "defaults" a "registry".`,
    ),
    ...watches.flatMap((watch, index) => placementProblem(watch, watches.slice(0, index), 'all') ?? []),
  ];
}
