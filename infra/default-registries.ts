import { defaultRegistry, type RequestDefaults } from '@baler/service';
import { Token } from 'aws-cdk-lib';
import type { WatchingSettings } from './watch-settings.ts';

export interface RegistrySettings extends WatchingSettings {
  readonly sources: Readonly<Record<string, { readonly defaults?: RequestDefaults | undefined } | undefined>>;
}

/** A source, watch or recipe whose `defaults` name a registry that the stack cannot write to would fail every job. */
export function registryProblems({ buckets, sources, watches, recipes }: RegistrySettings): string[] {
  const writable = buckets.filter(({ readOnly }) => !readOnly).map(({ name }) => name);
  // A token may turn out to be any name.
  if (writable.some((name) => Token.isUnresolved(name))) return [];
  const owners = [
    ...Object.entries(sources).map(([name, source]) => ({ owner: `The source "${name}"`, ...source })),
    ...watches.map((watch) => ({ owner: `The watch on ${JSON.stringify(watch.prefix)}`, ...watch })),
    ...recipes.map((recipe) => ({ owner: `The recipe for ${JSON.stringify(recipe.pattern)}`, ...recipe })),
  ];
  return owners.flatMap(({ owner, defaults }) => {
    const registry = defaultRegistry(defaults ?? {});
    if (registry === undefined || writable.includes(registry)) return [];
    return (
      `${owner} has the registry ${JSON.stringify(registry)}, which the stack cannot write to. ` +
      'List that bucket in "buckets" without "readOnly", or name another.'
    );
  });
}
