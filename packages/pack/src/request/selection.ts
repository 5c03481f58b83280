import { keyFilter } from '@baler/store';
import type { PackagingRequest } from './request.ts';

type Selecting = Pick<PackagingRequest, 'include' | 'exclude' | 'otherSelections'>;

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
  return (logicalKey) => filters.every((isKept) => isKept(logicalKey));
}
