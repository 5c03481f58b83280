import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const inRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const { paths }: { paths: Record<string, [string]> } = JSON.parse(
  readFileSync(inRoot('tsconfig.base.json'), 'utf8'),
).compilerOptions;

const shared = {
  resolve: {
    alias: Object.entries(paths).map(([name, [file]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: inRoot(file),
    })),
  },
};

/** No test may reach AWS or report usage, whatever the developer's own settings are. */
const env = {
  AWS_ACCESS_KEY_ID: 'baler-test',
  AWS_SECRET_ACCESS_KEY: 'baler-test-secret',
  AWS_REGION: 'us-east-1',
  AWS_DEFAULT_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
  CDK_DISABLE_CLI_TELEMETRY: 'true',
  MINIO_UPDATE: 'off',
  QUILT_DISABLE_USAGE_METRICS: 'true',
};

// Workers, and the programs that they start, inherit this process's environment.
for (const name of Object.keys(process.env)) {
  if (/^((https?|all|no)_proxy|aws_ca_bundle|node_use_env_proxy)$/i.test(name)) delete process.env[name];
}

const never = ['**/node_modules/**', 'dist/**', 'cdk.out/**'];

const slow = ['**/*.full.test.ts', '**/*.corpus.test.ts', '**/*.docker.test.ts'];

/** These change the environment, the clock or a module, which the files that ran after them would inherit. */
const needingIsolation = [
  'test/e2e/**/*.test.ts',
  'test/crates/publish.test.ts',
  'test/deploy/update.test.ts',
  'packages/ro-crate/src/workbook/read-workbook.test.ts',
  'packages/{aws,local}/**/*.test.ts',
  'packages/exchange/src/export/export.test.ts',
  'packages/store/src/scratch/disk-scratch.test.ts',
];

function project(
  name: string,
  include: string[],
  exclude: string[],
  timeoutMs: number,
  isolate = true,
): TestProjectInlineConfiguration {
  const timeouts = { testTimeout: timeoutMs, hookTimeout: timeoutMs };
  // As in Node and in the bundles, the default export of a CommonJS package is its whole `exports`.
  const deps = { interopDefault: false };
  return {
    ...shared,
    test: { name, include, exclude: [...never, ...exclude], env, deps, isolate, ...timeouts },
  };
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: ['test/support/global-setup.ts'],
    projects: [
      // Loading the modules anew for each file would take a third of the time.
      project('quick', ['**/*.test.ts'], [...slow, ...needingIsolation], 120_000, false),
      project('quick-isolated', needingIsolation, slow, 120_000),
      project('full', ['**/*.full.test.ts'], [], 600_000),
      project('corpus', ['**/*.corpus.test.ts'], [], 600_000),
      project('docker', ['**/*.docker.test.ts'], [], 600_000),
    ],
  },
});
