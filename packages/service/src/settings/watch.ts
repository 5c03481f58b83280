import {
  describeIssues,
  type Folder,
  GlobList,
  messageOf,
  PackagingError,
  quote,
  REGISTRY_PREFIX,
  type Warning,
} from '@baler/store';
import * as z from 'zod';
import { DEFAULT_DEPTH, DEFAULT_QUIET_SECONDS, MAX_NEW_FILES, MAX_WAIT_SECONDS } from '../limits.ts';
import { type RequestDefaults, requestDefaults, storedDefaults } from '../sources/request-defaults.ts';
import { overlap } from './pattern.ts';
import { depthOf, depthProblem, folderAt, prefixUri } from './prefix.ts';
import type { RecipeSettings } from './recipe.ts';

const MAX_SENTINEL_CHARS = 512;

const sentinel = z
  .string()
  .max(MAX_SENTINEL_CHARS)
  .refine(
    (name) => name.isWellFormed() && name.split('/').every((part) => !['', '.', '..'].includes(part)),
    'must name a file relative to the folder, as in CopyComplete.txt or logs/done',
  )
  .refine((name) => !name.includes('*'), 'is an exact name, and not a glob');

/** A watch as it is typed or declared. */
export const watchSettings = z.strictObject({
  /** Names the watch, as in s3://bucket/instrument/. */
  prefix: prefixUri,
  /** How many leading segments of a key, from the bucket's root, make a folder. */
  depth: z.int().min(1).default(DEFAULT_DEPTH),
  quiet_seconds: z.int().min(0).max(MAX_WAIT_SECONDS).default(DEFAULT_QUIET_SECONDS),
  /** No folder is ready, for any reason, until it holds this file. */
  sentinel: sentinel.optional(),
  max_files: z.int().min(1).max(MAX_NEW_FILES).optional(),
  max_wait_seconds: z.int().min(1).max(MAX_WAIT_SECONDS).optional(),
  ignore: z.array(z.string()).default([]),
  announce_only: z.boolean().default(false),
  defaults: requestDefaults.default({}),
});

/** As it is read back. Settings that a later release added are kept, and its request defaults are not checked again. */
export const storedWatchSettings = watchSettings.extend({ defaults: storedDefaults.default({}) }).loose();

export type WatchSettings = z.infer<typeof watchSettings>;

/** Refuses what is wrong with the watch itself, whatever stack it is for. */
export function parseWatch(input: unknown): WatchSettings {
  const parsed = watchSettings.safeParse(input);
  if (!parsed.success) {
    throw watchRefused(describeIssues(parsed.error));
  }
  const problem = problemOf(parsed.data);
  if (problem !== undefined) throw watchRefused(problem);
  return parsed.data;
}

export function watchRefused(reason: string): PackagingError {
  return new PackagingError('InvalidRequest', `The watch was refused. ${reason}`);
}

/** The request fields for each of the watch's folders. What it ignores is left out of the package. */
export function requestDefaultsOf({ defaults, ignore }: WatchSettings): RequestDefaults {
  if (ignore.length === 0) return defaults;
  return { ...defaults, exclude: [defaults.exclude ?? [], ignore].flat() };
}

/** Warns of a depth at which the watch would put several runs into one package. */
export function depthWarnings(
  { prefix, depth }: WatchSettings,
  recipes: readonly RecipeSettings[],
): Warning[] {
  const depthAt = (uri: string): number => depthOf(folderAt(uri).prefix);
  const named = recipes.filter(({ pattern, name }) => name !== undefined && overlap(pattern, prefix));
  const finer = named.find(({ pattern }) => depthAt(pattern) > depth);
  if (named.some(({ pattern }) => depthAt(pattern) === depth) || (!finer && depth > depthAt(prefix)))
    return [];
  const message = finer
    ? `At depth ${depth}, several folders that the recipe for ${quote(finer.pattern)} names become one package. For a package each, set the depth to ${depthAt(finer.pattern)}.`
    : `The depth counts from the bucket's root, so at ${depth} everything under ${quote(prefix)} becomes one package. For a package of each folder in it, set the depth to ${depth + 1}.`;
  return [{ code: 'MergedFolders', message }];
}

/** Why the watch cannot stand beside `others` in a stack that can watch these prefixes. */
export function placementProblem(
  { prefix }: WatchSettings,
  others: readonly WatchSettings[],
  watchable: readonly string[] | 'all',
): string | undefined {
  if (watchable !== 'all' && !watchable.some((allowed) => prefix.startsWith(allowed))) {
    return (
      `${quote(prefix)} is outside the prefixes that this stack can watch (${watchable.map(quote).join(', ') || 'none'}). ` +
      'Ask an administrator to add it to "watchable" and redeploy.'
    );
  }
  const rival = others.find((other) => prefix.startsWith(other.prefix) || other.prefix.startsWith(prefix));
  return (
    rival &&
    `${quote(prefix)} overlaps the watch on ${quote(rival.prefix)}, and a file can belong to only one. ` +
      'Change that watch with "baler watch set", remove it, or choose another prefix.'
  );
}

function problemOf(watch: WatchSettings): string | undefined {
  const root: Folder = folderAt(watch.prefix);
  if (root.prefix.startsWith(REGISTRY_PREFIX))
    return `${quote(watch.prefix)} is in the bucket's registry. Name a prefix that holds data.`;
  if (watch.max_wait_seconds !== undefined && watch.max_wait_seconds < watch.quiet_seconds) {
    return (
      `The longest wait (${watch.max_wait_seconds} s) is shorter than the quiet time (${watch.quiet_seconds} s), ` +
      'which would then never apply. Shorten the quiet time too.'
    );
  }
  try {
    new GlobList('ignore', watch.ignore);
  } catch (error) {
    return messageOf(error);
  }
  const together = requestDefaults.safeParse(requestDefaultsOf(watch));
  return together.error?.issues[0]?.message ?? depthProblem(root, watch.depth);
}
