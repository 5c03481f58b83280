import { execFile } from 'node:child_process';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { promisify } from 'node:util';
import { DIST, LIBRARIES, PEERS, ROOT } from './targets.ts';

const WORK = join(DIST, 'all-types');
const SPECIFIER = /(?<=^(?:(?:import|export)\b.*|\})\sfrom |^import |\bimport\()(['"])([^'"]+)\1/gm;
const PATHS: Record<string, string[]> = JSON.parse(await readFile(join(ROOT, 'tsconfig.base.json'), 'utf8'))
  .compilerOptions.paths;

async function emitAll(): Promise<void> {
  const project = join(WORK, 'tsconfig.json');
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: ROOT,
    outDir: WORK,
  };
  const files = Object.values(LIBRARIES).map((source) => join(ROOT, source));
  await mkdir(WORK, { recursive: true });
  await writeFile(
    project,
    JSON.stringify({ extends: join(ROOT, 'tsconfig.base.json'), compilerOptions, files }),
  );
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  await promisify(execFile)(process.execPath, [tsc, '-p', project]);
}

/** The module's path from the root, with no extension. Undefined for a peer, which stays as it is. */
function resolveModule(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith('.'))
    return posix.join(posix.dirname(importer), specifier).replace(/\.[jt]s$/, '');
  const member = PATHS[specifier]?.[0];
  if (member) return posix.normalize(member).replace(/\.ts$/, '');
  if (PEERS.some((peer) => specifier === peer || specifier.startsWith(`${peer}/`))) return undefined;
  throw new Error(
    `The published types would need "${specifier}", which users do not have: ${importer}.ts names it ` +
      'in an export. Describe that value with a type of our own.',
  );
}

/** Publishes only the declarations that a library reaches, with private package names made relative. */
export async function writeDeclarations(): Promise<void> {
  await emitAll();
  const reached = new Set(Object.values(LIBRARIES).map((source) => source.replace(/\.ts$/, '')));
  for (const module of reached) {
    const emitted = await readFile(join(WORK, `${module}.d.ts`), 'utf8');
    const published = emitted.replace(SPECIFIER, (original, _quote, specifier: string) => {
      const imported = resolveModule(specifier, module);
      if (imported === undefined) return original;
      reached.add(imported);
      return `'./${posix.relative(posix.dirname(module), imported)}.js'`;
    });
    const file = join(DIST, 'types', `${module}.d.ts`);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, published);
  }
  await rm(WORK, { recursive: true });
}
