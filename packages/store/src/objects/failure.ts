import { FormatError } from '@baler/manifest';
import { PackagingError } from '../messages/errors.ts';
import { quote } from '../messages/wording.ts';
import { StoreError } from '../ports/object-store.ts';

/** The one place that decides what is not worth another try. Anything unrecognised is retried. */
export function asPermanent(error: unknown): PackagingError | undefined {
  if (error instanceof PackagingError) return error;
  if (error instanceof FormatError) {
    const code = error.kind === 'limit' ? 'LimitExceeded' : 'UnreadableRecord';
    return new PackagingError(code, error.message, { cause: error });
  }
  return error instanceof StoreError ? fromStore(error) : undefined;
}

/** For a caller that no queue brings back: a fault of the store that outlasted the retries is final too. */
export function asFinal(error: unknown): PackagingError | undefined {
  const permanent = asPermanent(error);
  if (permanent || !(error instanceof StoreError)) return permanent;
  return error.kind === 'signed-out'
    ? new PackagingError('AccessDenied', error.message, { cause: error })
    : new PackagingError('RetriesExhausted', `${error.message} It is safe to try again.`, { cause: error });
}

function fromStore(cause: StoreError): PackagingError | undefined {
  const bucket = quote(cause.bucket);
  switch (cause.kind) {
    case 'no-such-bucket':
      return new PackagingError(
        'NoSuchBucket',
        `The bucket ${bucket} does not exist. Check its spelling, or create it.`,
        { cause },
      );
    case 'access-denied':
      return new PackagingError(
        'AccessDenied',
        `${cause.message} Check the credentials, the policy of the bucket ${bucket} and that of its KMS key.`,
        { cause },
      );
    case 'archived':
      return new PackagingError('ObjectArchived', `${cause.message} Restore it, then try again.`, { cause });
    default:
      return undefined;
  }
}
