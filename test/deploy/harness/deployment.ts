import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SqsQueue } from '@baler/aws/sqs';
import { createApp } from '../../../infra/app/create-app.ts';
import type { BalerProps } from '../../../infra/props.ts';
import { parseSettings } from '../../../infra/settings.ts';
import { lambdaEvent } from '../../support/lambda-event.ts';
import { MOTO_REGION, type Moto } from '../../support/moto.ts';
import { createCustomResources } from './custom-resource.ts';
import { type Call, startIamProxy } from './iam-proxy.ts';
import { type LambdaProcess, startLambda } from './lambda-process.ts';
import { createMotoStack, type MotoStack } from './moto-stack.ts';
import { readTemplate, resourceOf, resourcesOf, statementsOf, type Template } from './template.ts';

export const STACK_NAME = 'Baler';

/** The synthesised stack in moto. Its functions run here, and reach moto only through their own policies. */
export interface Deployment extends MotoStack {
  readonly template: Template;
  readonly calls: Call[];
  /** The AWS settings of whoever holds a role or managed policy, named by a part of its logical id. */
  envOf(type: 'Role' | 'ManagedPolicy', part: string): Record<string, string>;
  /** A function, named by a part of its logical id. It starts on first use and stays warm. */
  lambda(part: string): Promise<LambdaProcess>;
  /** Does the event source mapping's work until the queue is empty, and gives the messages' ids. */
  drain(queue?: string, consumer?: string): Promise<string[]>;
  stop(): Promise<void>;
}

/** The buckets must exist. moto needs `VALIDATE_LAMBDA_S3=false`, since the assets are not uploaded. */
export async function deploy(moto: Moto, props: BalerProps): Promise<Deployment> {
  const outdir = await mkdtemp(join(tmpdir(), 'baler-cdk-'));
  createApp({ stackName: STACK_NAME, settings: parseSettings(props) }, outdir).synth();
  return deployTemplate(moto, readTemplate(outdir, STACK_NAME), outdir);
}

/** `outdir` holds each function's code as `asset.KEY`, without the key's `.zip`. Stopping removes it. */
export async function deployTemplate(
  moto: Moto,
  template: Template,
  outdir: string,
  parameters?: Record<string, string>,
): Promise<Deployment> {
  const stack = await createMotoStack(moto, STACK_NAME, template, parameters);
  const proxy = await startIamProxy(moto.endpoint, (caller) => stack.resolve(statementsOf(template, caller)));
  const running = new Map<string, Promise<LambdaProcess>>();

  const deployment: Deployment = {
    ...stack,
    template,
    calls: proxy.calls,
    envOf: (type, part) => awsEnv(proxy.endpoint, resourceOf(template, `AWS::IAM::${type}`, part).id),
    lambda(part) {
      const { id, Properties } = resourceOf(template, 'AWS::Lambda::Function', part);
      const env = awsEnv(proxy.endpoint, Properties.Role['Fn::GetAtt'][0]);
      const started = running.get(id) ?? startLambda(outdir, stack.resolve(Properties), env);
      running.set(id, started);
      return started;
    },
    drain: (queue = 'QueuesPackager', consumer = 'Consumer') => drain(moto, deployment, queue, consumer),
    async stop() {
      await Promise.allSettled([...running.values()].map(async (lambda) => (await lambda).stop()));
      await proxy.stop();
      await rm(outdir, { recursive: true, force: true });
    },
  };
  await turnOnNotifications(deployment);
  return deployment;
}

function awsEnv(endpoint: string, caller: string): Record<string, string> {
  return {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: caller,
    AWS_SECRET_ACCESS_KEY: 'baler-test-secret',
    AWS_REGION: MOTO_REGION,
    AWS_DEFAULT_REGION: MOTO_REGION,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
}

async function turnOnNotifications({ template, resolve, envOf }: Deployment): Promise<void> {
  const resources = resourcesOf(template, 'Custom::S3BucketNotifications');
  if (resources.length === 0) return;
  const { Code } = resourceOf(template, 'AWS::Lambda::Function', 'BucketNotificationsHandler').Properties;
  const properties = resources.map(({ Properties }) => resolve(Properties));
  await createCustomResources(Code.ZipFile, properties, envOf('Role', 'BucketNotificationsHandler'));
}

async function drain(
  moto: Moto,
  deployment: Deployment,
  queuePart: string,
  consumer: string,
): Promise<string[]> {
  const { id } = resourceOf(deployment.template, 'AWS::SQS::Queue', queuePart);
  const arn = deployment.resolve({ 'Fn::GetAtt': [id, 'Arn'] });
  const queue = new SqsQueue(deployment.resolve({ Ref: id }), moto);
  const lambda = await deployment.lambda(consumer);
  const ids: string[] = [];
  for (;;) {
    const [delivery] = await queue.receive({ maxMessages: 1, waitSeconds: 0, visibilitySeconds: 900 });
    if (!delivery) return ids;
    ids.push(delivery.message.id);
    const { batchItemFailures } = await lambda.invoke(lambdaEvent(arn, [delivery]));
    if (batchItemFailures.length === 0) await queue.acknowledge(delivery.receipt);
  }
}
