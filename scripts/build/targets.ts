import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DIST = join(ROOT, 'dist');

/** Everything that the build reads. A change to any of it, tests aside, makes `dist` stale. */
export const BUILD_INPUTS = [
  'index.ts',
  'infra',
  'lambdas',
  'library',
  'package.json',
  'packages',
  'types',
  'pnpm-lock.yaml',
  'scripts',
  'tsconfig.base.json',
];

/** Importable modules: `dist/NAME.js` with `dist/NAME.d.ts`. Each needs an entry in `exports`. */
export const LIBRARIES: Readonly<Record<string, string>> = {
  index: 'index.ts',
  cdk: 'infra/index.ts',
  'ro-crate': 'packages/ro-crate/src/public.ts',
};

/** Files that Node runs: `dist/NAME.js`, with no types. They share chunks with the libraries. */
export const PROGRAMS: Readonly<Record<string, string>> = {
  cli: 'packages/cli/src/main.ts',
  template: 'infra/template/main.ts',
};

/** Packages that the user installs. They are never bundled, and declarations may name them. */
export const PEERS: readonly string[] = ['aws-cdk-lib', 'constructs'];

/** Each `lambdas/NAME.ts` becomes `dist/lambdas/NAME/index.mjs`. */
export function lambdaEntries(): Record<string, string> {
  const handlers = readdirSync(join(ROOT, 'lambdas')).filter((file) => /^[^.]+\.ts$/.test(file));
  return Object.fromEntries(handlers.map((file) => [`${basename(file, '.ts')}/index`, `lambdas/${file}`]));
}
