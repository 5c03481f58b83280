import { keyFilter } from '@baler/store';
import type { PackagingRequest } from './request.ts';

type Selecting = Pick<PackagingRequest, 'include' | 'exclude' | 'otherSelections' | 'places'>;

/** The globs that the job obeys: its own, and those of the other triggers that bind it. */
export function bindingGlobs(request: Selecting): Pick<Selecting, 'include' | 'exclude'>[] {
  return [request, ...(request.otherSelections ?? []).filter(({ isBinding }) => isBinding)].filter(
    ({ include, exclude }) => include.length + exclude.length > 0,
  );
}

/** Whether a logical key belongs in the package. `drops` are the globs that edits have dropped. */
export function wantedBy(request: Selecting, drops: readonly string[] = []): (logicalKey: string) => boolean {
  const filters = [...bindingGlobs(request), { include: [], exclude: drops }].map(({ include, exclude }) =>
    keyFilter(include, exclude),
  );
  const { places } = request;
  const isAllowed = allowedByPlaces(request);
  return (logicalKey) =>
    filters.every((isKept) => isKept(logicalKey)) && (!places || isAllowed(places.folder + logicalKey));
}

/**
 * Whether the rules of the place where an object lies let it be packaged. Outside the job's folder, nothing says
 * which folder the object belongs to, so the globs are tried from every folder at or below the place's top.
 */
export function allowedByPlaces({ places }: Selecting): (uri: string) => boolean {
  if (!places) return () => true;
  const rules = places.all.map((place) => ({
    ...place,
    top: place.top.split('/').slice(0, -1),
    isKept: keyFilter([], place.exclude),
  }));
  return (uri) => {
    const segments = uri.split('/');
    const isUnder = (start: string): boolean => uri.startsWith(start);
    return rules.every(({ top, only, except, isKept }) => {
      const isThere = top.every((segment, index) => segment === '*' || segment === segments[index]);
      if (!isThere || except.some(isUnder) || (only.length > 0 && !only.some(isUnder))) return true;
      const path = segments.slice(top.length);
      const starts = isUnder(places.folder) ? path.slice(0, 1) : path;
      return starts.every((_segment, index) => isKept(path.slice(index).join('/')));
    });
  };
}
