import * as z from 'zod';
import { METADATA, PACKAGE_NAME, PREFIX } from './generated.ts';
import type { Rig } from './rig.ts';
import { type NodeRun, runBaler } from './run.ts';

export interface PackRun extends NodeRun {
  readonly topHash: string;
}

const resultSchema = z.object({ top_hash: z.string() });

export function pack(
  rig: Rig,
  endpoint: string,
  bucket: string,
  registry: string,
  otherCli?: string,
): Promise<PackRun> {
  return packaging(rig, endpoint, ['pack', `s3://${bucket}/${PREFIX}`, '--registry', registry], otherCli);
}

export function push(rig: Rig, directory: string, bucket: string): Promise<PackRun> {
  return packaging(rig, rig.proxy.endpoint, ['push', directory, `s3://${bucket}/${PREFIX}`]);
}

async function packaging(
  rig: Rig,
  endpoint: string,
  args: readonly string[],
  otherCli?: string,
): Promise<PackRun> {
  const flags = ['--name', PACKAGE_NAME, '--metadata', METADATA, '--json'];
  const done = await runBaler(rig, endpoint, [...args, ...flags], { otherCli });
  return { ...done, topHash: resultSchema.parse(JSON.parse(done.output)).top_hash };
}
