import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Connection } from '@baler/local';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** global-setup.ts builds it, if it is stale, for any test that imports this file. */
export const DIST = join(ROOT, 'dist');

export interface RunOptions {
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Standard input. It is closed unless this is null. */
  readonly input?: string | Uint8Array | null;
  readonly cwd?: string;
}

export interface Finished {
  /** Null if a signal killed it. */
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
  /** Standard output parsed whole, which throws unless it is exactly one JSON value. */
  json(): ReturnType<typeof JSON.parse>;
}

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly finished: Promise<Finished>;
  /** Resolves with the first match in all that the stream has held. Throws if the process ends first. */
  waitFor(stream: 'stdout' | 'stderr', pattern: RegExp): Promise<RegExpExecArray>;
  stop(signal?: NodeJS.Signals): Promise<Finished>;
}

/** The developer's own profile, endpoints and stack must not leak into a test. */
function isolatedEnv(): Record<string, string | undefined> {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(AWS_(ENDPOINT_URL|PROFILE|DEFAULT_PROFILE|SESSION_TOKEN)|BALER_(REGISTRY|NO_SIGN|QUEUE|STACK|STATE|CONFIG|DEAD|RULE))/.test(
        name,
      ),
  );
  return {
    ...Object.fromEntries(inherited),
    AWS_CONFIG_FILE: join(DIST, 'no-such-config'),
    AWS_SHARED_CREDENTIALS_FILE: join(DIST, 'no-such-credentials'),
    // A test that forgets its endpoint must fail rather than reach AWS. Port 0 would not do: the SDK takes it for 80.
    AWS_ENDPOINT_URL: 'this test gave no endpoint',
  };
}

export function startProgram(program: string, args: readonly string[], options: RunOptions = {}): Running {
  const child = spawn(program, args, { cwd: options.cwd, env: { ...isolatedEnv(), ...options.env } });
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
    });
  }
  // A program may exit without reading its input.
  child.stdin.on('error', () => undefined);
  if (options.input !== null) child.stdin.end(options.input);
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code) => resolve({ code, ...seen, json: () => JSON.parse(seen.stdout) }));
  });
  return {
    child,
    finished,
    waitFor: (stream, pattern) =>
      new Promise((resolve, reject) => {
        const check = () => {
          const match = pattern.exec(seen[stream]);
          if (!match) return;
          child[stream].off('data', check);
          resolve(match);
        };
        child[stream].on('data', check);
        check();
        finished.then(
          () => reject(new Error(`It ended without printing ${pattern}:\n${seen.stderr}`)),
          reject,
        );
      }),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return finished;
    },
  };
}

export function startCli(args: readonly string[], options?: RunOptions): Running {
  return startProgram(process.execPath, [join(DIST, 'cli.js'), ...args], options);
}

export function runCli(args: readonly string[], options?: RunOptions): Promise<Finished> {
  return startCli(args, options).finished;
}

/** `baler local` on a free port, with the fields of its JSON line. */
export async function startLocal(
  args: readonly string[] = [],
  options?: RunOptions,
): Promise<Connection & Running> {
  const running = startCli(['local', '--json', '--port', '0', ...args], options);
  const [line] = await running.waitFor('stdout', /^.*\n/);
  return { ...JSON.parse(line), ...running };
}
