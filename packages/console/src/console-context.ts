import { type Engine, forManyRequests } from '@baler/store';
import type { AwsStack } from '@baler/wiring';
import type { Context } from 'hono';
import type { LongTasks } from './long-tasks.ts';
import type { ShellSetting } from './shell-lines.ts';
import type { Tickets } from './tickets.ts';

/** What the routes of one server share. */
export interface ConsoleContext {
  readonly stack: AwsStack;
  readonly shell: ShellSetting;
  readonly tasks: LongTasks;
  readonly tickets: Tickets;
}

/** Reaches the stack's buckets only, and stops when the browser stops listening. */
export function readerFor({ stack }: ConsoleContext, c: Context): Engine {
  return forManyRequests({ ...stack.engine, signal: c.req.raw.signal });
}
