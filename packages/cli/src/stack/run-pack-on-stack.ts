import { type Order, orderFromJson, parseRequestJson } from '@baler/pack';
import { requestOnStack } from '@baler/service';
import type { Invocation, Verdict } from '../command.ts';
import { buildRequestBody } from '../pack/request-body.ts';
import type { PackFlags } from '../pack/request-flags.ts';
import { runOrder } from '../pack/run-pack.ts';
import { openStack } from './open-stack.ts';

/** Runs here what the stack would make of the request, and reaches only that stack's buckets. */
export async function runPackOnStack(
  folder: string | undefined,
  flags: PackFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const stack = await openStack(flags, invocation.output);
  const ordering = buildRequestBody(folder, flags).then(async (body): Promise<Order> => {
    const json = parseRequestJson(body);
    const order = orderFromJson(json);
    return order.kind === 'edit' ? order : { ...order, request: await requestOnStack(stack, json) };
  });
  return runOrder(ordering, flags, invocation, stack.engine);
}
