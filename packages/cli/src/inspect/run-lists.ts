import {
  type EntrySummary,
  entrySummaries,
  listPackages,
  listRevisions,
  type PackageSummary,
  packageRef,
  parseRegistry,
  type RevisionSummary,
} from '@baler/registry';
import { formatBytes, formatCount } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { exactJson, inspecting, shortHash } from './inspecting.ts';

export function runLs(where: string, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, async (engine) => {
    if (/^\s*quilt\+|#/i.test(where)) await output.list(entrySummaries(engine, where, exactJson), entryLine);
    else await output.list(listPackages(engine, parseRegistry(where)), packageLine);
    return 'ok';
  });
}

function entryLine({ size, logical_key }: EntrySummary): string {
  return `${formatBytes(size).padStart(10)}  ${logical_key}`;
}

function packageLine({ name, top_hash, time, revisions }: PackageSummary): string {
  return `${shortHash(top_hash)}  ${(time ?? '-').padEnd(20)}  ${formatCount(revisions, 'revision').padEnd(15)}  ${name}`;
}

export function runLog(uri: string, invocation: Invocation): Promise<Verdict> {
  return inspecting(invocation, async (engine) => {
    await invocation.output.list(listRevisions(engine, packageRef(uri)), revisionLine);
    return 'ok';
  });
}

function revisionLine({ top_hash, time, message, error }: RevisionSummary): string {
  const note = error ? `(${error.code}: ${error.message})` : (message?.trim().split(/\r?\n/)[0] ?? '');
  return `${shortHash(top_hash)}  ${time}  ${note}`.trimEnd();
}
