import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { chmod, cp, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { bundleConsolePages, bundleLambdas, bundlePackage } from './bundle.ts';
import { writeDeclarations } from './declarations.ts';
import { licenceNotices, NOTICES_FILE } from './notices.ts';
import { BUILD_INPUTS, DIST, ROOT } from './targets.ts';

const STAMP = join(DIST, '.inputs-hash');
const NOT_AN_INPUT = /^(node_modules|fixtures|.*\.test\.ts)$/;

function filesUnder(path: string): string[] {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(join(ROOT, path))
    .filter((name) => !NOT_AN_INPUT.test(name))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

function hashInputs(): string {
  const hash = createHash('sha256');
  for (const file of BUILD_INPUTS.flatMap(filesUnder)) {
    hash.update(`\0${file}\0`).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest('hex');
}

async function buildDist(): Promise<void> {
  await rm(DIST, { recursive: true, force: true });
  const [main, pages, lambdas] = await Promise.all([
    bundlePackage(),
    bundleConsolePages(),
    bundleLambdas(),
    writeDeclarations(),
  ]);
  await chmod(join(DIST, 'cli.js'), 0o755);
  await writeFile(
    join(DIST, NOTICES_FILE),
    licenceNotices(Object.values({ ...main.outputs, ...pages.outputs })),
  );
  for (const [path, output] of Object.entries(lambdas.outputs)) {
    const folder = join(ROOT, dirname(path));
    const servesPages = basename(folder) === 'console';
    if (servesPages) await cp(join(DIST, 'console'), join(folder, 'console'), { recursive: true });
    await writeFile(
      join(folder, NOTICES_FILE),
      licenceNotices([output, ...(servesPages ? Object.values(pages.outputs) : [])]),
    );
  }
}

/** The stamp is written last, so a build that failed or was killed is made again. */
export async function buildIfStale(): Promise<void> {
  const inputsHash = hashInputs();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === inputsHash) return;
  await buildDist();
  await writeFile(STAMP, inputsHash);
}
