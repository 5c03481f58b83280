import { posix } from 'node:path';
import type { Workspace } from './workspace.ts';

/** From the bottom up. A package may depend only on those before it. */
const LAYERS = 'manifest ro-crate store aws registry exchange pack service wiring console local cli'.split(
  ' ',
);
/** The layers that decide reach AWS through the ports alone. */
const USERS_OF_ADAPTERS = ['wiring', 'console', 'local', 'cli'];
const SPECIFIER = /^((?:@[^/]+\/)?[^/]+)(.*)$/;

/** Every break of the rules in CONTRIBUTING.md, each as a line that says how to mend it. */
export function importFaults(workspace: Workspace): string[] {
  const ofImports = Object.entries(workspace.imports).flatMap(([file, specifiers]) =>
    specifiers.flatMap((specifier) => {
      const fault = importFault(workspace, file, specifier);
      return fault === undefined ? [] : `${file} imports "${specifier}", ${fault}`;
    }),
  );
  return [...declarationFaults(workspace), ...ofImports, ...folderCycles(workspace)];
}

function memberOf(path: string): string | undefined {
  return /^packages\/([^/]+)\//.exec(path)?.[1];
}

function importFault({ members }: Workspace, file: string, specifier: string): string | undefined {
  const own = memberOf(file);
  if (specifier.startsWith('node:') || specifier.endsWith('/package.json')) return undefined;
  if (specifier.startsWith('.')) {
    const isInside = memberOf(posix.join(posix.dirname(file), specifier)) === own;
    return isInside ? undefined : 'which is in another package. Import it by an export of that package.';
  }
  const [, name = '', subpath] = SPECIFIER.exec(specifier) ?? [];
  if (name.startsWith('@baler/') && !members[name.slice('@baler/'.length)]?.exports?.[`.${subpath}`])
    return `which ${name} does not export. Use one of its "exports".`;
  if (own === undefined || name === `@baler/${own}`) return undefined;
  const declared = members[own]?.dependencies ?? {};
  if (name in declared || `@types/${name}` in declared) return undefined;
  return `which is not among the "dependencies" of packages/${own}.`;
}

function* declarationFaults({ members, pinned, paths }: Workspace): Generator<string> {
  for (const [own, { exports = {}, dependencies = {} }] of Object.entries(members)) {
    const allowed = LAYERS.slice(0, Math.max(0, LAYERS.indexOf(own)))
      .filter((layer) => layer !== 'aws' || USERS_OF_ADAPTERS.includes(own))
      .map((layer) => `@baler/${layer}`);
    for (const [name, version] of Object.entries(dependencies)) {
      if (!name.startsWith('@baler/')) {
        if (version !== pinned[name]) yield `packages/${own} and the root must pin one version of ${name}.`;
      } else if (!allowed.includes(name)) {
        yield `packages/${own} depends on ${name}, which is not below it. Move what they share down.`;
      }
    }
    for (const [subpath, target] of Object.entries(exports)) {
      const [alias, file] = [posix.join('@baler', own, subpath), `./${posix.join('packages', own, target)}`];
      if (paths[alias]?.[0] !== file) yield `tsconfig.base.json must map ${alias} to ${file}.`;
    }
  }
}

/** An entry point stands above the folders beside it, so it counts as a folder of its own. */
function folderOf(file: string): string {
  return /(^|\/)(index|public|main)\.tsx?$/.test(file) ? file : posix.dirname(file);
}

function* folderCycles({ imports, paths }: Workspace): Generator<string> {
  const importers = new Map<string, Map<string, string>>();
  for (const [file, specifiers] of Object.entries(imports)) {
    const from = folderOf(file);
    const targets = specifiers.flatMap((name) =>
      name.startsWith('.') ? posix.join(file, '..', name) : (paths[name] ?? []),
    );
    for (const to of targets.map((target) => folderOf(posix.normalize(target))).filter((to) => to !== from))
      importers.set(from, (importers.get(from) ?? new Map()).set(to, file));
  }
  const cleared = new Set<string>();
  function* visit(path: readonly string[], folder: string): Generator<string> {
    if (path.includes(folder)) {
      const cycle = path.slice(path.indexOf(folder));
      const files = cycle.map((from, index) => importers.get(from)?.get(cycle[index + 1] ?? folder));
      yield `These folders import each other: ${[...cycle, folder].join(' > ')}. See ${files.join(', ')}.`;
    } else if (!cleared.has(folder)) {
      for (const next of importers.get(folder)?.keys() ?? []) yield* visit([...path, folder], next);
      cleared.add(folder);
    }
  }
  for (const folder of importers.keys()) yield* visit([], folder);
}
