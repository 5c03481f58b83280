import { parseRegistry } from '@baler/registry';
import { OBJECT_CREATED, S3_EMITTER, stackConfig } from '@baler/service';
import { PackagingError, quote, READ_ACTIONS } from '@baler/store';
import { stackOutputs } from './find-stack.ts';

const READERS = ['ConsumerRoleArn', 'CoordinatorRoleArn', 'HasherRoleArn', 'ConsoleRoleArn'];
/** These look at a watched folder, and read no file. */
const LISTERS = ['WatcherRoleArn', 'SweeperRoleArn'];

export interface PolicyDocument {
  readonly Version: string;
  readonly Statement: readonly Readonly<Record<string, unknown>>[];
}

/** What lets a stack package from a bucket of another account. It grants no write. */
export interface PartnerPolicy {
  /** Statements for the partner to add to the bucket's policy. */
  readonly bucket_policy: PolicyDocument;
  /** And to the policy of the KMS key, if the bucket has one. */
  readonly key_policy: PolicyDocument;
  /** A CloudFormation template for the partner, which sends the bucket's events to the stack's account. */
  readonly event_rule: Readonly<Record<string, unknown>>;
  /** The command with which the stack's own account admits those events. */
  readonly admit_events: string;
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}

export interface PartnerChoices {
  /** The partner's. */
  readonly account?: string | undefined;
  /** The ARNs of your own roles or users that are to install these packages, or check them. */
  readonly readers?: readonly string[] | undefined;
}

function policy(...Statement: PolicyDocument['Statement']): PolicyDocument {
  return {
    Version: '2012-10-17',
    Statement: Statement.map((statement) => ({ Effect: 'Allow', ...statement })),
  };
}

export async function partnerPolicy(
  stack: string | undefined,
  named: string,
  { account, readers = [] }: PartnerChoices = {},
): Promise<PartnerPolicy> {
  const bucket = parseRegistry(named);
  if (!stack)
    throw new PackagingError('InvalidRequest', 'Name a deployed stack with --stack NAME or BALER_STACK.');
  if (account !== undefined && !/^\d{12}$/.test(account))
    throw new PackagingError(
      'InvalidRequest',
      `${quote(account)} is not an account's id, which has 12 digits.`,
    );
  const misnamed = readers.find((reader) => !/^arn:[a-z-]+:iam::\d{12}:\S+$/.test(reader));
  if (misnamed !== undefined)
    throw new PackagingError(
      'InvalidRequest',
      `${quote(misnamed)} is not an ARN. Write it as in arn:aws:iam::111122223333:role/Lab.`,
    );
  const { outputs } = await stackOutputs(stack);
  const roles = (keys: readonly string[]): { AWS: string[] } => ({
    AWS: [...keys.flatMap((key) => outputs.get(key) ?? []), ...readers],
  });
  const [, partition, , region, own] = (outputs.get('PackagerQueueArn') ?? '').split(':');
  const arn = `arn:${partition}:s3:::${bucket}`;
  const { buckets } = stackConfig.parse(JSON.parse(outputs.get('BalerConfig') ?? ''));
  const unlisted = `The stack does not have this bucket yet. Add {"name": "${bucket}", "readOnly": true} to "buckets", and its key to "kmsKeyArns".`;
  return {
    bucket_policy: policy(
      {
        Sid: 'BalerLists',
        Principal: roles([...READERS, ...LISTERS]),
        Action: READ_ACTIONS.bucket,
        Resource: arn,
      },
      { Sid: 'BalerReads', Principal: roles(READERS), Action: READ_ACTIONS.objects, Resource: `${arn}/*` },
    ),
    key_policy: policy({
      Sid: 'BalerDecrypts',
      Principal: roles(READERS),
      Action: 'kms:Decrypt',
      Resource: '*',
      Condition: { StringLike: { 'kms:ViaService': 's3.*' } },
    }),
    event_rule: forwarding(bucket, `arn:${partition}:events:${region}:${own}:event-bus/default`),
    admit_events:
      `aws events put-permission --region ${region} --action events:PutEvents ` +
      `--principal ${account ?? 'PARTNER_ACCOUNT'} --statement-id baler-${account ?? 'PARTNER_ACCOUNT'}`,
    warnings:
      buckets === 'all' || buckets.includes(bucket) ? [] : [{ code: 'UnlistedBucket', message: unlisted }],
  };
}

/** To the default bus, on which the stack's rules are, since an event crosses between buses only once. */
function forwarding(bucket: string, bus: string): PartnerPolicy['event_rule'] {
  const role = {
    AssumeRolePolicyDocument: policy({
      Principal: { Service: 'events.amazonaws.com' },
      Action: 'sts:AssumeRole',
    }),
    Policies: [
      { PolicyName: 'Forward', PolicyDocument: policy({ Action: 'events:PutEvents', Resource: bus }) },
    ],
  };
  const rule = {
    EventPattern: {
      source: [S3_EMITTER],
      'detail-type': [OBJECT_CREATED],
      detail: { bucket: { name: [bucket] } },
    },
    Targets: [{ Id: 'Baler', Arn: bus, RoleArn: { 'Fn::GetAtt': ['Role', 'Arn'] } }],
  };
  return {
    Description: `Tells Baler of new objects in ${bucket}`,
    Resources: {
      Role: { Type: 'AWS::IAM::Role', Properties: role },
      Rule: { Type: 'AWS::Events::Rule', Properties: rule },
    },
  };
}
