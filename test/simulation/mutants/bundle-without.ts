import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { build, type Plugin } from 'esbuild';
import type { Safeguard } from './safeguards.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const pathOf = ({ file }: Safeguard): string => join(ROOT, 'packages', file);

/** A bundle in CommonJS cannot import the default export of an ES module that is left outside it. */
const DEFAULT_EXPORTS: Plugin = {
  name: 'bundle-default-exports',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^(p-limit|p-map|yocto-queue)$/ }, ({ path, importer }) => ({
      path: createRequire(importer).resolve(path),
    })),
};

/** Throws once the source has changed so that the removal no longer fits. */
export function sourceWithout(safeguard: Safeguard): string {
  let source = readFileSync(pathOf(safeguard), 'utf8');
  for (const [from, to] of safeguard.removal) {
    const parts = source.split(from);
    if (parts.length !== 2) {
      throw new Error(`${safeguard.file} has "${from}" ${parts.length - 1} times. Update safeguards.ts.`);
    }
    source = parts.join(to);
  }
  return source;
}

/** The simulation, around an engine that lacks one safeguard. The engine itself has no switches. */
export async function bundleWithout(safeguard: Safeguard): Promise<typeof import('../simulate.ts')> {
  const contents = sourceWithout(safeguard);
  const removal: Plugin = {
    name: 'remove-safeguard',
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        path === pathOf(safeguard) ? { contents, loader: 'ts' } : undefined,
      ),
  };
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['test/simulation/simulate.ts'],
    tsconfig: 'tsconfig.base.json',
    bundle: true,
    packages: 'external',
    platform: 'node',
    write: false,
    logLevel: 'error',
    plugins: [removal, DEFAULT_EXPORTS],
  });
  const module = { exports: {} };
  compileFunction(outputFiles[0]?.text ?? '', ['module', 'require'])(module, createRequire(import.meta.url));
  return module.exports as typeof import('../simulate.ts');
}
