// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are shell code.
import type { Command, Option } from 'commander';

/** A command, and what may be typed after it. */
interface Place {
  /** As in "baler crate add". */
  readonly path: string;
  /** Its subcommands, or the choices of its argument. With none, the shell offers files. */
  readonly words: readonly string[];
  readonly options: readonly Option[];
}

/** Each gives a script's lines, made from the commands themselves so that it cannot fall behind them. */
export const COMPLETION_SCRIPTS: Readonly<Record<string, (program: Command) => string[]>> = {
  bash: (program) => [
    ...wordsFunction(program),
    '_baler() {',
    '  local typed=${COMP_WORDS[COMP_CWORD]}',
    '  COMPREPLY=($(compgen -W "$(_baler_words "$typed" "${COMP_WORDS[@]:1:COMP_CWORD-1}")" -- "$typed"))',
    '}',
    'complete -o default -F _baler baler',
  ],
  zsh: (program) => [
    '#compdef baler',
    ...wordsFunction(program),
    '_baler() {',
    '  local offered=$(_baler_words "$PREFIX" "${(@)words[2,CURRENT-1]}")',
    '  if [[ -n $offered ]]; then compadd -- ${=offered}; else _files; fi',
    '}',
    'if [[ $funcstack[1] == _baler ]]; then _baler "$@"; else compdef _baler baler; fi',
  ],
  fish: (program) => {
    const places = placesUnder(program);
    return [
      'function __baler_at',
      '  set -l at baler',
      '  for word in (commandline -opc)',
      `    contains -- "$at $word" ${places.map(({ path }) => fishWord(path)).join(' ')}; and set at "$at $word"`,
      '  end',
      '  test "$at" = "$argv"',
      'end',
      ...places.flatMap(fishLines),
    ];
  },
};

function placesUnder(command: Command, path: string = command.name()): Place[] {
  const choices = command.registeredArguments.flatMap(({ argChoices }) => argChoices ?? []);
  const words = [...command.commands.map((below) => below.name()), ...choices];
  return [
    { path, words, options: command.createHelp().visibleOptions(command) },
    ...command.commands.flatMap((below) => placesUnder(below, `${path} ${below.name()}`)),
  ];
}

/** For bash and zsh. It is given the word being typed and then those before it, and prints what to offer. */
function wordsFunction(program: Command): string[] {
  const places = placesUnder(program);
  const flagsOf = ({ short, long }: Option): string[] => [short, long].filter((flag) => flag !== undefined);
  const answer = (patterns: readonly string[], words: readonly string[]): string =>
    `    ${patterns.join('|')}) printf '%s\\n' ${shellWord(words.join(' '))} ;;`;
  const answersAt = ({ path, words, options }: Place): string[] => [
    ...options
      .filter(({ required }) => required)
      .map((option) =>
        answer(
          flagsOf(option).map((flag) => `${shellWord(`${path}:${flag}:`)}*`),
          option.argChoices ?? [],
        ),
      ),
    answer([`${shellWord(`${path}:`)}*:-`], options.flatMap(flagsOf)),
    answer([`${shellWord(`${path}:`)}*`], words),
  ];
  return [
    '_baler_words() {',
    '  local typed=$1 at=baler word before=',
    '  shift',
    '  for word in "$@"; do',
    '    before=$word',
    `    case "$at $word" in ${places.map(({ path }) => shellWord(path)).join('|')}) at="$at $word" ;; esac`,
    '  done',
    '  case "$at:$before:${typed:0:1}" in',
    ...places.flatMap(answersAt),
    '  esac',
    '}',
  ];
}

function fishLines({ path, words, options }: Place): string[] {
  const start = `complete -c baler -n ${fishWord(`__baler_at ${path}`)}`;
  const only = (choices: readonly string[]): string => `-f -a ${fishWord(choices.join(' '))}`;
  const optionLine = ({ short, long, required, argChoices, description }: Option): string =>
    [
      start,
      short && `-s ${short.slice(1)}`,
      long && `-l ${long.slice(2)}`,
      required && '-r',
      argChoices && only(argChoices),
      `-d ${fishWord(description)}`,
    ]
      .filter(Boolean)
      .join(' ');
  return [...(words.length > 0 ? [`${start} ${only(words)}`] : []), ...options.map(optionLine)];
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function fishWord(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&')}'`;
}
