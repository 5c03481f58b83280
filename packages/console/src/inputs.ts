import { describeIssues } from '@baler/store';
import type { Context } from 'hono';
import * as z from 'zod';
import { Refusal } from './refusal.ts';

export const packageQuery = z.object({ uri: z.string() });

export function queryOf<Value>(c: Context, schema: z.ZodType<Value>): Value {
  return parse(c.req.query(), schema);
}

export async function bodyOf<Value>(c: Context, schema: z.ZodType<Value>): Promise<Value> {
  const body: unknown = await c.req.json().catch((error: unknown) => {
    throw error instanceof SyntaxError ? new Refusal(400, 'InvalidRequest', 'The body is not JSON.') : error;
  });
  return parse(body, schema);
}

function parse<Value>(input: unknown, schema: z.ZodType<Value>): Value {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new Refusal(400, 'InvalidRequest', describeIssues(parsed.error));
}
