import {
  AbridgedList,
  displayFolder,
  type Folder,
  PackagingError,
  quote,
  type RecordFormat,
  randomToken,
  type Warning,
} from '@baler/store';
import * as z from 'zod';
import { refuseOverwrite, type Seen, withChanges } from '../settings/changes.ts';
import { prefixUri } from '../settings/prefix.ts';
import {
  depthWarnings,
  parseWatch,
  placementProblem,
  storedWatchSettings,
  type WatchSettings,
  watchRefused,
  watchSettings,
} from '../settings/watch.ts';
import { bucketsNamed, bucketsProblem } from './named-buckets.ts';
import type { StackParts } from './running-stack.ts';
import { activeRecipes } from './stored-recipes.ts';

export const WATCHES_KEY = 'settings/watches.json';
const MAX_WATCHES = 200;

type StoredWatch = WatchSettings & { readonly id: string; readonly added_at: string };

const storedWatch: z.ZodType<StoredWatch> = storedWatchSettings.extend({
  id: z.string(),
  added_at: z.iso.datetime(),
});

const WATCHES_FORMAT: RecordFormat<{ watches: StoredWatch[] }> = {
  what: 'record of watches',
  version: 1,
  maxBytes: 1024 ** 2,
  schema: z.object({ watches: z.array(storedWatch) }),
  remedy: 'Delete it, then add the watches again with "baler watch add".',
};

export interface Watch extends WatchSettings {
  /** New each time that a prefix is watched, so that nothing pending outlives a removal. */
  readonly id: string;
  /** In the construct. Only a deployment changes it. */
  readonly declared: boolean;
  readonly added_at?: string;
  /** Why an added watch does nothing: a later deployment left no room for it. */
  readonly inactive?: string | undefined;
}

export type SavedWatch = Watch & { readonly warnings: readonly Warning[] };

export async function listWatches(stack: StackParts<'state' | 'config'>): Promise<Watch[]> {
  const stored = await stack.state.read(WATCHES_KEY, WATCHES_FORMAT);
  const { watches: declared, watchable } = stack.config;
  return [
    ...declared.map((watch) => ({ ...watch, id: 'declared', declared: true })),
    ...(stored?.value.watches ?? []).map((watch) => ({
      ...watch,
      declared: false,
      inactive: placementProblem(watch, declared, watchable),
    })),
  ];
}

export async function activeWatches(stack: StackParts<'state' | 'config'>): Promise<Watch[]> {
  return (await listWatches(stack)).filter(({ inactive }) => inactive === undefined);
}

export function watchOver(watches: readonly Watch[], folder: Folder): Watch | undefined {
  const uri = displayFolder(folder);
  return watches.find(({ prefix }) => uri.startsWith(prefix));
}

/** Throws a PackagingError, with the reason, for a bad or overlapping watch. */
export async function addWatch(
  stack: StackParts<'state' | 'config' | 'engine' | 'clock'>,
  settings: unknown,
): Promise<SavedWatch> {
  const { config, clock } = stack;
  const added = {
    ...(await withBucketsChecked(stack, parseWatch(settings))),
    id: randomToken(clock),
    added_at: new Date(clock.nowMs()).toISOString(),
  };
  await stack.state.update(WATCHES_KEY, WATCHES_FORMAT, (stored) => {
    const others = (stored?.watches ?? []).filter(({ id }) => id !== added.id);
    const problem = placementProblem(added, [...config.watches, ...others], config.watchable);
    if (problem !== undefined) throw watchRefused(problem);
    if (others.length >= MAX_WATCHES)
      throw watchRefused(
        `A stack holds ${MAX_WATCHES} watches. Replace several with one on a shorter prefix.`,
      );
    return { watches: [...others, added] };
  });
  return saved(stack, { ...added, declared: false });
}

/** Changes only what is given or named in `unset`. The watch keeps its id, and with it its pending folders. */
export async function storeWatchChanges(
  stack: StackParts<'state' | 'config' | 'engine'>,
  prefix: string,
  changes: unknown,
  unset: readonly string[],
  seen: Seen,
): Promise<SavedWatch> {
  const before = await addedWatch(stack, prefix);
  const names = Object.keys(watchSettings.shape);
  const changed = <Old extends WatchSettings>(old: Old): Old => {
    const known = Object.entries(old).filter(([name]) => names.includes(name));
    const others = Object.entries(old).filter(([name]) => !names.includes(name));
    const settings = withChanges(
      { ...Object.fromEntries(known), defaults: old.defaults },
      changes,
      unset,
      names,
    );
    const next = parseWatch({ ...settings, prefix: old.prefix });
    refuseOverwrite(seen, old, next);
    return { ...Object.fromEntries(others), ...next } as Old;
  };
  await withBucketsChecked(stack, changed(before));
  await stack.state.update(WATCHES_KEY, WATCHES_FORMAT, (stored) => ({
    watches: (stored?.watches ?? []).map((watch) => (watch.id === before.id ? changed(watch) : watch)),
  }));
  return saved(stack, await addedWatch(stack, prefix));
}

async function saved(stack: StackParts<'state' | 'config'>, watch: Watch): Promise<SavedWatch> {
  return { ...watch, warnings: depthWarnings(watch, await activeRecipes(stack)) };
}

export async function forgetWatch(stack: StackParts<'state'>, watch: Watch): Promise<void> {
  await stack.state.update(WATCHES_KEY, WATCHES_FORMAT, (stored) => ({
    watches: (stored?.watches ?? []).filter(({ id }) => id !== watch.id),
  }));
}

/** Throws unless the stack has such a watch, and it can be changed without a deployment. */
export async function addedWatch(stack: StackParts<'state' | 'config'>, prefix: string): Promise<Watch> {
  const uri = prefixUri.safeParse(prefix).data ?? prefix;
  const watches = await listWatches(stack);
  const watch = watches.findLast((candidate) => candidate.prefix === uri);
  if (!watch) {
    const known = AbridgedList.of(watches.map((other) => quote(other.prefix)));
    const hint = known.count > 0 ? `The watches are on ${known}.` : 'The stack has none.';
    throw new PackagingError('InvalidRequest', `There is no watch on ${quote(uri)}. ${hint}`);
  }
  if (watch.declared) {
    throw new PackagingError(
      'InvalidRequest',
      `The watch on ${quote(uri)} is declared in the construct. Change it there, and redeploy.`,
    );
  }
  return watch;
}

async function withBucketsChecked(
  { engine }: StackParts<'engine'>,
  watch: WatchSettings,
): Promise<WatchSettings> {
  const problem = await bucketsProblem(engine.store, bucketsNamed(watch.defaults, watch.prefix));
  if (problem !== undefined) throw watchRefused(problem);
  return watch;
}
