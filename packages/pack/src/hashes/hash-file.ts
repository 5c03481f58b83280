import { combineChunks } from '@baler/manifest';
import { quote } from '@baler/store';
import type { Packing } from '../packing/packing.ts';
import { assembleFiles } from './assemble-files.ts';
import { type FileVersion, inManifestOrder } from './hash-row.ts';
import { hashShard } from './hash-shard.ts';
import type { ReadGate } from './read-gate.ts';
import { tasksFor } from './shard.ts';

/** The hash of one object in the job's folder, for work that has no plan. */
export async function hashFile(
  packing: Packing,
  file: FileVersion,
  tryStored: boolean,
  gate: ReadGate,
  onBytesRead: (bytes: number) => void,
): Promise<string> {
  const { checksum } = packing.request;
  if (file.size === 0) return combineChunks(checksum, 0, []);
  const tasks = tasksFor(file, new Set(), Number.POSITIVE_INFINITY).map((task) => ({ ...task, tryStored }));
  const rows = await hashShard(packing, tasks, gate, (_row, bytes) => onBytesRead(bytes));
  for await (const whole of assembleFiles(checksum, rows.sort(inManifestOrder))) return whole.hash;
  throw new Error(`${quote(file.key)} was not hashed.`);
}
