import { listRevisions, packageRef, type RevisionSummary } from '@baler/registry';
import type { Invocation, Verdict } from '../command.ts';
import { inspecting, shortHash } from './inspecting.ts';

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
