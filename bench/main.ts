import { existsSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type BenchCase, type Figure, markdownTable } from './case.ts';
import { CASES } from './cases/all.ts';
import { type RigSettings, startRig } from './rig/rig.ts';

const USAGE = `Usage: npm run bench -- [CASE...] [--runs N] [--against CLI] [--profile FOLDER]

  --runs N          times that each side runs a compared workload; the median counts (default 3)
  --against CLI     also run another build's dist/cli.js on each compared workload, in turn with this one
  --profile FOLDER  write a CPU profile of every Node process there

${CASES.map(({ name, summary, onRequest }) => `  ${name.padEnd(16)}  ${summary}${onRequest ? ' (only when named)' : ''}`).join('\n')}`;

function refuse(problem: string): never {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments(): { cases: BenchCase[] } & Omit<RigSettings, 'signal'> {
  const { values, positionals } = parseArgs({
    options: {
      runs: { type: 'string', default: '3' },
      against: { type: 'string' },
      profile: { type: 'string' },
      help: { type: 'boolean' },
    },
    allowPositionals: true,
  });
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  if (!/^[1-9]\d?$/.test(values.runs)) refuse('--runs takes a number from 1 to 99.');
  const otherCli = values.against && resolve(process.env.INIT_CWD ?? '', values.against);
  if (otherCli !== undefined && !existsSync(otherCli)) refuse(`There is no file "${otherCli}".`);
  const named = positionals.map(
    (name) => CASES.find((known) => known.name === name) ?? refuse(`There is no case "${name}".`),
  );
  const cases = named.length > 0 ? named : CASES.filter(({ onRequest }) => !onRequest);
  return { cases, runs: Number(values.runs), otherCli, profileFolder: values.profile };
}

// The SDK is pinned, so its notice about the Node versions of later releases does not apply.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';

const { cases, ...settings } = readArguments();
const load = loadavg()[0]?.toFixed(1);
const results: [string, Figure[]][] = [];
for (const { name, limitMinutes, run } of cases) {
  console.error(`${name}:`);
  const rig = await startRig({ ...settings, signal: AbortSignal.timeout(limitMinutes * 60_000) });
  try {
    results.push([name, await run(rig)]);
  } catch (error) {
    console.error(error);
    results.push([name, [{ measure: 'Did not finish', value: `${error}`.split('\n')[0] ?? '' }]]);
    process.exitCode = 1;
  } finally {
    await rig.stop();
  }
}

console.log(`\n${markdownTable(results)}\n`);
console.log(
  `Node ${process.version} on ${availableParallelism()} cores (${cpus()[0]?.model}); load ${load} at the start.`,
);
if (results.some(([, figures]) => figures.some(({ isWrong }) => isWrong))) process.exitCode = 1;
