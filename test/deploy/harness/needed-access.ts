import type { IncomingHttpHeaders } from 'node:http';
import { MOTO_ACCOUNT, MOTO_REGION } from '../../support/moto.ts';
import type { Access } from './iam.ts';
import type { Json } from './template.ts';

export interface AwsRequest {
  readonly service: string;
  readonly method: string;
  /** As it was sent. Parsing it as a URL would resolve `..` in keys. */
  readonly target: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

const ORDINARY_PARAMETERS =
  /^(x-id|versionId|list-type|prefix|delimiter|encoding-type|max-keys|start-after|continuation-token|key-marker|version-id-marker|max-uploads|upload-id-marker|partNumber|X-Amz-[\w-]+|response-[\w-]+)$/;

/** By method and subresource. From the permissions that S3's API reference lists for each operation. */
const BUCKET_ACTIONS: Record<string, string> = {
  HEAD: 'ListBucket',
  GET: 'ListBucket',
  'GET versions': 'ListBucketVersions',
  'GET uploads': 'ListBucketMultipartUploads',
  'GET versioning': 'GetBucketVersioning',
  'GET lifecycle': 'GetLifecycleConfiguration',
  'GET notification': 'GetBucketNotification',
  'PUT notification': 'PutBucketNotification',
};

const OBJECT_ACTIONS: Record<string, string[]> = {
  HEAD: ['GetObject'],
  GET: ['GetObject'],
  'GET attributes': ['GetObject', 'GetObjectAttributes'],
  PUT: ['PutObject'],
  'POST uploads': ['PutObject'],
  'PUT uploadId': ['PutObject'],
  'POST uploadId': ['PutObject'],
  'DELETE uploadId': ['AbortMultipartUpload'],
  DELETE: ['DeleteObject'],
};

const SERVICES: Record<string, (request: AwsRequest) => Access[]> = {
  s3,
  sqs,
  events,
  cloudformation,
  states,
  secretsmanager,
  sns,
  lambda: ({ target }) =>
    target.includes('/account-settings') ? [{ action: 'lambda:GetAccountSettings', resource: '*' }] : [],
};

/** What IAM would be asked for this request. An operation that is not known here throws, so none goes unchecked. */
export function neededAccess(request: AwsRequest): Access[] {
  const needed = SERVICES[request.service]?.(request) ?? [];
  if (needed.length > 0) return needed;
  const { service, method, target, headers } = request;
  throw new Error(
    `Teach the IAM check this call: ${service} ${method} ${target} ${headers['x-amz-target'] ?? ''}`,
  );
}

function s3({ method, target, headers, body }: AwsRequest): Access[] {
  const [, bucket, key = '', query] = /^\/([^/?]+)(?:\/([^?]*))?(?:\?(.*))?$/s.exec(target) ?? [];
  const parameters = new URLSearchParams(query);
  const operation = [
    method,
    ...[...parameters.keys()].filter((name) => !ORDINARY_PARAMETERS.test(name)),
  ].join(' ');
  const on = (action: string, path: string): Access => ({
    action: `s3:${action}`,
    resource: `arn:aws:s3:::${bucket}${path}`,
    context: { 's3:prefix': parameters.getAll('prefix') },
  });
  if (headers['x-amz-copy-source']) return [];
  if (operation === 'POST delete') {
    if (body.includes('<VersionId>')) return [];
    return [...body.toString().matchAll(/<Key>(.*?)<\/Key>/gs)].map(([, name]) =>
      on('DeleteObject', `/${name}`),
    );
  }
  if (key === '') return [BUCKET_ACTIONS[operation] ?? []].flat().map((action) => on(action, ''));
  const actions = OBJECT_ACTIONS[operation] ?? [];
  const alsoReads = actions.includes('PutObject') && headers['if-match'] ? ['GetObject'] : [];
  return [...actions, ...alsoReads]
    .map((action) => (parameters.has('versionId') ? action.replace('Object', 'ObjectVersion') : action))
    .map((action) => on(action, `/${decodeURIComponent(key)}`));
}

function jsonCall({ headers, body }: AwsRequest): { operation: string; input: Json } {
  return {
    operation: `${headers['x-amz-target']}`.split('.').at(-1) ?? '',
    input: JSON.parse(body.toString()),
  };
}

function arn(service: string, resource: string): string {
  return `arn:aws:${service}:${MOTO_REGION}:${MOTO_ACCOUNT}:${resource}`;
}

function sqs(request: AwsRequest): Access[] {
  const { operation, input } = jsonCall(request);
  if (!input.QueueUrl) return [];
  return [
    {
      action: `sqs:${operation.replace(/Batch$/, '')}`,
      resource: arn('sqs', input.QueueUrl.split('/').at(-1)),
    },
  ];
}

function events(request: AwsRequest): Access[] {
  const { operation, input } = jsonCall(request);
  if (operation !== 'PutEvents') return [];
  return input.Entries.map(({ EventBusName = 'default', Source }: Json) => ({
    action: 'events:PutEvents',
    resource: arn('events', `event-bus/${EventBusName}`),
    context: { 'events:source': Source },
  }));
}

function states(request: AwsRequest): Access[] {
  const { operation, input } = jsonCall(request);
  if (!['StartExecution', 'DescribeExecution'].includes(operation)) return [];
  return [{ action: `states:${operation}`, resource: input.stateMachineArn ?? input.executionArn }];
}

function sns({ body }: AwsRequest): Access[] {
  const input = new URLSearchParams(body.toString());
  return [{ action: `sns:${input.get('Action')}`, resource: `${input.get('TopicArn')}` }];
}

function secretsmanager(request: AwsRequest): Access[] {
  const { operation, input } = jsonCall(request);
  return [{ action: `secretsmanager:${operation}`, resource: input.SecretId }];
}

/** A stack's ARN ends in an id that the request does not hold, so the deployment gives every stack the id `id`. */
function cloudformation({ body }: AwsRequest): Access[] {
  const input = new URLSearchParams(body.toString());
  const resource = arn('cloudformation', `stack/${input.get('StackName')}/id`);
  return [{ action: `cloudformation:${input.get('Action')}`, resource }];
}
