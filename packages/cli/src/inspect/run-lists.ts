import {
  type EntrySummary,
  entrySummaries,
  type Globs,
  isShortName,
  listPackages,
  listRevisions,
  namedPackage,
  type PackageSummary,
  parseRegistry,
  type RevisionSummary,
} from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import { type Invocation, UsageError, type Verdict } from '../command.ts';
import { exactJson, firstLine, inspecting, shortHash } from './inspecting.ts';
import type { RegistryFlags } from './package-flags.ts';

export type LsFlags = RegistryFlags & Globs;

export function runLs(where: string | undefined, flags: LsFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, async (engine) => {
    if (where !== undefined && (/^\s*quilt\+|#/i.test(where) || isShortName(where))) {
      const pkg = namedPackage(where, flags.registry);
      const files = entrySummaries(engine, pkg, exactJson, {
        ...flags,
        onWarning: (warning) => output.warnings([warning]),
      });
      if ((await output.list(files, entryLine)) === 0) output.note('The package has no files.');
      return 'ok';
    }
    if (flags.include || flags.exclude)
      throw new UsageError("--include and --exclude choose among a package's files. Name a package.");
    const registry = parseRegistry(where ?? flags.registry);
    if ((await output.list(listPackages(engine, registry), packageLine)) === 0)
      output.note(
        `s3://${registry} has no packages. "baler pack" makes one, and "aws s3 ls" lists a bucket's files.`,
      );
    return 'ok';
  });
}

function entryLine({ size, logical_key }: EntrySummary): string {
  return `${formatBytes(size).padStart(10)}  ${logical_key}`;
}

function packageLine({ name, top_hash, time, revisions }: PackageSummary): string {
  return `${shortHash(top_hash)}  ${(time ?? '-').padEnd(20)}  ${formatCount(revisions, 'revision').padEnd(15)}  ${name}`;
}

export function runLog(pkg: string, { registry }: RegistryFlags, invocation: Invocation): Promise<Verdict> {
  return inspecting(invocation, async (engine) => {
    await invocation.output.list(listRevisions(engine, namedPackage(pkg, registry)), revisionLine);
    return 'ok';
  });
}

function revisionLine({ top_hash, time, message, error }: RevisionSummary): string {
  const note = error ? `(${error.code}: ${error.message})` : firstLine(message);
  return `${shortHash(top_hash)}  ${time}  ${note}`.trimEnd();
}
