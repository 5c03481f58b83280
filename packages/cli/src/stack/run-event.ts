import { toPlainJson } from '@baler/manifest';
import { MAX_MESSAGE_BYTES, parseJsonInput, quote } from '@baler/store';
import { type DeliveredEvent, deliverEvent, eventEnvelope } from '@baler/wiring';
import type { Invocation, Verdict } from '../command.ts';
import { readInput } from '../read-input.ts';
import { openStack } from './open-stack.ts';
import type { StackFlags } from './stack-flags.ts';

const MAX_EVENT_DEPTH = 100;

export async function runEvent(path: string, flags: StackFlags, { output }: Invocation): Promise<Verdict> {
  const stack = await openStack(flags, output);
  const event = parseEvent(await readInput(path, 'the event', MAX_MESSAGE_BYTES), path);
  const delivered = await deliverEvent(stack, event);
  await output.result({ job_ids: delivered.jobIds }, describeDelivery(delivered));
  return 'ok';
}

function parseEvent(bytes: Uint8Array, path: string): object {
  const subject = path === '-' ? 'The event' : `The event file ${quote(path)}`;
  const json = parseJsonInput(bytes, { subject, code: 'InvalidRequest', maxDepth: MAX_EVENT_DEPTH });
  return eventEnvelope(toPlainJson(json), subject);
}

function describeDelivery({ rules, jobIds, dropReason }: DeliveredEvent): string[] {
  if (jobIds.length > 0)
    return jobIds.flatMap((id) => [`Queued job ${id}.`, `To follow it: baler job ${id} --wait`]);
  if (rules.length === 0)
    return [`No rule matches, so there is no job${dropReason ? `: ${dropReason}` : ''}.`];
  return [
    `Delivered by the rule ${rules.join(', ')}. It starts no job${dropReason ? `: ${dropReason}` : ''}.`,
  ];
}
