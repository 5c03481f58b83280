import { contended, type PackageName, readHead, recalledWarnings, storedEntries } from '@baler/registry';
import { asPermanent, backOff, hasChanged, messageOf, StoreError } from '@baler/store';
import { packagedResult, packageOf, type Revising } from '../packing/packing.ts';
import type { PackagedResult } from '../packing/result.ts';

/** Every conflict is another job's success, so this is how many jobs can race on one name. */
export const MAX_ROUNDS = 50;
export const MAX_SPOILED_ROUNDS = 5;
/** Racers take turns whatever they wait, so a long wait only delays the last of them. */
const MAX_BACKOFF_STEP = 4;

export interface RoundCount {
  /** From 1. */
  readonly round: number;
  /** Earlier rounds that were spoiled, most often by a change in the folder. */
  readonly changes: number;
}

export const FIRST_ROUND: RoundCount = { round: 1, changes: 0 };

/** The round's work is of no use, though the folder itself has not changed. A new round can make it good. */
export class SpoiledRound extends Error {
  override readonly name = 'SpoiledRound';
}

/** How a round ended without a result: another job committed first, or something was thrown. */
export type Setback = 'conflict' | { readonly error: unknown };

export type NextRound =
  | { readonly kind: 'again'; readonly count: RoundCount }
  | { readonly kind: 'exhausted'; readonly error: Error };

export type RoundDecision =
  | NextRound
  | { readonly kind: 'report'; readonly topHash: string }
  | { readonly kind: 'throw'; readonly error: unknown };

/**
 * What follows a round that gave no result, for small and large jobs alike. `committed` is the top hash that an
 * earlier attempt of the job committed. That revision stands whatever has happened to the folder since, and the
 * round was run only to recover its warnings.
 */
export function afterRound(
  target: PackageName,
  count: RoundCount,
  committed: string | undefined,
  setback: Setback,
): RoundDecision {
  const error = setback === 'conflict' ? undefined : setback.error;
  const isSpoiled = hasChanged(error) || error instanceof SpoiledRound;
  const needsNewRound = setback === 'conflict' || isSpoiled;
  if (committed !== undefined && (needsNewRound || asPermanent(error)))
    return { kind: 'report', topHash: committed };
  if (!needsNewRound) return { kind: 'throw', error };
  const changes = count.changes + Number(isSpoiled);
  if (changes === MAX_SPOILED_ROUNDS) return { kind: 'exhausted', error: spoiledEachTime(error) };
  if (count.round === MAX_ROUNDS) return { kind: 'exhausted', error: contended(target) };
  return { kind: 'again', count: { round: count.round + 1, changes } };
}

function spoiledEachTime(cause: unknown): Error {
  const fruitless = `Nothing came of ${MAX_SPOILED_ROUNDS} listings.`;
  if (!(cause instanceof StoreError)) return new Error(`${fruitless} ${messageOf(cause)}`, { cause });
  const message = `${fruitless} The folder changed during the last. ${messageOf(cause)}`;
  return new StoreError('changed', cause.bucket, message, { cause });
}

export interface Packaged {
  readonly kind: 'packaged';
  readonly result: PackagedResult;
}

/** Runs a round, or one step of it. Gives what `work` gave or, after a setback, what `afterRound` decides. */
export async function underRoundRules<Outcome extends { readonly kind: string }>(
  packing: Revising,
  count: RoundCount,
  committed: string | undefined,
  work: () => Promise<Outcome | 'conflict'>,
): Promise<Outcome | Packaged | NextRound> {
  let setback: Setback = 'conflict';
  try {
    const outcome = await work();
    if (outcome !== 'conflict') return outcome;
  } catch (error) {
    setback = { error };
  }
  const decision = afterRound(packing.target, count, committed, setback);
  if (decision.kind === 'throw') throw decision.error;
  return decision.kind === 'report' ? reportCommitted(packing, decision.topHash) : decision;
}

export async function reportCommitted(packing: Revising, topHash: string): Promise<Packaged> {
  const warnings = recalledWarnings(await readHead(packageOf(packing)), packing.jobId);
  const revision = { topHash, entries: 0, bytes: 0, warnings };
  for await (const { size } of storedEntries(packing, packing.target.registry, topHash)) {
    revision.entries += 1;
    revision.bytes += size;
  }
  return { kind: 'packaged', result: packagedResult(packing, 'created', revision) };
}

export async function pauseBeforeRound({ clock, signal }: Revising, { round }: RoundCount): Promise<void> {
  if (round > 1) await backOff(clock, Math.min(round - 1, MAX_BACKOFF_STEP), signal);
}
