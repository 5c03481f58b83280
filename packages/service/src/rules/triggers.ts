import { mayBeRunFolder, RUN_OUTPUT } from '@baler/pack';
import { displayFolder, type Folder, quote, type StoreContext } from '@baler/store';
import { depthOf } from '../settings/prefix.ts';
import { requestDefaultsOf } from '../settings/watch.ts';
import { SOURCE_NAMES, SOURCES, type SourceName, type Sources } from '../sources/all-sources.ts';
import type { Choice, EventSource, Scene } from '../sources/event-source.ts';
import type { RequestDefaults } from '../sources/request-defaults.ts';
import { asUriStart, outsidePrefixes } from '../sources/source-prefixes.ts';
import type { Trigger } from '../sources/trigger.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { activeRecipes, type Recipe } from '../stack/stored-recipes.ts';
import { readSources } from '../stack/stored-sources.ts';
import { activeWatches, type Watch, watchOver } from '../stack/stored-watches.ts';

/** All of a stack's settings that have a say in what a folder becomes, at one moment. */
export interface Rulebook {
  readonly sources: Sources;
  readonly watches: readonly Watch[];
  readonly recipes: readonly Recipe[];
}

/** A source or a watch that is set to package a folder. */
export interface StandingTrigger {
  /** As in "the ro-crate source". */
  readonly by: string;
  readonly defaults: RequestDefaults;
  readonly offLimits: readonly string[];
  /** Where in the folder the trigger's event may really be about, so that its globs can start from there too. */
  readonly subfolder?: string | undefined;
  /** Whether the folder, as it is now, is of the kind that it packages. */
  recognises(context: StoreContext): Promise<boolean>;
}

export async function readRulebook(stack: StackParts<'state' | 'config'>): Promise<Rulebook> {
  const [sources, watches, recipes] = await Promise.all([
    readSources(stack),
    activeWatches(stack),
    activeRecipes(stack),
  ]);
  return { sources, watches, recipes };
}

export function triggersOf({ sources, watches }: Rulebook, folder: Folder): StandingTrigger[] {
  const triggers = SOURCE_NAMES.filter((name) => !whySourceSkips(sources, name, folder)).map(
    (name): StandingTrigger => ({
      by: sourceName(name),
      defaults: sources[name].defaults,
      offLimits: sources[name].ignore_prefixes.map(asUriStart),
      subfolder: name === 'ro-crate' && mayBeRunFolder(folder) ? RUN_OUTPUT : undefined,
      recognises: (context) => SOURCES[name].recognises(context, folder),
    }),
  );
  const watch = watchOf(watches, folder);
  if (!watch) return triggers;
  const by = watchName(watch);
  return [
    ...triggers,
    { by, defaults: requestDefaultsOf(watch), offLimits: [], recognises: async () => true },
  ];
}

/** The watch that packages this very folder. */
export function watchOf(watches: readonly Watch[], folder: Folder): Watch | undefined {
  const watch = watchOver(watches, folder);
  return watch?.depth === depthOf(folder.prefix) && !watch.announce_only ? watch : undefined;
}

export function watchName({ prefix }: Watch): string {
  return `the watch on ${quote(prefix)}`;
}

export function sourceName(name: SourceName): string {
  return `the ${name} source`;
}

export function whySourceSkips(sources: Sources, name: SourceName, folder: Folder): string | undefined {
  return sources[name].enabled ? outsidePrefixes(name, sources[name], folder) : `The ${name} source is off.`;
}

/** What a source makes of a folder that one of its events is about. */
export function chooseBySource(
  context: StoreContext,
  { sources }: Rulebook,
  name: SourceName,
  folder: Folder,
  run?: Trigger['run'],
): Promise<Choice> {
  const source: EventSource = SOURCES[name];
  const scene: Scene = { run, packagesRunIn: (other) => !whySourceSkips(sources, 'omics', other) };
  return source.choose(context, folder, sources[name], scene);
}

/** With no watch there are no ignore globs either, so nothing is packaged. */
export function chooseByWatch({ watches }: Rulebook, folder: Folder): Choice {
  const watch = watchOver(watches, folder);
  if (watch && !watch.announce_only) return { kind: 'chosen', folder, defaults: requestDefaultsOf(watch) };
  const cause = watch
    ? `The watch on ${quote(watch.prefix)} only announces.`
    : `No watch of this stack covers ${quote(displayFolder(folder))}.`;
  return { kind: 'ignored', reason: `${cause} To package the folder, use "baler send".` };
}
