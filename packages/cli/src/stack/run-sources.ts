import {
  changeSource,
  prefixWarnings,
  type RunningStack,
  readSources,
  resetSource,
  SOURCE_NAMES,
  type SourceName,
  type Sources,
} from '@baler/service';
import { quote } from '@baler/store';
import { asWrongCall, type Invocation, UsageError, type Verdict } from '../command.ts';
import type { Output } from '../terminal/output.ts';
import { openStack } from './open-stack.ts';
import { parseSettingNames, parseSettingWords } from './setting-words.ts';
import type { StackFlags } from './stack-flags.ts';

const ACTIONS = ['enable', 'disable', 'show', 'set', 'reset'] as const;

export function runSources(
  args: readonly string[],
  flags: StackFlags,
  invocation: Invocation,
): Promise<Verdict> {
  return act(args, flags, invocation).catch(asWrongCall);
}

async function act(
  [actionWord, sourceWord, ...words]: readonly string[],
  flags: StackFlags,
  { output }: Invocation,
): Promise<Verdict> {
  if (actionWord === undefined || actionWord === 'ls')
    return showToggles(await readSources(await openStack(flags, output)), output);
  const action = oneOf(ACTIONS, actionWord, 'an action');
  const source = oneOf(SOURCE_NAMES, sourceWord, 'a source');
  const operation = operationOf(action, source, words);
  const sources = await operation(await openStack(flags, output));
  if (action === 'set' || action === 'show') output.warnings(prefixWarnings(sources[source]));
  return action === 'enable' || action === 'disable'
    ? showToggles(sources, output)
    : showSettings(sources, source, output);
}

/** Refuses a wrong call before the stack is looked for. */
function operationOf(
  action: (typeof ACTIONS)[number],
  source: SourceName,
  words: readonly string[],
): (stack: RunningStack) => Promise<Sources> {
  if (action === 'set') {
    const changes = parseSettingWords(source, words);
    return (stack) => changeSource(stack, source, changes);
  }
  if (action === 'reset') {
    const names = parseSettingNames(source, words);
    return (stack) => resetSource(stack, source, names);
  }
  if (words.length > 0) throw new UsageError(`"${action}" takes one source, and no more.`);
  return action === 'show'
    ? readSources
    : (stack) => changeSource(stack, source, { enabled: action === 'enable' });
}

function oneOf<Word extends string>(known: readonly Word[], word: string | undefined, what: string): Word {
  const found = known.find((candidate) => candidate === word);
  if (found) return found;
  const problem = word === undefined ? `Name ${what}.` : `${quote(word)} is not ${what}.`;
  throw new UsageError(`${problem} Choose from ${known.join(', ')}.`);
}

async function showToggles(sources: Sources, output: Output): Promise<Verdict> {
  const toggles = SOURCE_NAMES.map((name) => [name, sources[name].enabled] as const);
  const lines = toggles.map(([name, enabled]) => `${name.padEnd(10)}${enabled ? 'on' : 'off'}`);
  await output.result(Object.fromEntries(toggles), lines);
  return 'ok';
}

async function showSettings(sources: Sources, source: SourceName, output: Output): Promise<Verdict> {
  const lines = Object.entries(sources[source]).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  await output.result(sources[source], lines);
  return 'ok';
}
