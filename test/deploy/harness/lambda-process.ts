import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findNode24 } from '../../support/programs.ts';
import type { Json } from './template.ts';

const RUNTIME = fileURLToPath(new URL('./lambda-runtime.mjs', import.meta.url));

export interface LambdaProcess {
  invoke(event: unknown): Promise<Json>;
  /** What it has written to standard output, which Lambda would send to CloudWatch Logs. */
  logLines(): Json[];
  stop(): Promise<void>;
}

/** Runs a function's synthesised asset on Node 24, with its evaluated properties and nothing inherited. */
export async function startLambda(outdir: string, properties: Json, awsEnv: object): Promise<LambdaProcess> {
  const { Code, Handler, Timeout, Environment } = properties;
  const [file, exportName] = Handler.split('.');
  const bundle = join(outdir, `asset.${Code.S3Key.replace(/\.zip$/, '')}`, `${file}.mjs`);
  const child = fork(RUNTIME, [bundle, exportName, `${Timeout}`], {
    execPath: findNode24(),
    execArgv: [],
    env: { ...Environment.Variables, ...awsEnv },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  // One for each invocation that is under way.
  child.setMaxListeners(0);
  let output = '';
  child.stdout?.setEncoding('utf8').on('data', (text) => {
    output += text;
  });
  const closed = once(child, 'close');
  const answerTo = (id: string): Promise<Json> =>
    new Promise((resolve, reject) => {
      const listen = (answer: Json): void => {
        if (answer.id !== id) return;
        child.off('message', listen);
        if (answer.error)
          reject(Object.assign(new Error(`${answer.error}\n${output}`), { name: answer.name }));
        else resolve(answer.result);
      };
      child.on('message', listen);
      closed.then(() => reject(new Error(`${bundle} exited.\n${output}`)), reject);
    });
  await answerTo('ready');
  return {
    invoke(event) {
      const id = randomUUID();
      child.send({ id, event });
      return answerTo(id);
    },
    logLines: () =>
      output
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    async stop() {
      child.kill('SIGKILL');
      await closed;
    },
  };
}
