import { messageOf } from '@baler/store';
import { isDiskFull } from '../disk/disk-full.ts';

/** An error as S3 or SQS would answer it. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly status: number;
  readonly code: string;
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, code: string, message: string, headers: Readonly<Record<string, string>> = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }
}

export function notImplemented(what: string): Refusal {
  return new Refusal(501, 'NotImplemented', `The local stack does not implement ${what}.`);
}

export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (!isDiskFull(error)) return new Refusal(500, 'InternalError', messageOf(error));
  const message =
    "The local stack's disk is full, so nothing was changed. Delete other files on that disk, then try again.";
  return new Refusal(507, 'InsufficientStorage', message);
}
