import {
  AbridgedList,
  bucketNameProblem,
  displayFolder,
  type Folder,
  PackagingError,
  quote,
  type RecordFormat,
  randomToken,
} from '@baler/store';
import * as z from 'zod';
import { folderAt, prefixUri } from '../settings/prefix.ts';
import {
  parseWatch,
  placementProblem,
  storedWatchSettings,
  type WatchSettings,
  watchRefused,
} from '../settings/watch.ts';
import { defaultRegistry } from '../sources/request-defaults.ts';
import type { StackParts } from './running-stack.ts';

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
): Promise<Watch> {
  const { config, clock } = stack;
  const added = {
    ...parseWatch(settings),
    id: randomToken(clock),
    added_at: new Date(clock.nowMs()).toISOString(),
  };
  const source = folderAt(added.prefix).bucket;
  for (const bucket of [source, defaultRegistry(added.defaults) ?? source]) {
    const problem = bucketNameProblem(bucket) ?? stack.engine.store.bucketProblem(bucket);
    if (problem !== undefined) throw watchRefused(problem);
  }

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
  return { ...added, declared: false };
}

/** Its pending folders are dropped, and its packages stay. */
export async function removeWatch(stack: StackParts<'state' | 'config'>, prefix: string): Promise<Watch> {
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
      `The watch on ${quote(uri)} is declared in the construct. Remove it there, and redeploy.`,
    );
  }
  await stack.state.update(WATCHES_KEY, WATCHES_FORMAT, (stored) => ({
    watches: (stored?.watches ?? []).filter(({ id }) => id !== watch.id),
  }));
  return watch;
}
