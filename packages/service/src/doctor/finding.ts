import { messageOf } from '@baler/store';

export type Check =
  | 'queue'
  | 'dead-letters'
  | 'state'
  | 'sweeper'
  | 'quota'
  | 'access'
  | 'versioning'
  | 'lifecycle'
  | 'conditional-writes'
  | 'notifications'
  | 'region';

/** `error` means that runs go unpackaged, and `unknown` that the caller could not find out. */
export type Verdict =
  | { readonly severity: 'ok'; readonly message: string; readonly fix?: undefined }
  | { readonly severity: 'warning' | 'error' | 'unknown'; readonly message: string; readonly fix: string };

export interface OnFault {
  readonly severity: 'error' | 'unknown';
  readonly permission: string;
}

export type HealthFinding = Verdict & {
  readonly check: Check;
  /** A bucket as s3://name, or else the stack's name. */
  readonly subject: string;
};

export function fine(message: string): Verdict {
  return { severity: 'ok', message };
}

/** One check that cannot be made must not hide the others. `permission` is what it needs. */
export async function examine(
  check: Check,
  subject: string,
  onFault: OnFault,
  look: () => Promise<Verdict | Verdict[]>,
): Promise<HealthFinding[]> {
  const verdicts = await look().catch((error: unknown): Verdict => {
    const fix = `Check that it exists, and that your own credentials allow ${onFault.permission}.`;
    return { severity: onFault.severity, message: messageOf(error), fix };
  });
  return [verdicts].flat().map((verdict) => ({ check, subject, ...verdict }));
}
