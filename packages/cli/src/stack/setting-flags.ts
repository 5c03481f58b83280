import { toPlainSettings } from '@baler/service';
import { asWrongCall, UsageError } from '../command.ts';
import { requestFields } from '../pack/request-body.ts';
import type { RequestFlags } from '../pack/request-flags.ts';
import type { UnsetFlags } from './stack-flags.ts';

/** The request fields that the flags set, as a watch or a recipe stores them. */
export function defaultsOf(flags: RequestFlags): Promise<unknown> {
  return requestFields(flags).then(toPlainSettings).catch(asWrongCall);
}

export function refuseNoChange<Changes extends object>(changes: Changes, { unset }: UnsetFlags): Changes {
  if (unset || JSON.stringify(changes) !== '{"defaults":{}}') return changes;
  throw new UsageError('Say what to change, with a flag of "add" or with --unset.');
}
