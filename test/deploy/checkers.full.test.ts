import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Stack } from 'aws-cdk-lib';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { AwsSolutionsChecks } from 'cdk-nag';
import { expect, it } from 'vitest';
import { createApp } from '../../infra/app/create-app.ts';
import { parseSettings } from '../../infra/settings.ts';
import { ROOT, startProgram } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { lint } from './harness/cfn-lint.ts';
import { evaluate, readTemplate, resourcesOf, statementsOf } from './harness/template.ts';

const settings = parseSettings({
  buckets: [
    ...Array.from({ length: 29 }, (_, index) => `${index}`.padStart(30, 'lab-data-')),
    { name: 'paid-data', readOnly: true, requesterPays: true },
  ],
  kmsKeyArns: ['arn:aws:kms:us-east-1:111122223333:key/1234abcd-12ab-34cd-56ef-1234567890ab'],
  alarmEmails: ['ops@example.org'],
  failureEmails: ['lab@example.org'],
  packageRevisionEvents: true,
  hostedConsole: { signIn: 'cognito', servedPrefixes: ['s3://paid-data/'] },
  watchable: ['s3://paid-data/'],
  watches: [{ prefix: `s3://${'0'.padStart(30, 'lab-data-')}/novaseq/`, sentinel: 'CopyComplete.txt' }],
});

/** Runs a script with no settings. The environment's only AWS endpoint is a loopback port that cannot be open. */
async function npmRun(...script: string[]) {
  const outdir = await temporaryDir();
  const empty = join(outdir, 'settings.json');
  await writeFile(empty, '{}');
  const env = { CDK_OUTDIR: outdir, BALER_DEPLOY_SETTINGS: empty, BALER_BUCKETS: '' };
  return {
    outdir,
    ...(await startProgram('npm', ['run', '--silent', ...script], { cwd: ROOT, env }).finished),
  };
}

it('passes cfn-lint and cdk-nag with every option and 30 buckets', async () => {
  const outdir = await temporaryDir();
  const app = createApp({ stackName: 'Baler', settings }, outdir);
  app.synth();
  await lint(outdir);
  const findings = () =>
    new AwsSolutionsChecks(app)
      .validateScope(app)
      .violations.map(
        ({ ruleName, violatingResources }) => `${ruleName} ${JSON.stringify(violatingResources)}`,
      );
  expect(findings()).toEqual([]);

  // cdk-nag's rule on wildcards is acknowledged for object keys and executions, so the other kinds are ruled out here.
  const template = readTemplate(outdir, 'Baler');
  const holders = [
    ...resourcesOf(template, 'AWS::IAM::Role'),
    ...resourcesOf(template, 'AWS::IAM::ManagedPolicy'),
  ];
  for (const { Action, Resource } of evaluate(
    holders.flatMap(({ id }) => statementsOf(template, id)),
    () => 'name',
  )) {
    expect([Action].flat().join()).not.toContain('*');
    if (Action === 'lambda:GetAccountSettings') continue;
    for (const resource of [Resource].flat())
      expect(resource).toMatch(/^[^*]+$|^[^*/]+\/[^*]*\*$|^[^*]+:execution:name:\*$/);
  }
});

it('leaves cdk-nag free to fault the resources beside it', async () => {
  const app = createApp({ stackName: 'Baler', settings: undefined }, await temporaryDir());
  new Queue(Stack.of(app.node.findChild('Baler')), 'Careless');
  const { violations } = new AwsSolutionsChecks(app).validateScope(app);
  expect(violations.map(({ ruleName }) => ruleName)).toEqual(['AwsSolutions-SQS3', 'AwsSolutions-SQS4']);
});

it('synthesises with no settings, into a template that CloudFormation must refuse', async () => {
  const { code, stderr, outdir } = await npmRun('synth');
  expect(code, stderr).toBe(0);
  await lint(outdir);
  const { Parameters, Rules } = readTemplate(outdir, 'Baler');
  const [only, ...others] = Parameters.PlaceholderBucket.AllowedValues;
  expect(others).toEqual([]);
  expect(Rules.RefusePlaceholder.Assertions).toEqual([
    {
      Assert: { 'Fn::Not': [{ 'Fn::Equals': [{ Ref: 'PlaceholderBucket' }, only] }] },
      AssertDescription: expect.stringContaining('BALER_BUCKETS'),
    },
  ]);
});

it('refuses to deploy with no buckets, before the CDK command starts', async () => {
  // If the refusal were lost, the command would print its help and exit 0.
  const { code, stdout, stderr } = await npmRun('deploy', '--', '--help');
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(/^No bucket is named.*BALER_BUCKETS/m);
});
