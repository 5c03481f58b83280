import type { Place } from '@baler/pack';
import { displayFolder, type Folder, quote } from '@baler/store';
import { overlap, withWildcards } from '../settings/pattern.ts';
import { depthOf, folderAt } from '../settings/prefix.ts';
import { requestDefaultsOf } from '../settings/watch.ts';
import { SOURCE_NAMES } from '../sources/all-sources.ts';
import { defaultExclusions } from '../sources/request-defaults.ts';
import { asUriStart } from '../sources/source-prefixes.ts';
import { type Rulebook, sourceName, watchName, watchOf, whySourceSkips } from './triggers.ts';

interface Reach {
  readonly folder: Folder;
  /** Whether the job follows a crate, which can list files from anywhere. */
  readonly isListed: boolean;
  readonly isAutomatic: boolean;
}

/**
 * The exclusions of the places that a job can take files from: above its folder, inside it, or wherever a crate points.
 * A recipe's bind every job, and a trigger's bind automatic ones.
 */
export function placesFor(book: Rulebook, reach: Reach): Place[] {
  const recipes = book.recipes
    .filter(({ pattern }) => reach.isListed || overlap(pattern, displayFolder(reach.folder)))
    .map(({ pattern, defaults }) => ({
      by: `the recipe for ${quote(pattern)}`,
      top: withWildcards(pattern),
      exclude: defaultExclusions(defaults),
      only: [],
      except: [],
    }));
  const triggers = reach.isAutomatic ? [...watchPlaces(book, reach), ...sourcePlaces(book, reach)] : [];
  return [...recipes, ...triggers].filter(({ exclude }) => exclude.length > 0);
}

// What the folder's own triggers leave out of it depends on the package, so `compose` settles that.

function watchPlaces({ watches }: Rulebook, { folder, isListed }: Reach): Place[] {
  const [uri, own] = [displayFolder(folder), watchOf(watches, folder)];
  return watches
    .filter((watch) => !watch.announce_only && (isListed || (watch !== own && overlap(watch.prefix, uri))))
    .map((watch) => ({
      by: watchName(watch),
      top: watch.prefix + '*/'.repeat(watch.depth - depthOf(folderAt(watch.prefix).prefix)),
      exclude: defaultExclusions(requestDefaultsOf(watch)),
      only: [],
      except: watch === own ? [uri] : [],
    }));
}

function sourcePlaces({ sources }: Rulebook, { folder, isListed }: Reach): Place[] {
  const uri = displayFolder(folder);
  return SOURCE_NAMES.flatMap((name) => {
    const { enabled, defaults, include_prefixes, ignore_prefixes } = sources[name];
    const only = include_prefixes.map(asUriStart);
    if (!enabled || !(isListed || only.some((start) => start.startsWith(uri)))) return [];
    const except = [
      ...ignore_prefixes.map(asUriStart),
      ...(whySourceSkips(sources, name, folder) ? [] : [uri]),
    ];
    return { by: sourceName(name), top: 's3://*/', exclude: defaultExclusions(defaults), only, except };
  });
}
