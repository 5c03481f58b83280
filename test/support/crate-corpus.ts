import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { CrateFolder } from '@baler/ro-crate';

/** A path among the public crates, which are kept outside the repository. */
export function corpusPath(...segments: string[]): string {
  const corpus = process.env.BALER_CRATE_CORPUS ?? '';
  if (!existsSync(join(corpus, 'crates', 'index.json')) || corpus === '') {
    throw new Error(
      'This test needs the public crates. CONTRIBUTING.md says where they come from, and how to set BALER_CRATE_CORPUS.',
    );
  }
  return join(corpus, ...segments);
}

export function corpusJson(...segments: string[]) {
  return JSON.parse(readFileSync(corpusPath(...segments), 'utf8'));
}

/** Where there is a files.json, it lists the original folder, of which some files' bytes were left out. */
export function corpusFolder(...segments: string[]): CrateFolder {
  const top = corpusPath(...segments);
  return {
    read: async (path) => (existsSync(join(top, path)) ? readFileSync(join(top, path)) : undefined),
    paths: () =>
      existsSync(join(top, 'files.json'))
        ? corpusJson(...segments, 'files.json').map(({ path }) => path)
        : readdirSync(top, { recursive: true, withFileTypes: true })
            .filter((entry) => entry.isFile())
            .map((entry) => relative(top, join(entry.parentPath, entry.name))),
  };
}
