import {
  CloudFormationClient,
  CreateStackCommand,
  DescribeStacksCommand,
} from '@aws-sdk/client-cloudformation';
import { MOTO_ACCOUNT, MOTO_REGION, type Moto } from '../../support/moto.ts';
import { evaluate, type Json, type Resource, type Template } from './template.ts';

/** What moto cannot do, and so is left out of its copy of the template. template.test.ts asserts on each. */
const LEFT_OUT: Readonly<Record<string, string>> = {
  'AWS::Lambda::EventSourceMapping': 'moto runs a Lambda only in Docker, so the harness polls the queue',
  'Custom::S3BucketNotifications': 'moto runs a Lambda only in Docker, so the harness runs its function',
  'AWS::Lambda::Permission': 'it names the schedule',
  'AWS::Lambda::EventInvokeConfig': 'moto has no such resource',
  'AWS::SQS::QueuePolicy': 'moto has no such resource',
  'AWS::S3::BucketPolicy': 'moto has no such resource',
  'AWS::SNS::TopicPolicy': 'moto has no such resource',
  'AWS::CloudWatch::Alarm': 'moto has no such resource',
  'AWS::CloudWatch::Dashboard': 'it names the alarms',
};

/** moto runs no schedule. It takes such a rule to match every event, and then fails on its Lambda target. */
function isLeftOut({ Type, Properties }: Resource): boolean {
  return Type in LEFT_OUT || Properties?.ScheduleExpression !== undefined;
}

export interface MotoStack {
  readonly outputs: Readonly<Record<string, string>>;
  /** A piece of the template, with the deployed resources' names and ARNs filled in. */
  resolve(value: Json): Json;
}

export async function createMotoStack(
  moto: Moto,
  StackName: string,
  template: Template,
  parameters: Record<string, string> = {},
): Promise<MotoStack> {
  const kept = Object.entries(template.Resources).filter(([, resource]) => !isLeftOut(resource));
  const exists = (id: string): boolean =>
    id.startsWith('AWS::') || id in parameters || kept.some(([keptId]) => keptId === id);
  const Resources = Object.fromEntries(
    kept.map(([id, resource]) => [id, { ...resource, DependsOn: resource.DependsOn?.filter(exists) }]),
  );
  // Each reference also becomes an output, which is how its deployed value is learnt.
  const references = referencesIn(template.Resources).filter((reference) => exists(targetOf(reference)));
  const probes = references.map((Value, index) => [`Probe${index}`, { Value }]);
  const declared = Object.entries(template.Outputs).filter(([, output]) =>
    referencesIn(output).map(targetOf).every(exists),
  );
  const given = Object.entries(parameters);
  const TemplateBody = JSON.stringify({
    Parameters: Object.fromEntries(given.map(([id]) => [id, template.Parameters[id]])),
    Resources,
    Outputs: Object.fromEntries([...declared, ...probes]),
  });

  const client = new CloudFormationClient({ ...moto, maxAttempts: 1 });
  const Parameters = given.map(([ParameterKey, ParameterValue]) => ({ ParameterKey, ParameterValue }));
  await client.send(
    new CreateStackCommand({ StackName, TemplateBody, Parameters, Capabilities: ['CAPABILITY_IAM'] }),
  );
  const [stack] = (await client.send(new DescribeStacksCommand({ StackName }))).Stacks ?? [];
  if (stack?.StackStatus !== 'CREATE_COMPLETE') throw new Error(`The stack is ${stack?.StackStatus}.`);
  const outputs = Object.fromEntries(
    stack.Outputs?.map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue]) ?? [],
  );

  const values = new Map(
    references.map((reference, index) => [JSON.stringify(reference), outputs[`Probe${index}`]]),
  );
  values.set(
    '{"Ref":"AWS::StackId"}',
    `arn:aws:cloudformation:${MOTO_REGION}:${MOTO_ACCOUNT}:stack/${StackName}/id`,
  );
  const lookUp = (reference: Json): string => {
    const value = values.get(JSON.stringify(reference));
    if (value === undefined) throw new Error(`moto gave no value for ${JSON.stringify(reference)}.`);
    return value;
  };
  return { outputs, resolve: (value) => evaluate(value, lookUp) };
}

function targetOf(reference: Json): string {
  return reference.Ref ?? reference['Fn::GetAtt'][0];
}

function referencesIn(value: Json): Json[] {
  const found = new Set<string>();
  evaluate(value, (reference) => `${found.add(JSON.stringify(reference)).size}`);
  return [...found].map((text) => JSON.parse(text));
}
