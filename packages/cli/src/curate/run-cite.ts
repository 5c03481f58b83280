import { writeFile } from 'node:fs/promises';
import { citePackage } from '@baler/exchange';
import type { CiteChoices } from '@baler/exchange/citation-formats';
import { namedPackage } from '@baler/registry';
import { messageOf, quote } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { inspecting } from '../inspect/inspecting.ts';
import type { RegistryFlags } from '../inspect/package-flags.ts';

export interface CiteFlags extends RegistryFlags, CiteChoices {
  readonly output?: string;
}

export function runCite(pkg: string, flags: CiteFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  const path = flags.output === '-' ? undefined : flags.output;
  return inspecting(invocation, async (engine) => {
    const report = await citePackage(engine, namedPackage(pkg, flags.registry), flags);
    if (path !== undefined) {
      await writeFile(path, report.citation).catch((cause: unknown) => {
        throw new UsageError(`Could not write ${quote(path)}: ${messageOf(cause)}. Name a local file.`, {
          cause,
        });
      });
    }
    output.warnings(report.warnings);
    await output.result(
      report,
      path === undefined ? report.citation.trimEnd().split('\n') : [`Wrote the citation to ${path}`],
    );
    return 'ok';
  });
}
