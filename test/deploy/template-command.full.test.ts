import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { GetObjectCommand, ListObjectsV2Command, PutObjectCommand } from '@aws-sdk/client-s3';
import { SqsQueue } from '@baler/aws/sqs';
import { App } from 'aws-cdk-lib';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { addBalerStack } from '../../infra/app/create-app.ts';
import { type BalerProps, type TemplateReport, writeTemplate } from '../../infra/index.ts';
import { runCli, startProgram } from '../support/cli.ts';
import { commandBlocks, runAsWritten } from '../support/doc-commands.ts';
import { docPage, firstBlock } from '../support/doc-pages.ts';
import { startMoto } from '../support/moto.ts';
import { findProgram } from '../support/programs.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { lint } from './harness/cfn-lint.ts';
import { deployTemplate } from './harness/deployment.ts';
import { resourceOf, resourcesOf, type Template } from './harness/template.ts';

const SETTINGS: BalerProps = { buckets: ['lab-data'], watchable: ['s3://lab-data/runs/'] };
const HOSTED: BalerProps = { ...SETTINGS, hostedConsole: { signIn: 'cognito' } };
const NO_SETTINGS = { BALER_BUCKETS: '', BALER_DEPLOY_SETTINGS: '' };
const INLINE_LIMIT_BYTES = 51_200;

let project: string;
let written: string;
let report: TemplateReport;

const templateIn = (dir: string): Template => JSON.parse(readFileSync(join(dir, 'template.json'), 'utf8'));
const hashOf = (path: string) => createHash('sha256').update(readFileSync(path)).digest('hex');

beforeAll(async () => {
  project = await mkdtemp(join(tmpdir(), 'baler-test-'));
  written = join(project, 'baler-stack');
  await writeFile(join(project, 'baler.deploy.json'), JSON.stringify(HOSTED));
  const env = { ...NO_SETTINGS, TZ: 'Pacific/Auckland' };
  const run = await runCli(['template', '-o', 'baler-stack', '--json'], { cwd: project, env });
  expect(run.code, run.stderr).toBe(0);
  report = run.json();
});

afterAll(() => rm(project, { recursive: true, force: true }));

it("passes cfn-lint, and reports the construct's warnings", async () => {
  await lint(written, 'template.json');
  expect(report.warnings).toContainEqual({ code: 'NothingServed', message: expect.stringMatching(/\.$/) });
});

it("is the CDK app's template, but for the bootstrap and the place of the code", async () => {
  const app = new App({ outdir: await temporaryDir(), builtinCloudFormationValidation: false });
  addBalerStack(app, 'Baler', HOSTED);
  const comparable = ({ Resources, Outputs }: Template) =>
    JSON.parse(JSON.stringify({ Resources, Outputs }, (key, value) => (value?.S3Key ? key : value)));
  const template = templateIn(written);
  expect(comparable(template)).toEqual(comparable(app.synth().getStackByName('Baler').template));
  expect(Object.keys(template.Parameters)).toEqual(['AssetBucket', 'AssetPrefix']);
  expect(JSON.stringify(template)).not.toMatch(/bootstrap|hnb659fds/i);
});

it('names each zip by its content, writes the same bytes again, and drops the zips of an earlier run', async () => {
  const again = await temporaryDir();
  await cp(written, again, { recursive: true });
  await writeFile(join(again, `lambdas/consumer-${'0'.repeat(64)}.zip`), 'earlier code');
  expect(await writeTemplate(again, HOSTED)).toEqual(report);
  for (const file of report.files) expect(hashOf(join(again, file)), file).toBe(hashOf(join(written, file)));

  const zips = readdirSync(join(again, 'lambdas')).sort();
  const named = JSON.stringify(templateIn(again)).match(/(?<=lambdas\/)[\w-]+\.zip/g);
  expect(named?.sort()).toEqual(zips);
  for (const zip of zips) expect(zip).toContain(hashOf(join(again, 'lambdas', zip)));
  const hosted = readFileSync(join(again, 'lambdas', `${zips.find((zip) => zip.startsWith('console-'))}`));
  expect(Object.keys(unzipSync(hosted))).toContain('console/app.js');
});

it.each([
  ['no bucket', '', 'new', /No bucket is named.*BALER_BUCKETS/],
  ["a directory of someone's own files", 'lab-data', '.', /holds other files.*new or empty/],
])('refuses %s, and writes nothing', async (_what, BALER_BUCKETS, dir, reason) => {
  const cwd = await temporaryDir();
  for (const name of ['template.json', 'baler.tf']) await writeFile(join(cwd, name), 'mine');
  const { code, stderr } = await runCli(['template', '-o', dir], {
    cwd,
    env: { ...NO_SETTINGS, BALER_BUCKETS },
  });
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(reason) });
  expect(readdirSync(cwd)).toEqual(['baler.tf', 'template.json']);
  expect(readFileSync(join(cwd, 'template.json'), 'utf8')).toBe('mine');
});

it('passes tofu validate, called as the documentation calls it', async () => {
  const tofu = findProgram('tofu');
  const plugins = join(dirname(tofu), '../plugins');
  const provider = readdirSync(plugins, { recursive: true, encoding: 'utf8' }).find((path) =>
    path.includes('terraform-provider-aws'),
  );
  if (!provider) throw new Error(`${plugins} has no AWS provider. Run "sh scripts/install-tools.sh".`);
  // An overridden provider is used where it lies, so tofu asks no registry for it.
  const overrides = `dev_overrides {\n"hashicorp/aws" = "${dirname(join(plugins, provider))}"\n}`;
  const env = { TF_CLI_CONFIG_FILE: join(project, 'tofurc') };
  await writeFile(env.TF_CLI_CONFIG_FILE, `provider_installation {\n${overrides}\n}`);
  await writeFile(join(project, 'main.tf'), `${firstBlock('deployment', 'hcl')}\n`);
  for (const args of [['fmt', '-check', '-diff', '-recursive'], ['get'], ['validate']]) {
    const { code, stdout, stderr } = await startProgram(tofu, args, { cwd: project, env }).finished;
    expect(code, stdout + stderr).toBe(0);
  }
});

it('is uploaded by the documented steps, and packages a folder in moto with the uploaded code', async () => {
  const moto = await startMoto();
  onTestFinished(() => moto.stop());
  const s3 = s3ClientFor(moto.endpoint, moto.credentials);
  const read = async (Bucket: string, Key: string) =>
    Buffer.from(
      (await (await s3.send(new GetObjectCommand({ Bucket, Key }))).Body?.transformToByteArray()) ?? [],
    );
  for (const name of ['lab-data', 'lab-deployments']) await createBucket(s3, name, { versioned: true });
  const cwd = await temporaryDir();
  const dir = join(cwd, 'baler-stack');
  await writeTemplate(dir, SETTINGS);
  const template = templateIn(dir);

  // moto lacks several resource types, so the steps create one queue, from a template that is still too big to inline.
  const { Type, Properties } = resourceOf(template, 'AWS::SQS::Queue', 'QueuesDeadLetters');
  const cutDown = JSON.stringify({
    Parameters: template.Parameters,
    Resources: { Queue: { Type, Properties } },
  });
  await writeFile(join(dir, 'template.json'), cutDown.padEnd(INLINE_LIMIT_BYTES + 1));
  // moto finds the bucket in the path of a template's URL only under this host name.
  const endpoint = moto.endpoint.replace('127.0.0.1', 'localhost');
  const steps = commandBlocks(docPage('deployment'))[0]
    .commands.replaceAll(/^aws /gm, `aws --endpoint-url ${endpoint} `)
    .replace('--stack-name Baler', '--stack-name CutDown');
  // The upload inside "deploy" ignores the flag, and takes its endpoint from the variable.
  const { code, stderr } = await runAsWritten(steps, cwd, { AWS_ENDPOINT_URL: endpoint });
  expect(code, stderr).toBe(0);
  const { Contents = [] } = await s3.send(new ListObjectsV2Command({ Bucket: 'lab-deployments' }));
  expect(Contents.map(({ Key }) => Key)).toContainEqual(expect.stringMatching(/^baler\/\w+\.template$/));

  const unzipped = await temporaryDir();
  const parameters = { AssetBucket: 'lab-deployments', AssetPrefix: 'baler/' };
  const stack = await deployTemplate(moto, template, unzipped, parameters);
  onTestFinished(() => stack.stop());
  for (const { Properties } of resourcesOf(template, 'AWS::Lambda::Function')) {
    const { S3Bucket, S3Key } = stack.resolve(Properties.Code);
    if (S3Key === undefined) continue;
    const folder = join(unzipped, `asset.${S3Key.replace(/\.zip$/, '')}`);
    await mkdir(folder, { recursive: true });
    for (const [name, bytes] of Object.entries(unzipSync(await read(S3Bucket, S3Key))))
      await writeFile(join(folder, name), bytes);
  }

  await s3.send(new PutObjectCommand({ Bucket: 'lab-data', Key: 'runs/r1/counts.csv', Body: 'S1,4000' }));
  await new SqsQueue(stack.outputs.PackagerQueueUrl, moto).send('{"source_prefix":"s3://lab-data/runs/r1/"}');
  expect(await stack.drain()).toHaveLength(1);
  const topHash = await read('lab-data', '.quilt/named_packages/runs/r1/latest');
  const [, ...entries] = `${await read('lab-data', `.quilt/packages/${topHash}`)}`.trim().split('\n');
  expect(entries.map((line) => JSON.parse(line))).toMatchObject([{ logical_key: 'counts.csv', size: 7 }]);
  expect(stack.calls.filter(({ allowed }) => !allowed)).toEqual([]);
});
