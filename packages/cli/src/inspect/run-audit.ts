import { withDataStore } from '@baler/aws/s3';
import { type AuditReport, auditRegistry, FILE_PROBLEMS, parseRegistry } from '@baler/registry';
import { formatCount } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import { inspecting, shortHash } from './inspecting.ts';
import type { RegistryFlags } from './package-flags.ts';

const KEYS_SHOWN = 3;

export interface AuditFlags extends RegistryFlags {
  readonly allowArchived?: true;
}

export function runAudit(
  registry: string | undefined,
  { allowArchived }: AuditFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  const seen = { files: 0, revisions: 0, failed: 0, isComplete: false };
  const onFile = (): void => {
    seen.files += 1;
    const detail = `${formatCount(seen.revisions, 'revision')}, ${formatCount(seen.files, 'file')}`;
    output.progress({ label: 'Auditing', fraction: undefined, detail });
  };
  async function* counted(reports: AsyncIterable<AuditReport>): AsyncGenerator<AuditReport> {
    for await (const report of reports) {
      seen.revisions += 1;
      if (!report.ok) seen.failed += 1;
      yield report;
    }
    seen.isComplete = true;
  }
  return inspecting(invocation, async (engine) => {
    await output.list(
      counted(auditRegistry(withDataStore(engine), parseRegistry(registry), { allowArchived, onFile })),
      auditLine,
    );
    const ending = seen.isComplete ? '' : ' The output was closed before the rest were checked.';
    output.note(`${formatCount(seen.revisions, 'revision')} checked, ${seen.failed} failed.${ending}`);
    return seen.failed === 0 && seen.isComplete ? 'ok' : 'failed';
  });
}

function auditLine(report: AuditReport): string {
  const { ok, name, top_hash, time, tag, problem_count, error } = report;
  const notes = [...FILE_PROBLEMS, 'rewritten' as const, 'unheld' as const]
    .filter((kind) => report[kind].length > 0)
    .map(
      (kind) =>
        `${kind} ${report[kind].slice(0, KEYS_SHOWN).join(', ')}${report[kind].length > KEYS_SHOWN ? ', ...' : ''}`,
    );
  if (problem_count > 0) notes.unshift(formatCount(problem_count, 'problem'));
  if (error) notes.push(error.message);
  return `${ok ? 'ok    ' : 'FAILED'}  ${shortHash(top_hash)}  ${(time ?? tag).padEnd(20)}  ${name}  ${notes.join('; ')}`.trimEnd();
}
