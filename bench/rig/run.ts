import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import * as z from 'zod';
import { NODE_BUNDLE } from '../../scripts/build/bundle.ts';
import { DIST, ROOT } from '../../scripts/build/targets.ts';
import { findNode24, findProgram } from '../../test/support/programs.ts';
import type { Rig } from './rig.ts';

export interface Run {
  /** Of the whole process, start-up included. */
  readonly seconds: number;
  /** How much of that time the machine's cores were busy, with MinIO and the proxy too. From 0 to 1. */
  readonly busyShare: number;
  readonly output: string;
}

export interface MeteredRun extends Run {
  readonly cpuSeconds: number;
}

export interface NodeRun extends MeteredRun {
  readonly peakMib: number;
}

const MAX_OUTPUT_BYTES = 16 * 1024 ** 2;
const PROGRAMS = join(ROOT, 'bench', 'programs');
const usageSchema = z.object({ cpuSeconds: z.number(), peakMib: z.number() });

/** Inherits nothing, so that the developer's own AWS and Quilt settings stay out of reach. */
async function run(
  rig: Rig,
  endpoint: string,
  command: string,
  args: readonly string[],
  variables: object = {},
): Promise<Run> {
  const env = {
    ...variables,
    ...rig.minio.env,
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_S3: endpoint,
    HOME: rig.folder,
    TMPDIR: rig.folder,
    QUILT_MINIMIZE_STDOUT: 'true',
  };
  const [startMs, startIdleMs] = [performance.now(), idleMs()];
  const { stdout } = await promisify(execFile)(command, args, {
    env,
    signal: rig.signal,
    killSignal: 'SIGKILL',
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  const tookMs = performance.now() - startMs;
  return { seconds: tookMs / 1000, busyShare: 1 - (idleMs() - startIdleMs) / tookMs, output: stdout.trim() };
}

/** Of the average core. */
function idleMs(): number {
  return cpus().reduce((sum, { times }, _at, all) => sum + times.idle / all.length, 0);
}

/** Bundled first, so that no compiler runs in a measured process. */
async function bundled(rig: Rig, name: string): Promise<string> {
  const outfile = join(rig.folder, `${name}.mjs`);
  if (!existsSync(outfile))
    await build({ ...NODE_BUNDLE, entryPoints: [join(PROGRAMS, `${name}.ts`)], outfile });
  return outfile;
}

/** The flags that make Node leave its usage in its home folder when it exits. */
export async function meter(rig: Rig): Promise<string[]> {
  return ['--import', await bundled(rig, 'record-usage')];
}

export async function lastUsage(rig: Rig): Promise<z.infer<typeof usageSchema>> {
  return usageSchema.parse(JSON.parse(await readFile(join(rig.folder, 'usage.json'), 'utf8')));
}

async function runNode(
  rig: Rig,
  endpoint: string,
  label: string,
  args: readonly string[],
  variables?: object,
): Promise<NodeRun> {
  const { profileFolder } = rig;
  const profiling = profileFolder
    ? [
        '--cpu-prof',
        `--cpu-prof-dir=${resolve(profileFolder)}`,
        `--cpu-prof-name=${label}-${Date.now()}.cpuprofile`,
      ]
    : [];
  const done = await run(
    rig,
    endpoint,
    process.execPath,
    [...profiling, ...(await meter(rig)), ...args],
    variables,
  );
  const usage = await lastUsage(rig);
  const cost = `${usage.cpuSeconds.toFixed(2)} s of CPU, ${usage.peakMib} MiB`;
  console.error(`  ${label}: ${done.seconds.toFixed(2)} s, ${cost}`);
  return { ...done, ...usage };
}

/** Runs the built command line, or another build's. */
export function runBaler(
  rig: Rig,
  endpoint: string,
  args: readonly string[],
  { otherCli, variables }: { otherCli?: string | undefined; variables?: object } = {},
): Promise<NodeRun> {
  return runNode(
    rig,
    endpoint,
    otherCli ? 'other' : 'baler',
    [otherCli ?? join(DIST, 'cli.js'), ...args],
    variables,
  );
}

/** Runs `programs/NAME.ts`. */
export async function runProgram(
  rig: Rig,
  endpoint: string,
  name: string,
  args: readonly string[],
): Promise<NodeRun> {
  return runNode(rig, endpoint, name, [await bundled(rig, name), ...args]);
}

/** Invokes a bundle on Node 24, with the heap that Lambda's runtime allows a function of that size. */
export async function runLambda(
  rig: Rig,
  name: string,
  event: object,
  variables: Readonly<Record<string, string>>,
  memoryMib: number,
): Promise<NodeRun> {
  const youngMib = Math.floor(memoryMib / 10);
  const heap = [
    `--max-semi-space-size=${Math.floor(youngMib / 2)}`,
    `--max-old-space-size=${memoryMib - youngMib}`,
  ];
  const args = [
    await bundled(rig, 'invoke'),
    join(DIST, 'lambdas', name, 'index.mjs'),
    JSON.stringify(event),
  ];
  const all = { ...variables, AWS_LAMBDA_FUNCTION_MEMORY_SIZE: `${memoryMib}` };
  const done = await run(
    rig,
    rig.proxy.endpoint,
    findNode24(),
    [...heap, ...(await meter(rig)), ...args],
    all,
  );
  return { ...done, ...(await lastUsage(rig)), output: done.output.split('\n').at(-1) ?? '' };
}

/** Runs a command of `programs/peer.py`. */
export async function runQuilt3(rig: Rig, args: readonly string[]): Promise<Run> {
  const python = join(dirname(findProgram('quilt3')), 'python');
  const done = await run(rig, rig.proxy.endpoint, python, [join(PROGRAMS, 'peer.py'), ...args]);
  console.error(`  quilt3: ${done.seconds.toFixed(2)} s`);
  return done;
}

/** Runs an outside program under the shell, whose `times` gives the processor time that it took. */
export async function runTool(rig: Rig, name: string, args: readonly string[]): Promise<MeteredRun> {
  const script = ['-ec', '"$@"; times', name, findProgram(name), ...args];
  const done = await run(rig, rig.proxy.endpoint, '/bin/sh', script);
  const lines = done.output.split('\n');
  const spent = [...(lines.at(-1) ?? '').matchAll(/(\d+)m([\d.]+)s/g)];
  const cpuSeconds = spent.reduce(
    (sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds),
    0,
  );
  console.error(`  ${name}: ${done.seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s of CPU`);
  return { ...done, cpuSeconds, output: lines.slice(0, -2).join('\n') };
}

export function runS5cmd(rig: Rig, args: readonly string[]): Promise<MeteredRun> {
  return runTool(rig, 's5cmd', ['--endpoint-url', rig.proxy.endpoint, '--log', 'error', ...args]);
}

export function cpu(runs: readonly MeteredRun[]): number {
  return median(runs.map(({ cpuSeconds }) => cpuSeconds));
}

export function time(runs: readonly Run[]): number {
  return median(runs.map(({ seconds }) => seconds));
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** Runs each side as often as the rig says. They take turns, so that a slow minute falls on all alike. */
export async function inTurns<Side extends string>(
  rig: Rig,
  sides: Record<Side, () => Promise<MeteredRun>>,
): Promise<Record<Side, MeteredRun[]>> {
  const turns = Object.entries<() => Promise<MeteredRun>>(sides).map(([side, once]) => ({
    side,
    once,
    runs: [] as MeteredRun[],
  }));
  for (let round = 0; round < rig.runs; round += 1)
    for (const { once, runs } of turns) runs.push(await once());
  return Object.fromEntries(turns.map(({ side, runs }) => [side, runs])) as Record<Side, MeteredRun[]>;
}
