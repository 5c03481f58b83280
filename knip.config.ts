import type { KnipConfig } from 'knip';
import { readWorkspace } from './scripts/imports/workspace.ts';

/** The root lists its members' dependencies too, because an install from git sees only the root's. */
const ofMembers = Object.values(readWorkspace().members).flatMap(({ dependencies = {} }) =>
  Object.keys(dependencies),
);

export default {
  ignoreExportsUsedInFile: true,
  workspaces: {
    '.': {
      entry: [
        'index.ts',
        'infra/index.ts',
        'infra/template/main.ts',
        'lambdas/*.ts',
        'bench/programs/*.ts',
        'test/deploy/harness/lambda-runtime.mjs',
        'test/stored-formats/write-fixture.ts',
      ],
      ignoreDependencies: [...new Set(ofMembers), '@fontsource-variable/inter'],
    },
    'packages/cli': { entry: ['src/main.ts'] },
    'packages/console': { entry: ['browser/main.tsx'] },
    'packages/ro-crate': { entry: ['src/public.ts'] },
  },
} satisfies KnipConfig;
