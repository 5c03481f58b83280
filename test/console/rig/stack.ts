import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { PutBucketVersioningCommand } from '@aws-sdk/client-s3';
import { createApp } from '../../../infra/app/create-app.ts';
import { parseSettings } from '../../../infra/settings.ts';
import { startIamProxy } from '../../deploy/harness/iam-proxy.ts';
import { startLambda } from '../../deploy/harness/lambda-process.ts';
import { evaluate, readTemplate, resourceOf, statementsOf } from '../../deploy/harness/template.ts';
import { startCli, startLocal } from '../../support/cli.ts';
import { listen } from '../../support/listen.ts';
import { MOTO_ACCOUNT } from '../../support/moto.ts';
import { createBucket, s3ClientFor } from '../../support/s3-client.ts';
import { httpApi } from './http-api.ts';
import { CLIENT, startIssuer } from './issuer.ts';

export const SESSION_SECRET = 'the key of the cookies';
const arn = (service, resource) => `arn:aws:${service}:us-east-1:${MOTO_ACCOUNT}:${resource}`;
const SECRET_ARNS = {
  session: arn('secretsmanager', 'secret:session-AbCdEf'),
  client: arn('secretsmanager', 'secret:client-AbCdEf'),
};
const SECRETS = { [SECRET_ARNS.session]: SESSION_SECRET, [SECRET_ARNS.client]: CLIENT.secret };
/** The stack's queues, by a part of their logical ids, as `baler local` names them. */
const QUEUES = { Packager: 'baler-packager', DeadLetters: 'baler-dead-letters' };

/** `lab-data` is versioned, `lab-scratch` is not, and `lab-gone` does not exist. `lab-other` is not the stack's. */
const PROPS = {
  buckets: ['lab-data', 'lab-scratch', 'lab-gone'],
  sources: { omics: { enabled: true, settle_seconds: 0 }, 'ro-crate': { enabled: true, settle_seconds: 0 } },
  watchable: ['s3://lab-data/', 's3://lab-gone/'],
  hostedConsole: {
    signIn: {
      issuer: 'https://issuer.example',
      clientId: CLIENT.id,
      clientSecretArn: SECRET_ARNS.client,
      viewerGroup: 'viewers',
    },
    adminGroup: 'admins',
    servedPrefixes: ['s3://lab-data/runs/', 's3://lab-data/wgs/', 's3://lab-scratch/'],
  },
};

/**
 * A console as a lab would have it: the synthesised Lambda behind a stand-in for its API, or `baler console` with the
 * operator's policy. `baler local` does the storing and the packaging, and the console reaches it only through the IAM check.
 */
export async function startConsoleRig(kind: 'hosted' | 'local') {
  const stops = [];
  const started = async (starting) => {
    const part = await starting;
    stops.unshift(() => part.stop());
    return part;
  };
  const local = await started(startLocal(['--settle', '0', '--no-versioning']));
  const s3 = s3ClientFor(local.endpoint, { accessKeyId: 'test', secretAccessKey: 'test' });
  await s3.send(
    new PutBucketVersioningCommand({ Bucket: 'lab-data', VersioningConfiguration: { Status: 'Enabled' } }),
  );
  for (const name of ['lab-scratch', 'lab-other']) await createBucket(s3, name, { versioned: false });
  const outdir = await mkdtemp(join(tmpdir(), 'baler-cdk-'));
  stops.unshift(() => rm(outdir, { recursive: true, force: true }));
  createApp({ stackName: 'Baler', settings: parseSettings(PROPS) }, outdir).synth();
  const template = readTemplate(outdir, 'Baler');

  const policyOf = (caller) => resolve(statementsOf(template, caller));
  const iam = await started(startIamProxy(local.endpoint, policyOf));
  const gateway = await started(listen());
  const resolve = (value) =>
    evaluate(value, (reference) => {
      const id = reference.Ref ?? reference['Fn::GetAtt'][0];
      const queue = Object.entries(QUEUES).find(([part]) => id.includes(part))?.[1];
      if (queue) return reference.Ref ? `${iam.endpoint}/000000000000/${queue}` : arn('sqs', queue);
      if (id.startsWith('BalerState')) return reference.Ref ? 'baler-state' : 'arn:aws:s3:::baler-state';
      if (id.includes('SessionKey')) return SECRET_ARNS.session;
      if (id.includes('ConsoleApi')) return gateway.origin;
      return id === 'AWS::Partition' ? 'aws' : id;
    });
  const { Properties } = resourceOf(template, 'AWS::Lambda::Function', 'ConsoleServer');
  const properties = resolve(Properties);
  const { Variables } = properties.Environment;
  const envOf = (caller) => ({
    AWS_ENDPOINT_URL: iam.endpoint,
    AWS_ACCESS_KEY_ID: caller,
    AWS_SECRET_ACCESS_KEY: 'baler-test-secret',
    AWS_REGION: 'us-east-1',
    AWS_EC2_METADATA_DISABLED: 'true',
  });

  const calls = [iam.calls];
  async function startHosted() {
    const issuer = await started(startIssuer(`${gateway.origin}/auth/callback`));
    const secrets = await started(
      listen(async (request, response) =>
        response.end(JSON.stringify({ SecretString: SECRETS[(await json(request)).SecretId] })),
      ),
    );
    const secretsIam = await started(startIamProxy(secrets.origin, policyOf));
    calls.push(secretsIam.calls);
    Variables.BALER_CONSOLE = Variables.BALER_CONSOLE.replace(
      PROPS.hostedConsole.signIn.issuer,
      issuer.origin,
    );
    const env = {
      ...envOf(Properties.Role['Fn::GetAtt'][0]),
      AWS_ENDPOINT_URL_SECRETS_MANAGER: secretsIam.endpoint,
    };
    gateway.serve(httpApi(await started(startLambda(outdir, properties, env))));
    return gateway.origin;
  }
  async function startOperators() {
    const env = { ...Variables, ...envOf(resourceOf(template, 'AWS::IAM::ManagedPolicy', 'Operator').id) };
    const [line] = await (await started(startCli(['console', '--json'], { env }))).waitFor('stdout', /^.*\n/);
    return JSON.parse(line).console_url;
  }
  const url = await (kind === 'hosted' ? startHosted() : startOperators());
  return {
    isHosted: kind === 'hosted',
    url,
    origin: new URL(url).origin,
    local,
    s3,
    variables: Variables,
    /** The calls that the policy did not allow, since this was last asked. */
    takeDenials: () => calls.flatMap((list) => list.splice(0)).filter(({ allowed }) => !allowed),
    async stop() {
      for (const stop of stops) await stop();
    },
  };
}
