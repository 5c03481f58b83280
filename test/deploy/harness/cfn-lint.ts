import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { startProgram } from '../../support/cli.ts';
import { findProgram } from '../../support/programs.ts';

/** cfn-lint's own entry point. The launcher that conda-forge installs for 1.47 names a module that is gone. */
const CFN_LINT = 'from cfnlint.runner import main; main()';

export async function lint(outdir: string, file = 'Baler.template.json'): Promise<void> {
  const python = join(dirname(findProgram('cfn-lint')), 'python');
  const args = ['--format', 'parseable', '--template', join(outdir, file)];
  const { code, stdout, stderr } = await startProgram(python, ['-c', CFN_LINT, ...args]).finished;
  expect({ code, stdout, stderr }).toEqual({ code: 0, stdout: '', stderr: '' });
}
