import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, runCli, startCli } from '../support/cli.ts';

it('prints its version', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await runCli(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n`, stderr: '' });
});

async function helpPages(path: string[] = []): Promise<[string, string][]> {
  const { code, stdout } = await runCli([...path, '--help']);
  expect(code).toBe(0);
  expect(stdout.split('Examples:')[1]).toContain(['baler', ...path].join(' '));
  const listed = stdout
    .split('\n\n')
    .filter((part) => (path.length === 0 ? /^(?!Options|Examples).*:\n/ : /^Commands:\n/).test(part))
    .join('\n');
  const names = (listed.match(/(?<=^ {2})[a-z-]+/gm) ?? []).filter((name) => name !== 'help');
  if (names.length === 0) return [[path.join(' '), stdout]];
  const pages = [];
  for (const name of names) pages.push(...(await helpPages([...path, name])));
  return pages;
}

it('gives every command --json and an example', async () => {
  const pages = await helpPages();
  expect(pages.map(([name]) => name)).toEqual(expect.arrayContaining(['pack', 'worker', 'local', 'demo']));
  for (const [, page] of pages) expect(page).toContain('--json');
});

it.each([
  [['pakc'], 'Did you mean pack?'],
  [['pack'], 'Name a folder'],
  [['pack', './run-1'], 'is not in S3'],
  [['pack', 's3://b/a', 's3://b/c'], 'too many arguments'],
  [['pack', 's3://b/a', '--nmae', 'a/b'], 'Did you mean --name?'],
  [['pack', 's3://b/a', '--checksum', 'md5'], 'CRC64NVME'],
  [['pack', 's3://b/a', '--metadata', 'missing.json'], 'missing.json'],
  [['pack', 's3://b/a', '--metadata', 's3://b/m.json'], '--metadata-uri'],
  [['pack', 's3://b/a', '--request', '-'], 'not both'],
  [['pack', '--request', '-', '--name', 'a/b'], 'cannot be used with'],
  [['local', '--port', '70000'], '0 to 65535'],
  [['worker'], '--queue-url'],
  [['--json', 'watch', 'ls'], 'Name the stack'],
  [['sources', 'set', 'omics', 'settle_seconds=soon'], 'settle_seconds'],
  [['watch', 'add', 's3://b/a/', '--metadata', '{"id": 9007199254740993}'], 'would become'],
])('answers the wrong call %j with exit 2 and one JSON value', async (args, advice) => {
  const run = await runCli([...args, '--json']);
  expect(run.code).toBe(2);
  expect(run.json()).toEqual({
    status: 'failed',
    error: { code: 'InvalidUsage', message: expect.stringContaining(advice) },
  });
});

it('shows the commands on standard error when called with none', async () => {
  expect(await runCli([])).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('demo') });
});

it('does not let an argument send commands to the terminal', async () => {
  const { stdout, stderr } = await runCli(['pack', '--\x1b]0;title\x07']);
  expect(stdout).toBe('');
  expect(stderr).toContain('--\\u001b]0;title\\u0007');
  expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

it('ends quietly when its reader has gone', async () => {
  const running = startCli(['demo']);
  running.child.stdout.destroy();
  expect(await running.finished).toMatchObject({ code: 0, stderr: '' });
});
