import {
  depthWarnings,
  folderAt,
  overlap,
  parseRecipe,
  parseWatch,
  placementProblem,
  prefixUri,
  prefixWarnings,
  type RecipeSettings,
  recipeSettings,
  type StackConfig,
  tieProblem,
  type WatchSettings,
  watchSettings,
} from '@baler/service';
import { messageOf, type Warning } from '@baler/store';
import * as z from 'zod';

export const watchablePrefixes = z.array(prefixUri).default([]);

export const declaredWatches = z.array(watchSettings.transform(checkedBy(parseWatch))).default([]);
export const declaredRecipes = z.array(recipeSettings.transform(checkedBy(parseRecipe))).default([]);

function checkedBy<Value>(
  parse: (given: unknown) => Value,
): (given: unknown, context: z.RefinementCtx) => Value {
  return (given, context) => {
    try {
      return parse(given);
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
      return z.NEVER;
    }
  };
}

export interface WatchingSettings {
  readonly buckets: readonly {
    readonly name: string;
    readonly readOnly: boolean;
    readonly notifications: boolean;
  }[];
  readonly watchable: readonly string[];
  readonly watches: readonly WatchSettings[];
  readonly recipes: readonly RecipeSettings[];
}

/** A declared watch makes its own prefix watchable. None that is returned lies inside another. */
export function watchableOf({ watchable, watches }: WatchingSettings): string[] {
  const all = [...new Set([...watchable, ...watches.map(({ prefix }) => prefix)])];
  return all.filter((prefix) => !all.some((other) => other !== prefix && prefix.startsWith(other)));
}

export function watchingProblems(settings: WatchingSettings): string[] {
  const { buckets, watches, recipes } = settings;
  const bucketOf = (prefix: string): WatchingSettings['buckets'][number] | undefined =>
    buckets.find(({ name }) => name === folderAt(prefix).bucket);
  const strays = watchableOf(settings).filter((prefix) => !bucketOf(prefix));
  const homeless = watches.filter(
    ({ prefix, defaults, announce_only }) =>
      bucketOf(prefix)?.readOnly &&
      !defaults.registry &&
      !announce_only &&
      !recipes.some((recipe) => recipe.defaults.registry && overlap(recipe.pattern, prefix)),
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
    ...recipes.flatMap(({ pattern }) =>
      bucketOf(pattern) ? [] : `The recipe for ${JSON.stringify(pattern)} needs its bucket in "buckets".`,
    ),
    ...recipes.flatMap((recipe, index) => tieProblem(recipe, recipes.slice(0, index)) ?? []),
  ];
}

/** About settings that are valid, and probably not meant. */
export function settingWarnings({ watches, recipes, sources }: StackConfig): Warning[] {
  return [
    ...watches.flatMap((watch) => depthWarnings(watch, recipes ?? [])),
    ...Object.values(sources).flatMap((source) => prefixWarnings(source ?? {})),
  ];
}

/** A watch hears of files only by its bucket's events. */
export function unheardWatches(settings: WatchingSettings): { code: string; message: string }[] {
  const watched = watchableOf(settings).map((prefix) => folderAt(prefix).bucket);
  return settings.buckets
    .filter(({ name, notifications }) => !notifications && watched.includes(name))
    .map(({ name }) => ({
      code: 'UnmanagedNotifications',
      message:
        `A watch in ${JSON.stringify(name)} sees nothing unless the bucket's owner turns on its EventBridge notifications, since this stack does not. ` +
        'For a bucket of another account, "baler partner-policy" also gives the rule that forwards them.',
    }));
}
