import { join } from 'node:path';
import { type BuildOptions, build, type Metafile } from 'esbuild';
import { DIST, LIBRARIES, lambdaEntries, PEERS, PROGRAMS, ROOT } from './targets.ts';

/** Bundled CommonJS packages load Node's own modules with `require`, which an ES module lacks. */
const REQUIRE_SHIM =
  "import { createRequire as __balerCreateRequire } from 'node:module';" +
  'const require = __balerCreateRequire(import.meta.url);';

export const NODE_BUNDLE = {
  absWorkingDir: ROOT,
  tsconfig: 'tsconfig.base.json',
  bundle: true,
  platform: 'node',
  format: 'esm',
  // The `main` of jsonc-parser hides its imports from a bundler, and the SDK's cannot be tree-shaken.
  mainFields: ['module', 'main'],
  banner: { js: REQUIRE_SHIM },
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
} as const satisfies BuildOptions;

/** Chunks sit beside the entry points, so `new URL('./x', import.meta.url)` means `dist/x` in all code. */
export async function bundlePackage(): Promise<Metafile> {
  const { metafile } = await build({
    ...NODE_BUNDLE,
    entryPoints: { ...LIBRARIES, ...PROGRAMS },
    outdir: DIST,
    target: 'node20.20',
    splitting: true,
    chunkNames: '[name]-[hash]',
    external: [...PEERS],
  });
  return metafile;
}

/** The console's pages, as the files that its server looks for in `dist/console`. */
export async function bundleConsolePages(): Promise<Metafile> {
  const source = 'packages/console/browser';
  const { metafile } = await build({
    absWorkingDir: ROOT,
    tsconfig: `${source}/tsconfig.json`,
    entryPoints: [
      { in: `${source}/main.tsx`, out: 'app' },
      { in: `${source}/app.css`, out: 'app' },
      { in: `${source}/icon.svg`, out: 'icon' },
    ],
    outdir: join(DIST, 'console'),
    bundle: true,
    format: 'esm',
    target: 'es2023',
    minify: true,
    loader: { '.svg': 'copy', '.woff2': 'file' },
    assetNames: '[name]',
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
  });
  return metafile;
}

/** Each includes the SDK, so that what was tested is what runs. */
export async function bundleLambdas(): Promise<Metafile> {
  const { metafile } = await build({
    ...NODE_BUNDLE,
    entryPoints: lambdaEntries(),
    outdir: join(DIST, 'lambdas'),
    outExtension: { '.js': '.mjs' },
    // Lambda runs Node 24, but the tests also load these bundles on Node 20.
    target: 'node20.20',
  });
  return metafile;
}
