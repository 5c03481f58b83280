import { isJsonObject, type JsonValue } from '@baler/manifest';
import { type PackagingRequest, requestFromJson } from '@baler/pack';
import type { StackParts } from '../stack/running-stack.ts';
import { askedByMessage, compose } from './compose.ts';
import { readRulebook } from './triggers.ts';

/** What the stack would make of a request, for a job or a dry run that does not go through its queue. */
export async function requestOnStack(
  stack: StackParts<'state' | 'config' | 'engine'>,
  sent: JsonValue,
): Promise<PackagingRequest> {
  const message = {
    request: requestFromJson(sent),
    json: isJsonObject(sent) ? sent : new Map(),
    isBackfill: false,
  };
  const asked = await askedByMessage(stack.engine, message);
  return (await compose(stack.engine, await readRulebook(stack), asked)).request;
}
