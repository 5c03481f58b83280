import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync, Visitor } from 'oxc-parser';
import { ROOT } from '../build/targets.ts';

const SOURCE_ROOTS = ['index.ts', 'bench', 'infra', 'lambdas', 'library', 'packages'];

export interface Member {
  readonly exports?: Readonly<Record<string, string>>;
  readonly dependencies?: Readonly<Record<string, string>>;
}

export interface Workspace {
  /** Each `packages/NAME/package.json`, by NAME. */
  readonly members: Readonly<Record<string, Member>>;
  /** The root's `devDependencies`, which are all that an install from git gets. */
  readonly pinned: Readonly<Record<string, string>>;
  /** From tsconfig.base.json. The compiler and the bundler find members by these. */
  readonly paths: Readonly<Record<string, readonly string[]>>;
  /** What each source file imports, types and lazy imports included. Tests are left out. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
}

export function readWorkspace(): Workspace {
  const read = (path: string): string => readFileSync(join(ROOT, path), 'utf8');
  const names = readdirSync(join(ROOT, 'packages'));
  const files = SOURCE_ROOTS.flatMap(sourcesUnder);
  return {
    members: Object.fromEntries(
      names.map((name) => [name, JSON.parse(read(`packages/${name}/package.json`))]),
    ),
    pinned: JSON.parse(read('package.json')).devDependencies,
    paths: JSON.parse(read('tsconfig.base.json')).compilerOptions.paths,
    imports: Object.fromEntries(files.map((file) => [file, importsIn(file, read(file))])),
  };
}

function sourcesUnder(path: string): string[] {
  if (!statSync(join(ROOT, path)).isDirectory()) return /(?<!\.test)\.tsx?$/.test(path) ? [path] : [];
  const names = readdirSync(join(ROOT, path)).filter((name) => name !== 'node_modules');
  return names.flatMap((name) => sourcesUnder(`${path}/${name}`));
}

export function importsIn(file: string, text: string): string[] {
  const found: string[] = [];
  const note = ({ source }: { source: object | null }): void => {
    if (source && 'value' in source) found.push(String(source.value));
  };
  new Visitor({
    ImportDeclaration: note,
    ImportExpression: note,
    TSImportType: note,
    ExportNamedDeclaration: note,
    ExportAllDeclaration: note,
  }).visit(parseSync(file, text).program);
  return found;
}
