import { createInterface } from 'node:readline/promises';
import { withDataStore } from '@baler/aws/s3';
import { namedPackage, type RemovalReport, type RemoveOptions, removePackage } from '@baler/registry';
import { formatCount } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { inspecting } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';

export interface RemoveFlags extends RegistryFlags {
  readonly yes?: true;
  readonly purge?: true;
}

export function runRemove(
  pkg: string,
  { registry, yes, purge }: RemoveFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return inspecting(invocation, async (engine) => {
    const ref = namedPackage(pkg, registry);
    const confirm: RemoveOptions['confirm'] = ({ revisions, topHash }) => {
      const what =
        topHash === undefined
          ? `${ref.name}, with ${formatCount(revisions, 'revision')},`
          : `the revision ${topHash} of ${ref.name}${revisions > 1 ? `, which is in its history ${revisions} times,` : ''}`;
      return ask(
        `Remove ${what} from s3://${ref.registry}${purge ? ', and erase it for good' : ''}?`,
        invocation,
      );
    };
    const report = await removePackage(withDataStore(engine), ref, {
      purge,
      confirm: yes ? undefined : confirm,
    });
    await invocation.output.result(report, describe(report));
    return report.ok ? 'ok' : 'failed';
  });
}

async function ask(question: string, { signal }: Invocation): Promise<void> {
  if (!process.stdin.isTTY) throw new UsageError(`${question} There is no terminal to ask at. Give --yes.`);
  const lines = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  const answer = await lines.question(`${question} [y/N] `, { signal }).finally(() => lines.close());
  if (!/^y(?:es)?$/i.test(answer.trim())) throw new Error('Nothing was removed.');
}

function describe({ name, revisions, latest, erased, not_erased }: RemovalReport): string[] {
  return [
    `Removed ${formatCount(revisions, 'revision')} of ${name}. ${latest === null ? 'The package is gone' : `The latest is ${latest}`}. No data file was touched.`,
    ...(not_erased.length > 0 ? [`Erased ${formatCount(erased.length, 'manifest')}. Not erased:`] : []),
    ...not_erased.map(({ what, reason }) => `  ${what}: ${reason}`),
  ];
}
