import type { Problem } from '@baler/console/api-types';
import { useEffect, useRef, useState } from 'preact/hooks';
import { call, problemOf } from './api.ts';

export interface Resource<Value> {
  /** Kept when a later refresh fails. */
  readonly value: Value | undefined;
  readonly problem: Problem | undefined;
  readonly isLoading: boolean;
  reload(): void;
}

interface Answer<Value> {
  readonly path: string;
  readonly round: number;
  readonly value?: Value | undefined;
  readonly problem?: Problem | undefined;
}

/** Reads `path`, and again after each delay that `refreshMs` gives. A hidden tab asks for nothing, and nor does no path. */
export function useResource<Value>(
  path: string | undefined,
  refreshMs?: (value: Value | undefined) => number | undefined,
): Resource<Value> {
  const [answer, setAnswer] = useState<Answer<Value>>();
  const [round, setRound] = useState(0);
  const delayAfter = useRef(refreshMs);
  delayAfter.current = refreshMs;
  useEffect(() => {
    if (path === undefined) return;
    const stopped = new AbortController();
    const { signal } = stopped;
    const load = async (): Promise<void> => {
      const next: Partial<Answer<Value>> = await call<Value>(path, undefined, signal).then(
        (value) => ({ value }),
        (error: unknown) => ({ problem: problemOf(error) }),
      );
      if (signal.aborted) return;
      setAnswer((last) => ({ path, round, value: last?.path === path ? last.value : undefined, ...next }));
      const delayMs = delayAfter.current?.(next.value);
      if (delayMs !== undefined) setTimeout(() => whenVisible(load, signal), delayMs);
    };
    void load();
    return () => stopped.abort();
  }, [path, round]);
  const current = answer?.path === path ? answer : undefined;
  const reload = (): void => setRound((last) => last + 1);
  return { value: current?.value, problem: current?.problem, isLoading: current?.round !== round, reload };
}

function whenVisible(act: () => unknown, signal: AbortSignal): void {
  if (document.hidden) document.addEventListener('visibilitychange', act, { once: true, signal });
  else if (!signal.aborted) act();
}
