import { asFinal, type ErrorCode, messageOf, PackagingError } from '@baler/store';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Problem } from './api-types.ts';

/** A request that the console itself turns down. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly status: ContentfulStatusCode;
  readonly code: string;

  constructor(status: ContentfulStatusCode, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

const STATUS_OF_CODE: Readonly<Partial<Record<ErrorCode, ContentfulStatusCode>>> = {
  AccessDenied: 403,
  BucketNotAllowed: 403,
  NoSuchBucket: 404,
  NoSuchJob: 404,
  NoSuchPackage: 404,
  NoSuchPath: 404,
  NotARevision: 404,
  RetriesExhausted: 502,
};

export function describeFailure(cause: unknown): { status: ContentfulStatusCode; error: Problem } {
  const failure = asFinal(cause) ?? cause;
  const message = messageOf(failure);
  if (failure instanceof Refusal) return { status: failure.status, error: { code: failure.code, message } };
  if (!(failure instanceof PackagingError)) return { status: 500, error: { code: 'CommandFailed', message } };
  return { status: STATUS_OF_CODE[failure.code] ?? 400, error: { code: failure.code, message } };
}
