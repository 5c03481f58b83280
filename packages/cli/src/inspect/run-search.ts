import { parseRegistry } from '@baler/registry';
import {
  type FindQuery,
  findRevisions,
  type IndexOptions,
  type Match,
  type SearchProgress,
  updateIndex,
} from '@baler/registry/search';
import { formatBytes, formatCount, formatInteger } from '@baler/store';
import type { Invocation, Verdict } from '../command.ts';
import type { ProgressState } from '../terminal/progress-line.ts';
import { firstLine, inspecting, shortHash } from './inspecting.ts';
import type { RegistryFlags } from './package-flags.ts';

export interface FindFlags extends RegistryFlags, FindQuery {
  readonly uris?: true;
}

export interface IndexFlags extends RegistryFlags, IndexOptions {}

export function runFind(args: readonly string[], flags: FindFlags, invocation: Invocation): Promise<Verdict> {
  const { output } = invocation;
  const namesRegistry = args.length > 1 || /^\s*s3:\/\//i.test(args[0] ?? '');
  const [registry, text] = namesRegistry ? args : [flags.registry, ...args];
  return inspecting(invocation, async (engine) => {
    let unreadable = 0;
    const matches = findRevisions(
      engine,
      parseRegistry(registry),
      { ...flags, text },
      {
        onWarning(warning) {
          if (warning.code === 'UnreadableRevision') unreadable += 1;
          output.warnings([warning]);
        },
        onProgress: (progress) => output.progress(readingProgress('Searching', progress)),
      },
    );
    const count = await output.list(matches, flags.uris ? ({ uri }) => uri : matchLines);
    const hint = flags.allRevisions
      ? ''
      : ' Only latest revisions were searched, and --all-revisions takes in the rest.';
    if (count > 0) return 'ok';
    // A script would take an empty answer for leave to delete a folder.
    const isKnown = unreadable === 0;
    output.note(
      isKnown
        ? `Nothing matches.${hint}`
        : `Nothing else matches, but ${formatCount(unreadable, 'revision')} could not be searched.`,
    );
    return isKnown ? 'ok' : 'failed';
  });
}

async function* matchLines({ top_hash, time, name, message, files }: Match): AsyncGenerator<string> {
  yield `${shortHash(top_hash)}  ${time}  ${name}  ${firstLine(message)}`.trimEnd();
  for await (const key of files) yield `  ${key}`;
}

export function runIndex(
  registry: string | undefined,
  { rebuild }: IndexFlags,
  invocation: Invocation,
): Promise<Verdict> {
  const { output } = invocation;
  return inspecting(invocation, async (engine) => {
    const onProgress = (progress: SearchProgress): void =>
      output.progress(readingProgress('Indexing', progress));
    const report = await updateIndex(engine, parseRegistry(registry), { rebuild, onProgress });
    const { status, manifests, entries, bytes, manifests_read, unreadable, warnings } = report;
    output.warnings(warnings);
    if (unreadable > warnings.length)
      output.note(
        `${formatInteger(unreadable - warnings.length)} more could not be read. "baler audit" lists them all.`,
      );
    await output.result(report, [
      `${status === 'updated' ? 'Updated' : 'No change to'} the index of s3://${report.registry}`,
      `  holds  ${formatCount(manifests, 'manifest')}, ${formatCount(entries, 'file')}, in ${formatBytes(bytes)}`,
      `  read   ${formatCount(manifests_read, 'manifest')}`,
    ]);
    return 'ok';
  });
}

function readingProgress(label: string, { pointers_read, manifests_read }: SearchProgress): ProgressState {
  const detail = `${formatCount(pointers_read, 'pointer')} and ${formatCount(manifests_read, 'manifest')} read`;
  return { label, fraction: undefined, detail };
}
