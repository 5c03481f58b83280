import { asFinal, messageOf, PackagingError } from '@baler/store';
import { type Command, CommanderError, InvalidArgumentError } from 'commander';
import { applyAwsFlags, awsOptions } from './aws-flags.ts';
import { Interrupted, interruptibly } from './terminal/interruption.ts';
import { Output } from './terminal/output.ts';

const EXIT_CODES = { ok: 0, failed: 1, usage: 2 } as const;
const DEFAULT_STOP_GRACE_MS = 3000;

/** A wrong call: exit 2. The message says what to type instead. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export interface Invocation {
  readonly output: Output;
  /** Aborted by Ctrl-C, SIGTERM or SIGHUP. */
  readonly signal: AbortSignal;
}

/** `failed` is a job or check that failed and has been reported: exit 1. */
export type Verdict = 'ok' | 'failed';

export interface CommandSpec<Flags> {
  /** With its arguments, as in "pack [folder]". */
  readonly usage: string;
  readonly summary: string;
  readonly examples: readonly [string, ...string[]];
  /** How long the command may take to stop once its signal is aborted. */
  readonly stopGraceMs?: number;
  /** The command has a `--profile` of its own, and so not the AWS CLI's. */
  readonly ownsProfile?: true;
  /** Imports its heavy code with `import()`, so that other commands and `--help` never load it. */
  run(args: readonly string[], flags: Flags, invocation: Invocation): Promise<Verdict>;
}

/** Adds a command that keeps the shared conventions. Chain its own options on the returned value. */
export function defineCommand<Flags>(parent: Command, spec: CommandSpec<Flags>): Command {
  const command = parent
    .command(spec.usage)
    .description(spec.summary)
    .option('--json', 'print one JSON value on standard output, and nothing else')
    .addHelpText('after', `\nExamples:\n${spec.examples.map((example) => `  ${example}`).join('\n')}`);
  for (const option of awsOptions())
    if (!(spec.ownsProfile && option.long === '--profile')) command.addOption(option);
  return command.action(async () => {
    const flags = command.opts<Flags & { json?: true }>();
    const output = new Output(flags.json === true, process.stdout, process.stderr);
    process.exitCode = await interruptibly(spec.stopGraceMs ?? DEFAULT_STOP_GRACE_MS, async (signal) => {
      await applyAwsFlags(command, process.env).catch(asWrongCall);
      if (command.args.some((text) => text.includes('&')))
        output.earlyWarnings((await import('./ignored-parameters.ts')).ignoredParameters(command.args));
      return spec.run(command.args, flags, { output, signal });
    }).then(
      (verdict) => EXIT_CODES[verdict],
      (error: unknown) => reportFailure(asFinal(error) ?? error, output),
    );
  });
}

function classify(error: unknown): { code: string; exitCode: number } {
  if (error instanceof UsageError || error instanceof CommanderError) {
    return { code: 'InvalidUsage', exitCode: EXIT_CODES.usage };
  }
  if (error instanceof Interrupted) return { code: 'Interrupted', exitCode: error.exitCode };
  return {
    code: error instanceof PackagingError ? error.code : 'CommandFailed',
    exitCode: EXIT_CODES.failed,
  };
}

/** For a `catch` around work whose `InvalidRequest` can only be about the command's own arguments. */
export function asWrongCall(error: unknown): never {
  if (error instanceof PackagingError && error.code === 'InvalidRequest') throw new UsageError(error.message);
  throw error;
}

/** As `asWrongCall`, around a check that needs no waiting. */
export function checkArgument<Value>(check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    return asWrongCall(error);
  }
}

/** Returns the exit code. */
export async function reportFailure(error: unknown, output: Output): Promise<number> {
  const { code, exitCode } = classify(error);
  await output.failure({ code, message: messageOf(error) });
  return exitCode;
}

/** A parser for an option's value. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** A parser for an option that may be given several times. */
export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
