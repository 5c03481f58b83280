import type { JobResult } from '@baler/pack';

/** As JSON. Half of what an EventBridge entry holds, which leaves room for an envelope and for a rule's wrapping. */
export const MAX_RESULT_BYTES = 128 * 1024;
const MIN_MESSAGE_CHARS = 128;

/**
 * Shortens the longest messages until the result fits. Lists of long keys can exceed an event, which would
 * then be refused at every sweep.
 */
export function fitResult(result: JobResult): JobResult {
  let fitted = result;
  for (let chars = MAX_RESULT_BYTES / 2; chars >= MIN_MESSAGE_CHARS && !fits(fitted); chars /= 2) {
    const warnings = result.warnings.map((warning) => shortened(warning, chars));
    fitted =
      result.status === 'failed'
        ? { ...result, warnings, error: shortened(result.error, chars) }
        : { ...result, warnings };
  }
  return fitted;
}

function fits(result: JobResult): boolean {
  return Buffer.byteLength(JSON.stringify(result)) <= MAX_RESULT_BYTES;
}

/** Cuts the middle, since a message starts with its cause and ends with its remedy. */
function shortened<Finding extends { readonly message: string }>(finding: Finding, chars: number): Finding {
  const { message } = finding;
  if (message.length <= chars) return finding;
  return {
    ...finding,
    message: `${message.slice(0, chars / 2)} … ${message.slice(-chars / 2)}`.toWellFormed(),
  };
}
