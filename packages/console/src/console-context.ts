import { type Engine, forManyRequests, type Presigner } from '@baler/store';
import type { AwsStack } from '@baler/wiring';
import type { Context } from 'hono';
import type { LongTasks } from './long-tasks.ts';
import { type ServedPrefixes, servingOnly } from './served.ts';
import type { ShellSetting } from './shell-lines.ts';

/** Who is asking. On the operator's own machine it is an administrator with no name. */
export interface User {
  readonly isAdmin: boolean;
  readonly name?: string | undefined;
  /** The issuer's own id for them, which they cannot choose. */
  readonly subject?: string | undefined;
}

declare module 'hono' {
  interface ContextVariableMap {
    user: User;
    /** Ends when nobody will read the answer any more. */
    signal: AbortSignal;
  }
}

/** What the routes of one server share. */
export interface ConsoleContext {
  readonly stack: AwsStack;
  readonly presign: Presigner;
  readonly served: ServedPrefixes;
  readonly shell: ShellSetting;
  readonly tasks: LongTasks;
}

/** Reaches the stack's buckets only, reads no file that is not served, and stops with the request. */
export function readerFor({ stack: { engine }, served }: ConsoleContext, c: Context): Engine {
  return forManyRequests({ ...engine, store: servingOnly(engine.store, served), signal: c.var.signal });
}
