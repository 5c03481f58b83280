import { expect, it } from 'vitest';
import { importFaults } from './rules.ts';
import { importsIn, readWorkspace } from './workspace.ts';

const workspace = readWorkspace();

function faultsWith(file, source) {
  return importFaults({ ...workspace, imports: { ...workspace.imports, [file]: importsIn(file, source) } });
}

function faultsDeclaring(member, dependencies) {
  const declared = workspace.members[member];
  const changed = { ...declared, dependencies: { ...declared.dependencies, ...dependencies } };
  return importFaults({ ...workspace, members: { ...workspace.members, [member]: changed } });
}

it.each([
  [
    'a deep import',
    'packages/pack/src/plan/x.ts',
    "import { a } from '@baler/registry/commit/commit';",
    'does not export',
  ],
  [
    'a path into another package',
    'packages/pack/src/plan/x.ts',
    "import { a } from '../../../store/src/ports/clock.ts';",
    'in another package',
  ],
  [
    'a path from a handler into a package',
    'lambdas/x.ts',
    "export * from '../packages/store/src/index.ts';",
    'in another package',
  ],
  [
    'an upward import',
    'packages/registry/src/read/x.ts',
    "import { a } from '@baler/pack';",
    'not among the "dependencies"',
  ],
  [
    'an upward type import',
    'packages/store/src/ports/x.ts',
    "import type { A } from '@baler/registry';",
    'not among the "dependencies"',
  ],
  [
    'an upward lazy import',
    'packages/store/src/ports/x.ts',
    "await import('@baler/registry');",
    'not among the "dependencies"',
  ],
  [
    'an upward inline type',
    'packages/store/src/ports/x.ts',
    "type A = import('@baler/registry').A;",
    'not among the "dependencies"',
  ],
  [
    'an undeclared library',
    'packages/store/src/ports/x.ts',
    "import { a } from 'hono';",
    'not among the "dependencies"',
  ],
  [
    'a cycle of types between folders',
    'packages/pack/src/request/x.ts',
    "import type { A } from '../rounds/round.ts';",
    'import each other',
  ],
  [
    "an import of a package's own entry",
    'packages/pack/src/request/x.ts',
    "import { a } from '@baler/pack';",
    'import each other',
  ],
])('refuses %s', (_case, file, source, fault) => {
  expect(faultsWith(file, source).join('\n')).toContain(fault);
});

it.each([
  ['store', { '@baler/pack': 'workspace:*' }, 'is not below it'],
  ['service', { '@baler/aws': 'workspace:*' }, 'is not below it'],
  ['aws', { '@baler/registry': 'workspace:*' }, 'is not below it'],
  ['store', { zod: '1.0.0' }, 'must pin one version'],
])('does not let %s declare %j', (member, dependencies, fault) => {
  expect(faultsDeclaring(member, dependencies).join('\n')).toContain(fault);
});

it('allows an import of an export from below', () => {
  expect(faultsWith('packages/pack/src/plan/x.ts', "import { a } from '@baler/store';")).toEqual(
    importFaults(workspace),
  );
});
