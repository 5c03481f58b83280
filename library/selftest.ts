import type { SelftestProgress, SelftestReport } from '@baler/service';
import { checkRange, onStack, type StackOptions } from './on-stack.ts';

export interface SelftestOptions extends StackOptions {
  /** The limit on each wait for the stack. The default is five minutes. */
  readonly timeoutSeconds?: number | undefined;
  readonly onProgress?: ((progress: SelftestProgress) => void) | undefined;
}

/** Proves a stack end to end, in a fresh folder under `prefix`. A run that is stopped cleans up, and returns its report. */
export function selftest(prefix: string, options: SelftestOptions = {}): Promise<SelftestReport> {
  return onStack(options, (stack, code) => {
    if (options.timeoutSeconds !== undefined) checkRange('timeoutSeconds', options.timeoutSeconds, 1);
    return code.selftest(stack, prefix, options);
  });
}
