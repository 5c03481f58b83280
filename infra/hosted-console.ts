import type { Hosting } from '@baler/console/hosting';
import { Annotations, Duration, RemovalPolicy, Size, Validations } from 'aws-cdk-lib';
import { AccessLogFormat } from 'aws-cdk-lib/aws-apigateway';
import { HttpApi, HttpRoute, HttpRouteKey, LogGroupLogDestination } from 'aws-cdk-lib/aws-apigatewayv2';
import { HttpLambdaIntegration } from 'aws-cdk-lib/aws-apigatewayv2-integrations';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { LogGroup } from 'aws-cdk-lib/aws-logs';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import type { ConsoleSettings } from './console-settings.ts';
import { environmentOf, type FunctionsProps } from './functions.ts';
import { Handler } from './handler.ts';
import { operateStack } from './people-policies.ts';
import { ConsoleUsers } from './user-pool.ts';

/** The HTTP API's own limit. */
const TIMEOUT = Duration.seconds(30);
/** Anyone can call the address, and each call takes one of the Lambdas that the account may run. */
const THROTTLE = { rateLimit: 25, burstLimit: 100 };
const SECRET_CHARS = 64;
/** With no query, which can hold a search or a sign-in's code. */
const ACCESS_LOG = {
  id: '$context.requestId',
  ip: '$context.identity.sourceIp',
  method: '$context.httpMethod',
  path: '$context.path',
  status: '$context.status',
};

export interface HostedConsoleParts extends FunctionsProps {
  readonly hosted: ConsoleSettings;
  readonly watchDeadLetters: IQueue | undefined;
}

/** The console at an HTTPS address: an HTTP API, one Lambda that signs people in, and perhaps a pool of users. */
export class HostedConsole extends Construct {
  readonly outputs: Readonly<Record<string, string>>;

  constructor(scope: Construct, id: string, props: HostedConsoleParts) {
    super(scope, id);
    const { adminGroup, servedPrefixes, signIn } = props.hosted;
    if (servedPrefixes.length === 0)
      Annotations.of(this).addWarningV2(
        'baler:NothingServed',
        'The console will show no file until "servedPrefixes" names its folder.',
      );
    const api = createApi(this, props);
    const secret = new Secret(this, 'SessionKey', {
      description: "Encrypts the cookies of Baler's console",
      generateSecretString: { passwordLength: SECRET_CHARS, excludePunctuation: true },
    });
    Validations.of(secret).acknowledge({
      id: 'AwsSolutions-SMG4',
      reason: 'A new key signs everyone out, so an administrator chooses when.',
    });
    const users =
      signIn === 'cognito' ? new ConsoleUsers(this, 'Users', api.apiEndpoint, adminGroup) : signIn;
    const hosting: Hosting = {
      origin: api.apiEndpoint,
      session_secret_arn: secret.secretArn,
      admin_group: adminGroup,
      served_prefixes: servedPrefixes,
      ...(users instanceof ConsoleUsers
        ? users.signIn
        : {
            issuer: users.issuer,
            client_id: users.clientId,
            client_secret_arn: users.clientSecretArn,
            groups_claim: users.groupsClaim,
            viewer_group: users.viewerGroup,
          }),
    };
    const server = createHandler(this, props, hosting);
    const integration = new HttpLambdaIntegration('Lambda', server.function);
    const route = new HttpRoute(this, 'Route', { httpApi: api, routeKey: HttpRouteKey.DEFAULT, integration });
    Validations.of(route).acknowledge({
      id: 'AwsSolutions-APIG4',
      reason: 'The Lambda signs people in, and checks every request itself.',
    });
    this.outputs = {
      ConsoleUrl: api.apiEndpoint,
      ConsoleRoleArn: server.role.roleArn,
      ...(users instanceof ConsoleUsers && { ConsoleUserPoolId: users.poolId }),
    };
  }
}

function createApi(scope: Construct, { settings }: FunctionsProps): HttpApi {
  const api = new HttpApi(scope, 'Api', { apiName: 'Baler console', createDefaultStage: false });
  const log = new LogGroup(scope, 'AccessLog', {
    retention: settings.logRetentionDays,
    removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
  });
  api.addStage('Stage', {
    stageName: '$default',
    autoDeploy: true,
    throttle: THROTTLE,
    accessLogSettings: {
      destination: new LogGroupLogDestination(log),
      format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
    },
  });
  return api;
}

/** It writes in no registry: a change to a package goes through the queue. */
function createHandler(scope: Construct, props: HostedConsoleParts, hosting: Hosting): Handler {
  const { settings, queues, watchDeadLetters } = props;
  const deadLetters = [queues.deadLetters, queues.ruleDeadLetters, watchDeadLetters ?? []].flat();
  return new Handler(scope, 'Server', {
    bundle: 'console',
    description: 'Baler: serves the console',
    timeout: TIMEOUT,
    memoryMiB: settings.memoryMiB,
    scratch: Size.mebibytes(settings.scratchMiB),
    environment: {
      ...environmentOf(scope, props),
      BALER_RULE_DEAD_LETTER_QUEUE_URL: queues.ruleDeadLetters.queueUrl,
      ...(watchDeadLetters && { BALER_WATCH_DEAD_LETTER_QUEUE_URL: watchDeadLetters.queueUrl }),
      BALER_CONSOLE: JSON.stringify(hosting),
    },
    logRetention: settings.logRetentionDays,
    permissions: [
      ...operateStack(props),
      new PolicyStatement({
        actions: ['sqs:GetQueueAttributes'],
        resources: deadLetters.map(({ queueArn }) => queueArn),
      }),
      new PolicyStatement({
        actions: ['secretsmanager:GetSecretValue'],
        resources: [hosting.session_secret_arn, hosting.client_secret_arn ?? []].flat(),
      }),
    ],
  });
}
