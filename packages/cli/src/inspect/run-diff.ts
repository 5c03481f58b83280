import { type Difference, impliedPair, namedPackage, withDifference } from '@baler/registry';
import type { Invocation, Verdict } from '../command.ts';
import { exactJson, inspecting, labelled } from './inspecting.ts';
import type { RegistryFlags } from './package-flags.ts';

const LISTS = [
  ['added', ''],
  ['removed', ''],
  ['changed', ''],
  ['incomparable', '  (hashed with another type, so it may or may not have changed)'],
  ['meta_changed', ''],
] as const;

export interface DiffFlags extends RegistryFlags {
  readonly exitCode?: true;
}

export function runDiff(
  from: string,
  to: string | undefined,
  { registry, exitCode }: DiffFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, async (engine) => {
    const first = namedPackage(from, registry);
    const pair =
      to === undefined ? await impliedPair(engine, first) : ([first, namedPackage(to, registry)] as const);
    return withDifference(engine, pair, exactJson, async (difference): Promise<Verdict> => {
      const isSame = (await describe(difference).next()).done;
      output.warnings(difference.warnings);
      if (to === undefined) output.note(`Comparing ${difference.from} with ${difference.to}`);
      await output.report(difference, isSame ? ['No differences.'] : describe(difference));
      return exitCode && !isSame ? 'failed' : 'ok';
    });
  });
}

async function* describe(difference: Difference): AsyncGenerator<string> {
  for (const [kind, note] of LISTS) {
    for await (const key of difference[kind]) yield labelled(kind, key + note);
  }
  for (const { path, before = '(absent)', after = '(absent)' } of difference.metadata) {
    yield labelled('metadata', `${path.join('.')}: ${before} -> ${after}`);
  }
}
