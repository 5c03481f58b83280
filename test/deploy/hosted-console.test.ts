import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { expect, it } from 'vitest';
import { Baler } from '../../infra/index.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { allows } from './harness/iam.ts';
import { evaluate, resourceOf, statementsOf } from './harness/template.ts';

const ISSUER = { issuer: 'https://login.example.org', clientId: 'baler', viewerGroup: 'lab' };

async function stackWith(hostedConsole) {
  const stack = new Stack(new App({ outdir: await temporaryDir() }));
  new Baler(stack, 'Baler', { buckets: ['lab-data'], hostedConsole });
  return stack;
}

it('adds nothing unless it is asked for', async () => {
  expect(
    (await stackWith(undefined)).node.findAll().filter(({ node }) => /console/i.test(node.path)),
  ).toEqual([]);
});

it('makes a pool that nobody can sign up to, and a Lambda that writes in no registry', async () => {
  const template = Template.fromStack(
    await stackWith({ signIn: 'cognito', adminGroup: 'stewards', servedPrefixes: ['s3://lab-data/runs'] }),
  ).toJSON();
  const named = (value) =>
    evaluate(value, ({ Ref, 'Fn::GetAtt': [id] = [Ref] }) =>
      id === 'AWS::Partition' ? 'aws' : id.replace(/[\dA-F]{8}$/, ''),
    );
  const properties = (type, part?) => named(resourceOf(template, type, part).Properties);

  expect(properties('AWS::Cognito::UserPool').AdminCreateUserConfig).toEqual({
    AllowAdminCreateUserOnly: true,
  });
  expect(properties('AWS::Cognito::UserPoolGroup').GroupName).toBe('stewards');
  expect(properties('AWS::Cognito::UserPoolClient')).toMatchObject({
    AllowedOAuthFlows: ['code'],
    CallbackURLs: ['BalerConsoleApi/auth/callback'],
  });
  expect(
    JSON.parse(properties('AWS::Lambda::Function', 'ConsoleServer').Environment.Variables.BALER_CONSOLE),
  ).toMatchObject({
    origin: named(template.Outputs).ConsoleUrl.Value,
    groups_claim: 'cognito:groups',
    admin_group: 'stewards',
    served_prefixes: ['s3://lab-data/runs/'],
  });
  const statements = named(
    statementsOf(template, resourceOf(template, 'AWS::IAM::Role', 'ConsoleServer').id),
  );
  const may = (action) => allows(statements, { action, resource: 'arn:aws:s3:::lab-data/.quilt/packages/a' });
  expect(['s3:GetObject', 's3:PutObject', 's3:DeleteObject'].map(may)).toEqual([true, false, false]);
});

it.each([
  [{ signIn: { ...ISSUER, viewerGroup: undefined } }, 'signIn.viewerGroup'],
  [{ signIn: { ...ISSUER, issuer: 'http://login.example.org' } }, 'https://'],
  [{ signIn: { ...ISSUER, clientSecretArn: 'hunter2' } }, 'never the secret itself'],
  [{ signIn: ISSUER, servedPrefixes: ['s3://elsewhere/'] }, 'until its bucket is in "buckets"'],
  [{ signIn: 'cognito', adminGroups: 'a' }, 'Did you mean "adminGroup"?'],
])('is not made from %j', async (hostedConsole, reason) => {
  await expect(stackWith(hostedConsole)).rejects.toThrow(reason);
});
