import { execFile } from 'node:child_process';
import { copyFile, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { DIST, LIBRARIES, PEERS, ROOT } from './targets.ts';

/** Mirrors the repository with declarations, so a copy of `tsconfig.base.json` in it maps `@baler/*` to them. */
const WORK = join(DIST, 'all-types');
const IMPORTED_PACKAGE = /^(?:import|export) .*from ['"]((?:@[^/]+\/)?[^/'"]+)/gm;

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
  await copyFile(join(ROOT, 'tsconfig.base.json'), join(WORK, 'tsconfig.base.json'));
}

/** API Extractor brings its own compiler, which only reads what ours has emitted. */
function bundle(source: string, target: string): void {
  const entry = join(WORK, source.replace(/\.ts$/, '.d.ts'));
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: WORK,
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { extends: './tsconfig.base.json', files: [entry] }, skipLibCheck: true },
      dtsRollup: { enabled: true, untrimmedFilePath: target },
      newlineKind: 'lf',
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, 'package.json'),
  });
  const { succeeded } = Extractor.invoke(config, {
    // It would print its progress on standard output, which `npm pack --json` shares with the build.
    messageCallback(message): void {
      message.handled = message.logLevel === 'info';
    },
  });
  if (!succeeded) throw new Error(`The types of ${source} could not be bundled.`);
}

/** Writes `dist/NAME.d.ts` for each library, with only the declarations that it reaches. */
export async function writeDeclarations(): Promise<void> {
  await emitAll();
  for (const [name, source] of Object.entries(LIBRARIES)) {
    const target = join(DIST, `${name}.d.ts`);
    bundle(source, target);
    for (const [line, imported = ''] of (await readFile(target, 'utf8')).matchAll(IMPORTED_PACKAGE)) {
      if (PEERS.includes(imported)) continue;
      throw new Error(
        `The types of ${source} would need a package that users do not have: ${line}'. ` +
          'Describe that value with a type of our own.',
      );
    }
  }
  await rm(WORK, { recursive: true });
}
