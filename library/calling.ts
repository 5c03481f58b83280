import { sharedAwsEngine } from '@baler/aws/s3';
import type { PackageRef } from '@baler/manifest';
import { type Globs, namedPackage, type OpenPackage, withPackage } from '@baler/registry';
import { asFinal, type Engine } from '@baler/store';

export interface ReadOptions {
  readonly signal?: AbortSignal | undefined;
  /** Where a name such as `runs/r1` is looked up. The default is BALER_REGISTRY. */
  readonly registry?: string | undefined;
}

export function registryOf({ registry }: ReadOptions): string | undefined {
  return registry ?? process.env.BALER_REGISTRY;
}

export function packageOf(text: string, options: ReadOptions): PackageRef {
  return namedPackage(text, registryOf(options));
}

/** Nothing retries a call of the library, so a fault that outlasted the store's own attempts gets a code. */
export function throwFinal(error: unknown): never {
  throw asFinal(error) ?? error;
}

export async function reading<Result>(
  { signal }: ReadOptions,
  work: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  try {
    return await work({ ...sharedAwsEngine(), signal });
  } catch (error) {
    return throwFinal(error);
  }
}

export function opening<Result>(
  uri: string,
  options: ReadOptions & Globs,
  work: (engine: Engine, pkg: OpenPackage) => Promise<Result>,
): Promise<Result> {
  return reading(options, (engine) =>
    withPackage(engine, packageOf(uri, options), (pkg) => work(engine, pkg), options),
  );
}

export async function* streaming<Item>(
  { signal }: ReadOptions,
  open: (engine: Engine) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  try {
    yield* open({ ...sharedAwsEngine(), signal });
  } catch (error) {
    throwFinal(error);
  }
}
