import type { BytesByStorageClass } from '@baler/pack';
import { formatBytes } from '@baler/store';

/** One phrase after the label, or none when all is STANDARD, as it mostly is. */
export function describeClasses(label: string, bytes: BytesByStorageClass = {}): string[] {
  const classes = Object.entries(bytes).sort(([, a], [, b]) => b - a);
  if (classes.every(([name]) => name === 'STANDARD')) return [];
  return [label + classes.map(([name, size]) => `${formatBytes(size)} in ${name}`).join(', ')];
}
