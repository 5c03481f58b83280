#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { CommanderError } from 'commander';
import { reportFailure, UsageError } from './command.ts';
import { createProgram } from './commands/all.ts';
import { withSharedFlagsMoved } from './shared-flags.ts';
import { Output } from './terminal/output.ts';

const EXIT_GRACE_MS = 100;

function asUsageError(error: CommanderError): UsageError {
  if (error.code === 'commander.help') return new UsageError('Name one of the commands above.');
  return new UsageError(`${error.message.replace(/^error: /, '')}\nAdd --help to see how to call it.`);
}

// The bundled SDK is pinned, so its notice about the Node versions of later releases does not apply.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';

// On a large machine V8 lets garbage reach three times the live heap, which a long job would always get to.
setFlagsFromString('--heap-growing-percent=50');
// Downloaded buffers count towards that limit too. Marked incrementally, the whole heap would be walked
// for every 20 MB that is read, although the young collector frees those buffers by itself.
setFlagsFromString('--no-incremental-marking');

// Output learns of a failed write from its callback; unheard, the event would crash the process.
const streams = [process.stdout, process.stderr];
for (const stream of streams) stream.on('error', () => undefined);

try {
  const program = createProgram();
  await program.parseAsync(withSharedFlagsMoved(program, process.argv.slice(2)), { from: 'user' });
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  if (error.exitCode !== 0) {
    const output = new Output(process.argv.includes('--json'), process.stdout, process.stderr);
    process.exitCode = await reportFailure(asUsageError(error), output);
  }
}

await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write('', flushed))));
// Abandoned requests would keep an interrupted command alive. Any other ends by itself first, which is safer:
// on Node 24, `process.exit` can wait for ever on one of V8's background threads.
setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
