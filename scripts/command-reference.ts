// Prints docs/commands.md from the same definitions that give --help.
import { type Command, Help, type Option } from 'commander';
import { createProgram } from '../packages/cli/src/commands/all.ts';

/** Groups of options that many commands share, which the page lists once. */
const SHARED_GROUPS = ['AWS options:', 'Request options:', 'RO-Crate options:'];
/** They are in a shared group, but only some of its commands have them. */
const NOT_SHARED = /^--(name|request)$/;
const EVERYWHERE = /^--(json|help)$/;
/** `--registry` and `--stack` in their usual sense, which the usage line names. */
const USUAL = /BALER_REGISTRY|^the CloudFormation stack/;

const help = new Help();
const shared = new Map(SHARED_GROUPS.map((group) => [group, new Map<string, string>()]));

function describe(option: Option): string {
  return help.optionDescription(option).replace(/[<*]/g, '\\$&');
}

function lineOf(option: Option): string {
  return `- \`${option.flags}\`: ${describe(option)}`;
}

function titleOf(group: string): string {
  return group.replace(/:$/, '');
}

function section(command: Command, path: string): string[] {
  if (command.commands.length > 0)
    return command.commands.flatMap((child) => section(child, `${path} ${child.name()}`));
  const own = new Map<string, string[]>([['', []]]);
  const usual: string[] = [];
  const groups = new Set<string>();
  for (const option of help.visibleOptions(command)) {
    const group = option.helpGroupHeading ?? '';
    const lines = shared.get(group);
    if (lines && !NOT_SHARED.test(option.long ?? '')) {
      lines.set(option.long ?? '', lineOf(option));
      if (group !== SHARED_GROUPS[0]) groups.add(group);
    } else if (USUAL.test(describe(option))) usual.push(`[${option.long}]`);
    else if (!EVERYWHERE.test(option.long ?? '')) {
      const heading = lines || group === 'Options:' ? '' : group;
      own.set(heading, [...(own.get(heading) ?? []), lineOf(option)]);
    }
  }
  const links = [...groups].map(
    (group) => `[${titleOf(group)}](#${titleOf(group).toLowerCase().replace(' ', '-')})`,
  );
  const usage = ['baler', path, command.usage().replace('[options]', '').trim(), ...usual]
    .filter(Boolean)
    .join(' ');
  const alias = command.alias() ? ` \`${command.alias()}\` is another name for it.` : '';
  const also = links.length > 0 ? ` It also takes ${links.join(' and ')}.` : '';
  return [
    `### ${path}`,
    `\`${usage}\``,
    `${command.description()}.${alias}${also}`,
    ...[...own].flatMap(([heading, lines]) => [heading, lines.join('\n')]),
  ];
}

let heading = '';
const commands = createProgram().commands.flatMap((command) => {
  const isNewGroup = command.helpGroup() !== heading;
  heading = command.helpGroup();
  return [isNewGroup ? `## ${titleOf(heading)}` : '', ...section(command, command.name())];
});
const blocks = [
  '# Commands',
  '`npm run docs` makes this page from `--help`, which also has examples. Every command takes `--json` and the [AWS options](#aws-options).\n' +
    '[Command line](cli.md) explains `--registry`, `--stack` and how to name a package.',
  ...commands,
  ...[...shared].flatMap(([group, lines]) => [`## ${titleOf(group)}`, [...lines.values()].join('\n')]),
];
console.log(blocks.filter(Boolean).join('\n\n'));
