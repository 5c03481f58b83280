import { EventRouter, type EventRule, readInbound } from '@baler/service';
import { PackagingError } from '@baler/store';
import * as z from 'zod';
import type { AwsStack } from './connect-stack.ts';

/** No stack has this rule until someone adds it. It is the documented example of a custom rule. */
const QUILT_OBJECTS_READY: EventRule = {
  id: 'QuiltObjectsReady',
  description: "Quilt's Event-Driven Packaging says that a folder is ready",
  pattern: { source: ['com.quiltdata.edp'], 'detail-type': ['package-objects-ready'] },
};

const envelope = z.looseObject({ source: z.string(), 'detail-type': z.string() });

/** `subject` starts the refusal, as in "The event". */
export function eventEnvelope(value: unknown, subject: string): object {
  const parsed = envelope.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new PackagingError(
    'InvalidRequest',
    `${subject} is not an EventBridge event: one JSON object with "source", "detail-type" and "detail". ` +
      'To queue a request, use "baler send --request".',
  );
}

export interface DeliveredEvent {
  /** The ids of the rules that matched. */
  readonly rules: readonly string[];
  readonly jobIds: readonly string[];
  /** Why the consumer makes no job of such an event. */
  readonly dropReason: string | undefined;
}

/** Sends an event straight to the queues of the rules that it matches, since a bus refuses AWS's own sources. */
export async function deliverEvent(stack: AwsStack, event: object): Promise<DeliveredEvent> {
  const customRules = new EventRouter([{ rule: QUILT_OBJECTS_READY, queue: stack.queue }]);
  const builtIn = await stack.router.route(event);
  const routed = builtIn.length > 0 ? builtIn : await customRules.route(event);
  const inbound = readInbound(JSON.stringify(event));
  const makesJob = inbound.kind !== 'noise' && inbound.kind !== 'resume';
  const reason = inbound.kind === 'noise' ? inbound.reason : undefined;
  const isWatched = routed.some(({ queue }) => queue === stack.watchQueue);
  return {
    rules: routed.map(({ rule }) => rule.id),
    jobIds: routed.filter(({ queue }) => makesJob && queue === stack.queue).map(({ messageId }) => messageId),
    dropReason: isWatched ? 'a watch on its folder, if there is one, waits for the uploads to end' : reason,
  };
}
