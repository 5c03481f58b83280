import { createAwsEngine } from '@baler/aws/s3';
import { type JsonValue, manifestJson, strictJson } from '@baler/manifest';
import {
  type CheckProgress,
  type Finding,
  type Globs,
  namedPackage,
  type OpenPackage,
  withPackage,
} from '@baler/registry';
import { type Engine, formatBytes, formatCount, formatInteger } from '@baler/store';
import { asWrongCall, type Invocation, type Verdict } from '../command.ts';
import { ExactJson } from '../terminal/json-text.ts';
import type { ProgressState } from '../terminal/progress-line.ts';
import { SHORT_HASH_CHARS } from '../terminal/text.ts';
import type { RegistryFlags } from './package-flags.ts';

const KIND_COLUMNS = 12;

/** Runs a command that reads packages. An argument that the engine refuses is a wrong call. */
export async function inspecting(
  { signal }: Invocation,
  work: (engine: Engine) => Promise<Verdict>,
): Promise<Verdict> {
  try {
    return await work({ ...createAwsEngine(), signal });
  } catch (error) {
    return asWrongCall(error);
  }
}

/** Runs a command on the files of a PACKAGE that the flags choose. */
export function inspectingPackage(
  pkg: string,
  flags: RegistryFlags & Globs,
  invocation: Invocation,
  work: (engine: Engine, opened: OpenPackage) => Promise<Verdict>,
): Promise<Verdict> {
  return inspecting(invocation, (engine) =>
    withPackage(engine, namedPackage(pkg, flags.registry), (opened) => work(engine, opened), flags),
  );
}

export function exactJson(value: JsonValue): ExactJson {
  return new ExactJson(strictJson(value), manifestJson(value));
}

export function shortHash(topHash: string | null): string {
  return (topHash ?? '-').slice(0, SHORT_HASH_CHARS).padEnd(SHORT_HASH_CHARS);
}

export function firstLine(message: string | null): string {
  return message?.trim().split(/\r?\n/)[0] ?? '';
}

export function labelled(kind: string, text: string): string {
  return `${kind.padEnd(KIND_COLUMNS)} ${text}`;
}

export async function* keyLines(kind: string, keys: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const key of keys) yield labelled(kind, key);
}

export async function* problemLines(problems: AsyncIterable<Finding<string>>): AsyncGenerator<string> {
  for await (const { kind, logical_key, reason } of problems) {
    yield labelled(kind, logical_key);
    if (reason !== undefined) yield labelled('', `  ${reason}`);
  }
}

export function checkProgress(
  label: string,
  { files_done, files_total, bytes_done, bytes_total }: CheckProgress,
): ProgressState {
  return {
    label,
    fraction: bytes_total > 0 ? bytes_done / bytes_total : files_done / files_total,
    get detail(): string {
      return `${formatInteger(files_done)} of ${formatCount(files_total, 'file')}, ${formatBytes(bytes_done)} of ${formatBytes(bytes_total)}`;
    },
  };
}
