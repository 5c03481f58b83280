import { type Difference, packageRef, withDifference } from '@baler/registry';
import type { Invocation, Verdict } from '../command.ts';
import { exactJson, inspecting, labelled } from './inspecting.ts';

const LISTS = [
  ['added', ''],
  ['removed', ''],
  ['changed', ''],
  ['incomparable', '  (hashed with another type, so it may or may not have changed)'],
  ['meta_changed', ''],
] as const;

export function runDiff(from: string, to: string, invocation: Invocation): Promise<Verdict> {
  return inspecting(invocation, (engine) =>
    withDifference(
      engine,
      [packageRef(from), packageRef(to)],
      exactJson,
      async (difference): Promise<Verdict> => {
        await invocation.output.report(difference, orNoDifference(describe(difference)));
        return 'ok';
      },
    ),
  );
}

async function* describe(difference: Difference): AsyncGenerator<string> {
  for (const [kind, note] of LISTS) {
    for await (const key of difference[kind]) yield labelled(kind, key + note);
  }
  for (const { path, before = '(absent)', after = '(absent)' } of difference.metadata) {
    yield labelled('metadata', `${path.join('.')}: ${before} -> ${after}`);
  }
}

async function* orNoDifference(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let isEmpty = true;
  for await (const line of lines) {
    isEmpty = false;
    yield line;
  }
  if (isEmpty) yield 'No differences.';
}
