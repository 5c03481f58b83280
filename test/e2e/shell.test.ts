import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { runCli, startProgram } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';

/** Runs a command against an S3 with no objects, and gives the Authorization header of each request too. */
async function against(args: string[], variables = {}) {
  const signatures: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    signatures.push(request.headers.authorization);
    response.end('<ListBucketResult><IsTruncated>false</IsTruncated></ListBucketResult>');
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const config = join(await temporaryDir(), 'config');
  await writeFile(config, '[profile lab]\naws_access_key_id = OF_PROFILE\naws_secret_access_key = x\n');
  const env = {
    AWS_CONFIG_FILE: config,
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ACCESS_KEY_ID: 'OF_ENVIRONMENT',
    AWS_SECRET_ACCESS_KEY: 'x',
    AWS_ENDPOINT_URL_S3: 'the flag must win',
    ...variables,
  };
  const run = await runCli(['--endpoint-url', `http://127.0.0.1:${server.address().port}`, ...args], { env });
  return { ...run, signatures };
}

it('signs with the profile and region of the flags, and says that a registry is empty', async () => {
  const run = await against(['--profile', 'lab', 'ls', 's3://lab', '--region', 'eu-west-2']);
  expect(run).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringMatching(/^s3:\/\/lab has no packages\./),
  });
  expect(run.signatures).toEqual(Array(2).fill(expect.stringMatching(/=OF_PROFILE\/\d+\/eu-west-2\//)));
});

it('signs nothing with --no-sign-request, and needs no credentials', async () => {
  const run = await against(['ls', 's3://lab', '--no-sign-request'], { AWS_ACCESS_KEY_ID: undefined });
  expect([run.code, run.signatures]).toEqual([0, [undefined, undefined]]);
});

it('refuses an unknown --profile before any request', async () => {
  expect(await against(['ls', 's3://lab', '--profile', 'lba'])).toMatchObject({
    code: 2,
    signatures: [],
    stderr: expect.stringContaining('"lba", given as --profile, does not exist. Choose from "lab".'),
  });
});

it('names an unknown AWS_PROFILE as the cause', async () => {
  const { code, stderr } = await against(['ls', 's3://lab'], {
    AWS_PROFILE: 'lba',
    AWS_ACCESS_KEY_ID: undefined,
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('"lba", given as AWS_PROFILE, does not exist')]);
  expect(stderr).not.toContain('Set AWS_PROFILE');
});

it("does not take the AWS CLI's --profile for a crate's", async () => {
  const run = await runCli(['--profile', 'lab', 'crate', 'validate', '.']);
  expect([run.code, run.stderr]).toEqual([2, expect.stringContaining("unknown option '--profile'")]);
});

it.each([
  ['sh', 'show'],
  ['crate va', 'validate'],
  ['--json watch r', 'rm'],
  ['install runs/r1 --ex', '--exclude'],
  ['export runs/r1 --format b', 'bagit'],
  ['export runs/r1 -o b', ''],
  ['completion f', 'fish'],
])('completes "%s" in bash', async (typed, offered) => {
  const { stdout: script } = await runCli(['completion', 'bash']);
  const call = `COMP_WORDS=(baler "$@"); COMP_CWORD=$#; _baler; echo "\${COMPREPLY[*]}"`;
  const run = await startProgram('bash', ['-c', script + call, 'bash', ...typed.split(' ')]).finished;
  expect(run).toMatchObject({ stdout: `${offered}\n`, stderr: '' });
});
