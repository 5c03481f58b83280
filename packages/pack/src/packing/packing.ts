import type { PackageHandle } from '@baler/registry';
import { type Clock, displayFolder, type ObjectStore, type PackagingError } from '@baler/store';
import type { PackagingRequest, Target } from '../request/request.ts';
import type { FailedResult } from './result.ts';
import { DEFAULT_TUNING, type TunedEngine, type Tuning } from './tuning.ts';

/** What every step of one job shares. */
export interface Packing {
  readonly id: string;
  readonly request: PackagingRequest;
  readonly target: Target;
  readonly store: ObjectStore;
  readonly clock: Clock;
  readonly tuning: Tuning;
  readonly signal?: AbortSignal | undefined;
}

export function createPacking(
  engine: TunedEngine,
  fields: Pick<Packing, 'id' | 'request' | 'target' | 'signal'>,
): Packing {
  const { store, clock } = engine;
  return { ...fields, store, clock, tuning: { ...DEFAULT_TUNING, ...engine.tuning } };
}

export function packageOf({ store, clock, signal, target }: Packing): PackageHandle {
  return { store, clock, signal, registry: target.registry, name: target.name };
}

/** The job's folder as the head record names it: not percent-encoded. */
export function sourceOf({ target: { folder } }: Packing): string {
  return displayFolder(folder);
}

type FailureContext = Partial<Pick<FailedResult, 'registry' | 'name' | 'bytes_read' | 'warnings'>>;

/** What a failed result can say about a request that got this far. */
export function contextOf(request: PackagingRequest, target: Target | undefined): FailureContext {
  if (!target) return { warnings: request.warnings };
  return {
    registry: target.registry,
    name: target.name,
    warnings: [...request.warnings, ...target.warnings],
  };
}

export function failedResult(error: PackagingError, known: FailureContext = {}): FailedResult {
  const { code, message } = error;
  return { status: 'failed', bytes_read: 0, warnings: [], ...known, error: { code, message } };
}
