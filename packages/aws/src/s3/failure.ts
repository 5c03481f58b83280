import { StoreError, type StoreErrorKind } from '@baler/store';
import { NetworkSettingError } from '../network/settings.ts';

/** What was being tried, as a message would name it. */
export interface Operation {
  readonly verb: string;
  readonly bucket: string;
  readonly key?: string | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** A failed request, whether the SDK or `signedRequest` made it. */
export interface Failure {
  /** Undefined when no answer came. */
  readonly status: number | undefined;
  /** S3's error code or the system's. Undefined for an answer with no body. */
  readonly code: string | undefined;
  readonly detail: string;
  readonly requestId: string | undefined;
  /** Where the answer says that the bucket is. */
  readonly region: string | undefined;
}

function field(value: unknown, ...path: string[]): unknown {
  let found = value;
  for (const name of path) found = typeof found === 'object' && found ? Reflect.get(found, name) : undefined;
  return found;
}

function textAt(value: unknown, ...path: string[]): string | undefined {
  const found = field(value, ...path);
  return typeof found === 'string' && found !== '' ? found : undefined;
}

export function failureOf(error: unknown): Failure {
  const status = field(error, '$metadata', 'httpStatusCode') ?? field(error, '$response', 'statusCode');
  const code = textAt(error, 'Code') ?? textAt(error, 'code') ?? textAt(error, 'name');
  const detail = textAt(error, 'message')?.split('\n')[0] ?? '';
  return {
    status: typeof status === 'number' ? status : undefined,
    code: code === undefined || /^(Unknown|Error|\d+)$/.test(code) ? undefined : code,
    detail: /^Unknown(Error)?$/.test(detail) ? '' : detail,
    requestId: textAt(error, '$metadata', 'requestId'),
    region: textAt(error, '$response', 'headers', 'x-amz-bucket-region'),
  };
}

export function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new Error(`The store's answer has no ${name}`);
  return value;
}

/** Whether a conditional write met another. A multipart upload can be refused inside a 200, where only the code tells. */
export function isConflict({ status, code }: Failure): boolean {
  const refused = code === 'PreconditionFailed' || code === 'ConditionalRequestConflict';
  return refused || status === 412 || status === 409 || (status === 404 && code !== 'NoSuchBucket');
}

/** MinIO cannot hold a key such as `a//b`, and refuses even to look for one. */
export function isImpossibleKey({ code }: Failure): boolean {
  return code === 'XMinioInvalidObjectName' || code === 'XMinioInvalidResourceName';
}

/** The key or version is not there. A 405 is S3's answer for the version id of a delete marker. */
export function isAbsent({ status, code, detail }: Failure): boolean {
  if (status === 400) return code === 'InvalidArgument' && /version id/i.test(detail);
  return (status === 404 && code !== 'NoSuchBucket') || status === 405;
}

type Diagnosis = readonly [kind: StoreErrorKind, remedy: string];

const SIGN_IN = 'Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or run "aws sso login".';
const CHECK_KMS = 'Check that the KMS key is enabled and that these credentials may use it.';
const TRUST_AUTHORITY = 'Set AWS_CA_BUNDLE to the certificate of the authority that signed it.';
const SLOW_DOWN: Diagnosis = ['throttled', 'Try again later, or with less concurrency.'];
const CHANGED: Diagnosis = ['changed', 'The object has changed since it was listed.'];

const BY_CODE: readonly (readonly [RegExp, Diagnosis])[] = [
  [/^(NoSuchBucket|InvalidBucketName)$/, ['no-such-bucket', "Check the bucket's name."]],
  [/^NoSuchUpload$/, ['changed', 'The upload was ended by someone else.']],
  [/^InvalidObjectState$/, ['archived', 'Restore the object from its archive first.']],
  [/^(Credentials|Token)ProviderError$/, ['signed-out', `No usable AWS credentials were found. ${SIGN_IN}`]],
  [
    /^(ExpiredToken|TokenRefreshRequired|RequestExpired)/,
    ['signed-out', `The AWS credentials have expired. ${SIGN_IN}`],
  ],
  [
    /^(InvalidAccessKeyId|SignatureDoesNotMatch|InvalidToken)$/,
    ['access-denied', `The AWS credentials are not valid. ${SIGN_IN}`],
  ],
  [/^RequestTimeTooSkewed$/, ['unavailable', "Correct this computer's clock."]],
  [/SELF_SIGNED_CERT|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/, ['unavailable', TRUST_AUTHORITY]],
  [/SlowDown|Throttl|RequestLimitExceeded/, SLOW_DOWN],
  [/^KMS\.(Disabled|NotFound|KMSInvalidState|AccessDenied)/, ['access-denied', CHECK_KMS]],
];

const BY_STATUS: Readonly<Record<number, Diagnosis>> = {
  301: ['unavailable', 'The bucket is in another region, which the next attempt will look up.'],
  403: [
    'access-denied',
    'Check the IAM and bucket policies, any KMS key, and whether the bucket is requester-pays. ' +
      'Without s3:ListBucket, S3 also gives this answer for a missing key.',
  ],
  412: CHANGED,
  416: CHANGED,
  429: SLOW_DOWN,
  503: SLOW_DOWN,
};

function diagnose({ status, code, detail }: Failure, endpoint: string | undefined): Diagnosis {
  const known = BY_CODE.find(([pattern]) => pattern.test(code ?? ''))?.[1] ?? BY_STATUS[status ?? 0];
  if (known) return known;
  if (code === 'InvalidRequest' && /Server Side Encryption/i.test(detail)) {
    return ['access-denied', 'Objects encrypted with a customer-provided key (SSE-C) cannot be read.'];
  }
  // MinIO's words for what S3 answers with AccessDenied.
  if (/WORM protected/.test(detail))
    return ['access-denied', 'That version is under a legal hold or a retention period.'];
  // These are hpagent's words. Its errors have no code.
  if (/^(Bad response: \d+|Proxy timeout)$/.test(detail)) {
    return [
      'unavailable',
      'The proxy opened no tunnel. Check its address and password, and that it allows this host.',
    ];
  }
  if (status !== undefined && status >= 300) return ['unavailable', ''];
  const place = endpoint === undefined ? 'S3' : `the S3 endpoint ${endpoint}`;
  return ['unavailable', `Check the network, and that ${place} is up.`];
}

export function storeError(
  kind: StoreErrorKind,
  operation: Operation,
  why: string,
  cause?: unknown,
): StoreError {
  const { verb, bucket, key = '' } = operation;
  const message = `Could not ${verb} s3://${bucket}/${key}: ${why}`;
  return new StoreError(kind, bucket, message, cause === undefined ? undefined : { cause });
}

/** What to throw for a failed request: the caller's own reason if it gave up, and otherwise a StoreError. */
export function explain(error: unknown, operation: Operation, endpoint?: string): unknown {
  if (operation.signal?.aborted) return operation.signal.reason;
  if (error instanceof StoreError || error instanceof NetworkSettingError) return error;
  const failure = failureOf(error);
  const { status, code, detail, requestId } = failure;
  const [kind, remedy] = diagnose(failure, endpoint);
  const answer =
    detail.replace(/\.$/, '') || (status === undefined ? 'no answer' : 'the request was refused');
  const facts = [code, status && `HTTP ${status}`, requestId && `request ${requestId}`].filter(Boolean);
  const why = `${answer}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}. ${remedy}`;
  return storeError(kind, operation, why.trimEnd(), error);
}
