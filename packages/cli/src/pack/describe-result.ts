import type { PackagedResult, PreviewResult, Progress } from '@baler/pack';
import { formatBytes, formatCount, formatInteger } from '@baler/store';
import type { ProgressState } from '../terminal/progress-line.ts';
import { describeClasses } from './describe-classes.ts';

function contents({ entries, bytes }: PackagedResult | PreviewResult): string {
  return `${formatCount(entries, 'file')}, ${formatBytes(bytes)}`;
}

export function describeResult(result: PackagedResult | PreviewResult): string[] {
  if (result.status === 'dry-run') {
    const isEdit = result.source_prefix.startsWith('quilt+');
    return [
      `Would ${isEdit ? 'edit' : `package ${result.source_prefix} as`} ${result.name} in s3://${result.registry}`,
      `  ${contents(result)}, up to ${formatBytes(result.bytes_to_read)} to read. Nothing was written.`,
      ...describeClasses('  Stored: ', result.bytes_by_storage_class),
      ...describeClasses('  To read: ', result.bytes_to_read_by_storage_class),
    ];
  }
  const isRepinned = result.warnings.some(({ code }) => code === 'Repinned');
  const verb =
    result.status === 'created'
      ? 'Created a revision of'
      : isRepinned
        ? 'Repointed the files of'
        : 'No change to';
  return [
    `${verb} ${result.name}: ${contents(result)}, ${formatBytes(result.bytes_read)} read`,
    `  ${result.uri}`,
  ];
}

export function describeProgress(progress: Progress): ProgressState {
  const { listed, files_done, files_total, bytes_done, bytes_total } = progress;
  const share = bytes_total > 0 ? bytes_done / bytes_total : files_done / Math.max(1, files_total);
  return {
    label: progress.phase.replace(/^./, (first) => first.toUpperCase()),
    fraction: listed ? share : undefined,
    get detail(): string {
      const files = `${formatInteger(files_done)} of ${formatCount(files_total, 'file')}`;
      return `${files}, ${formatBytes(bytes_done)} of ${formatBytes(bytes_total)}${listed ? '' : ' listed so far'}`;
    },
  };
}
