import { type ObjectStore, retryingStore, type StoreContext } from '@baler/store';

export interface StoreCall {
  readonly method: keyof ObjectStore;
  /** The key, or a listing's prefix. Empty for a call on the bucket. */
  readonly key: string;
}

export type Interceptor = (call: StoreCall, proceed: () => Promise<unknown>) => Promise<unknown>;

/** Passes every call on a store through `interceptor`, which can watch, delay, repeat or fail it. */
export function intercept(store: ObjectStore, interceptor: Interceptor): ObjectStore {
  return new Proxy(store, {
    get(target, method: keyof ObjectStore) {
      const original = target[method] as (...args: unknown[]) => Promise<unknown>;
      return (first: { key?: string; prefix?: string }, ...rest: unknown[]) =>
        interceptor({ method, key: first.key ?? first.prefix ?? '' }, () =>
          original.call(target, first, ...rest),
        );
    },
  });
}

/** The engine with an interceptor between its retries and `store`, where the network would be. */
export function intercepted<Base extends StoreContext>(
  { engine, store }: { engine: Base; store: ObjectStore },
  interceptor: Interceptor,
): Base {
  return { ...engine, store: retryingStore(intercept(store, interceptor), engine.clock) };
}

/** Runs `action` once, just before the first call that `matches`. */
export function before(matches: (call: StoreCall) => boolean, action: () => unknown): Interceptor {
  let done = false;
  return async (call, proceed) => {
    if (!done && matches(call)) {
      done = true;
      await action();
    }
    return proceed();
  };
}
