import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { FIELDS } from '../../packages/pack/src/request/fields.ts';
import { readTemplate, resourceOf } from '../deploy/harness/template.ts';
import { ROOT, startProgram } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

const CONSUMER = `
import { type JobResult, type PackRequest, pack } from 's3-baler';

export const fields: (keyof PackRequest)[] = ${JSON.stringify(Object.keys(FIELDS))};

const result: JobResult = await pack({ source_prefix: 'not-s3' });
console.log(result.status === 'failed' ? result.error.code : result.top_hash);

export function misuses(): unknown[] {
  return [
    // @ts-expect-error: this would pass if the request's type were lost.
    pack({ source_prefix: 1 }),
    // @ts-expect-error: and this if the result's were.
    result.top_hash,
  ];
}
`;

const CDK_APP = `
import { App, Stack } from 'aws-cdk-lib';
import { Baler } from 's3-baler/cdk';

const app = new App({ outdir: 'cdk.out' });
const stack = new Stack(app, 'Lab');
const baler = new Baler(stack, 'Packaging', { buckets: ['lab-data'] });
baler.addRule('Edp', { eventPattern: { detailType: ['package-objects-ready'] } });
app.synth();

export function misuse(): unknown {
  // @ts-expect-error: this would pass if the props' type were lost.
  return new Baler(stack, 'Wrong', { buckets: 'lab-data' });
}
`;

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await startProgram(program, args, { cwd }).finished;
  expect(code, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

async function checkConsole(baler: string): Promise<void> {
  const local = startProgram(baler, ['local', '--json', '--port', '0']);
  try {
    const [line] = await local.waitFor('stdout', /^.*\n/);
    const script = await fetch(new URL('/assets/app.js', JSON.parse(line).console_url));
    expect(await script.text()).toContain('Request defaults');
  } finally {
    await local.stop();
  }
}

function writeTemplate(project: string) {
  const options = { cwd: project, env: { BALER_BUCKETS: 'lab-data', BALER_DEPLOY_SETTINGS: '' } };
  return startProgram(join(project, 'node_modules/.bin/baler'), ['template', '-o', 'stack'], options)
    .finished;
}

/** Gives the project that it was installed in. */
async function checkInstall(spec: string): Promise<string> {
  const project = await temporaryDir();
  await writeFile(join(project, 'package.json'), '{"type": "module", "private": true}');
  await run(project, 'npm', 'install', '--no-audit', '--no-fund', spec);

  const demo = await run(project, join(project, 'node_modules/.bin/baler'), 'demo');
  expect(demo).toMatch(/quilt\+s3:\/\/\S+@[0-9a-f]{64}/);
  await checkConsole(join(project, 'node_modules/.bin/baler'));

  // The project has no other package, not even Node's types, and the declarations are checked in full.
  await writeFile(join(project, 'use.ts'), CONSUMER);
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
    skipLibCheck: false,
  };
  await writeFile(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['use.ts'] }));
  await run(project, join(ROOT, 'node_modules/.bin/tsc'), '-p', '.');
  expect(await run(project, process.execPath, 'use.js')).toBe('InvalidRequest\n');

  const dist = join(project, 'node_modules/s3-baler/dist');
  for (const path of ['lambdas/consumer/index.mjs', '../events/README.md', '../examples/mrap/config.yml'])
    expect(existsSync(join(dist, path)), path).toBe(true);
  expect(await readFile(join(dist, 'THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(/^hono \S+ \(MIT\)$/m);
  expect(existsSync(join(project, 'node_modules/aws-cdk-lib'))).toBe(false);
  const { code, stderr } = await writeTemplate(project);
  expect(code).toBe(1);
  expect(stderr).toMatch(/npm install "aws-cdk-lib@\S+" "constructs@\S+"/);
  return project;
}

/** The app is CommonJS, as `cdk init` makes it. */
async function checkConstruct(project: string): Promise<void> {
  const { devDependencies } = JSON.parse(await readFile(join(ROOT, 'package.json'), 'utf8'));
  const peers = ['aws-cdk-lib', 'constructs'].map((name) => `${name}@${devDependencies[name]}`);
  await run(project, 'npm', 'install', '--no-audit', '--no-fund', ...peers);
  await writeFile(join(project, 'app.cts'), CDK_APP);
  const compilerOptions = { strict: true, module: 'nodenext', types: [], skipLibCheck: true };
  await writeFile(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['app.cts'] }));
  await run(project, join(ROOT, 'node_modules/.bin/tsc'), '-p', '.');
  await run(project, process.execPath, 'app.cjs');

  const template = readTemplate(join(project, 'cdk.out'), 'Lab');
  expect(template.Outputs).toHaveProperty('PackagerQueueUrl');
  const { S3Key } = resourceOf(template, 'AWS::Lambda::Function', 'Consumer').Properties.Code;
  expect(existsSync(join(project, 'cdk.out', `asset.${basename(S3Key, '.zip')}`, 'index.mjs'))).toBe(true);

  expect(await writeTemplate(project)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/lambdas\/consumer-\w+\.zip/),
  });
}

/** The working tree as a new repository, so that changes not yet committed are tested too. */
async function freshRepository(): Promise<string> {
  const repository = join(await temporaryDir(), 'baler');
  await mkdir(repository);
  const listed = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((path) => path && existsSync(join(ROOT, path)))) {
    await cp(join(ROOT, file), join(repository, file));
  }
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  await run(repository, 'git', 'init', '--quiet');
  await run(repository, 'git', 'add', '--all');
  await run(repository, 'git', ...identity, 'commit', '--quiet', '--no-verify', '--message', 'Snapshot');
  return repository;
}

it('runs "npm start" and "npm run synth" on a fresh clone, and works when installed from its tarball', async () => {
  const repository = await freshRepository();
  expect(await run(repository, 'npm', 'start')).toMatch(/quilt\+s3:\/\//);
  await run(repository, 'npm', 'run', 'synth');
  expect(existsSync(join(repository, 'cdk.out/Baler.template.json'))).toBe(true);
  expect(await run(repository, 'git', 'status', '--porcelain')).toBe('');

  const [{ filename }] = JSON.parse(await run(repository, 'npm', 'pack', '--json', '--silent'));
  await checkConstruct(await checkInstall(join(repository, filename)));
});

it('works when installed from a git URL', async () => {
  await checkInstall(`git+${pathToFileURL(await freshRepository())}`);
});
