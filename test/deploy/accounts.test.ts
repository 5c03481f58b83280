import { examineStack, stackConfig } from '@baler/service';
import { App, Stack } from 'aws-cdk-lib';
import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { expect, it } from 'vitest';
import { Baler } from '../../infra/index.ts';
import { parseSettings, stackConfigOf } from '../../infra/settings.ts';
import { createMemoryStack } from '../support/memory-stack.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { evaluate, resourcesOf } from './harness/template.ts';

const HOSTED = { signIn: 'cognito', servedPrefixes: ['s3://lab-data/'] };
const names = (count) => Array.from({ length: count }, (_, at) => `${at}`.padStart(30, 'lab-data-'));

async function stackOf(props) {
  const stack = new Stack(new App({ outdir: await temporaryDir() }));
  new Baler(stack, 'Baler', props);
  return stack;
}

it("fits a small account, but for a hosted console's visitors", async () => {
  const props = {
    buckets: ['lab-data'],
    smallAccount: true,
    watchable: ['s3://lab-data/'],
    hostedConsole: HOSTED,
  };
  const template = Template.fromStack(await stackOf(props)).toJSON();
  const sizes = resourcesOf(template, 'AWS::Lambda::Function').map(
    ({ Properties }) => Properties.MemorySize ?? 128,
  );
  const polled = resourcesOf(template, 'AWS::Lambda::EventSourceMapping').map(
    ({ Properties }) => Properties.ScalingConfig.MaximumConcurrency,
  );
  const [{ Properties }] = resourcesOf(template, 'AWS::StepFunctions::StateMachine');
  const hashers = JSON.parse(evaluate(Properties.DefinitionString, () => 'x')).States.Hash.MaxConcurrency;
  const sweeper = 1;

  expect(Math.max(...sizes)).toBe(512);
  expect([...polled, hashers, sweeper].reduce((sum, count) => sum + count)).toBe(10);
  expect(stackConfigOf(parseSettings(props)).concurrent_lambdas).toBe(10);
  expect(parseSettings({ ...props, memoryMiB: 1024 }).memoryMiB).toBe(1024);
});

it.each([
  [{}, 10, 'warning'],
  [{ smallAccount: true }, 10, 'ok'],
  [{}, 1000, 'ok'],
])('has doctor compare %j with a quota of %i', async (props, quota, severity) => {
  const { concurrent_lambdas } = stackConfigOf(parseSettings({ buckets: ['lab-data'], ...props }));
  const config = stackConfig.parse({ buckets: [], concurrent_lambdas });
  const { findings } = await examineStack({
    ...createMemoryStack().stack,
    config,
    name: 'Baler',
    lambdaQuota: async () => quota,
  });
  expect(findings.filter(({ check }) => check === 'quota')).toMatchObject([{ severity }]);
});

it("keeps every role within IAM's limits at the 30 buckets that the docs promise", async () => {
  const buckets = names(30);
  const props = {
    buckets,
    watchable: [`s3://${buckets[0]}/`],
    failureEmails: [],
    hostedConsole: { signIn: 'cognito' },
  };
  const template = Template.fromStack(await stackOf(props)).toJSON();
  const size = ({ Properties }) =>
    JSON.stringify(
      evaluate(Properties.PolicyDocument, ({ Ref }) => (Ref === 'AWS::Partition' ? 'aws' : 'x'.repeat(100))),
    ).length;
  for (const { id } of resourcesOf(template, 'AWS::IAM::Role')) {
    const own = (type) =>
      resourcesOf(template, type).filter(({ Properties }) => Properties.Roles?.some(({ Ref }) => Ref === id));
    expect(
      own('AWS::IAM::Policy').reduce((sum, policy) => sum + size(policy), 0),
      id,
    ).toBeLessThanOrEqual(10_240);
    expect(own('AWS::IAM::ManagedPolicy').length, id).toBeLessThanOrEqual(10);
  }
  for (const policy of resourcesOf(template, 'AWS::IAM::ManagedPolicy'))
    expect(size(policy), policy.id).toBeLessThanOrEqual(6144);
});

it("refuses at synthesis the buckets that would overflow the notification handler's role, and an alias", async () => {
  const { node } = await stackOf({ buckets: names(42) });
  expect(
    node
      .findAll()
      .flatMap((child) => child.node.validate())
      .join(),
  ).toMatch(/notifications may hold 10240 bytes/);
  await expect(stackOf({ buckets: ['lab-abc123-s3alias'] })).rejects.toThrow("is an access point's alias");
});

it('warns of a watch on a bucket whose notifications it does not turn on', async () => {
  const stack = await stackOf({
    buckets: ['lab-data', { name: 'partner', readOnly: true }],
    watchable: ['s3://lab-data/', 's3://partner/'],
  });
  const warnings = Annotations.fromStack(stack).findWarning('*', Match.stringLikeRegexp('sees nothing'));
  expect(warnings.map(({ entry }) => entry.data)).toEqual([expect.stringContaining('"partner"')]);
});
