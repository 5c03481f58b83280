import { FormatError, fromPlainJson, type JsonValue } from '@baler/manifest';
import { PackagingError } from '@baler/store';
import type { AwsStack } from '@baler/wiring';
import { throwFinal } from './calling.ts';

export interface StackOptions {
  /** A CloudFormation stack. The default is BALER_STACK, or the variables that `baler local` prints. */
  readonly stack?: string | undefined;
  readonly signal?: AbortSignal | undefined;
}

type Code = typeof import('@baler/service') & typeof import('@baler/wiring');

/** Each is looked up once, so that calls share its connections. */
const stacks = new Map<string | undefined, AwsStack>();

/** The service's code and clients are loaded here, so that a program that only reads packages never pays for them. */
export async function onStack<Result>(
  { stack: name, signal }: StackOptions,
  work: (stack: AwsStack, code: Code) => Promise<Result> | Result,
): Promise<Result> {
  try {
    signal?.throwIfAborted();
    const code = { ...(await import('@baler/service')), ...(await import('@baler/wiring')) };
    const stack =
      stacks.get(name) ??
      code.connectStack(await code.locateStack(name, process.env), { log: () => undefined });
    stacks.set(name, stack);
    return await work(stack, code);
  } catch (error) {
    return throwFinal(error);
  }
}

export async function* streamingOnStack<Item>(
  options: StackOptions,
  open: (stack: AwsStack, code: Code) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  try {
    yield* await onStack(options, open);
  } catch (error) {
    throwFinal(error);
  }
}

export function requestJson(request: object): JsonValue {
  try {
    return fromPlainJson(request);
  } catch (cause) {
    throw cause instanceof FormatError
      ? new PackagingError('InvalidRequest', cause.message, { cause })
      : cause;
  }
}

export function checkRange(name: string, value: number, min: number, max = Infinity): number {
  if (value >= min && value <= max) return value;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new PackagingError('InvalidRequest', `"${name}" is ${value}. Give a number ${range}.`);
}
