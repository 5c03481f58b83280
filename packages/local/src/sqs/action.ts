import * as z from 'zod';
import type { Database } from '../disk/database.ts';
import { notImplemented, Refusal } from '../http/refusal.ts';
import type { XmlFields } from '../http/reply.ts';
import type { Mailroom } from './mailroom.ts';

/** What the requests to one SQS share. */
export interface Sqs {
  readonly db: Database;
  readonly mailroom: Mailroom;
}

export interface SqsCall extends Sqs {
  /** As the caller named this server. */
  readonly endpoint: string;
  hasCallerLeft(): boolean;
}

/** Takes its input, and gives its result, in the shapes of SQS's JSON protocol. */
export type Action = (call: SqsCall, input: unknown) => Promise<XmlFields>;

/** A parameter that `shape` does not name is refused, since ignoring it would give a wrong 200. */
export function action<Shape extends z.ZodRawShape>(
  shape: Shape,
  run: (call: SqsCall, input: z.output<z.ZodObject<Shape>>) => XmlFields | undefined | Promise<XmlFields>,
): Action {
  const schema = z.strictObject(shape);
  return async (call, input) => {
    const parsed = schema.safeParse(input);
    if (parsed.success) return (await run(call, parsed.data)) ?? {};
    const [issue] = parsed.error.issues;
    if (issue?.code === 'unrecognized_keys') throw notImplemented(`the parameter ${issue.keys[0]} here`);
    throw new Refusal(400, 'InvalidParameterValue', z.prettifyError(parsed.error));
  };
}

/** The Query protocol sends numbers as text. */
export function numberWithin({ least, most }: { least: number; most: number }): z.ZodType<number> {
  return z.coerce.number().int().min(least).max(most);
}
