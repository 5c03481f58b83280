import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DOCS = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const prose = (page) => readFileSync(join(ROOT, page), 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** As GitHub makes them. */
const anchorsOf = (page) =>
  Array.from(prose(page).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) => Array.from(prose(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g), ([, link]) => link);

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

it('has no link to a missing file or heading', () => {
  const broken = [
    'README.md',
    'CHANGELOG.md',
    'CONTRIBUTING.md',
    'events/README.md',
    'examples/README.md',
    ...DOCS,
  ].flatMap((page) =>
    linksOf(page)
      .filter((link) => !leadsSomewhere(page, link))
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('reaches every page from the README', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(DOCS));
});

it('has the command reference that "npm run docs" makes', () => {
  const made = execFileSync(join(ROOT, 'node_modules/.bin/tsx'), ['scripts/command-reference.ts'], {
    cwd: ROOT,
  });
  expect(readFileSync(join(ROOT, 'docs/commands.md'), 'utf8')).toBe(`${made}`);
});
