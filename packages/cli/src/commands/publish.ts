import { type Command, Option } from 'commander';
import { defineCommand, wholeNumber } from '../command.ts';
import { addRegistryOption } from '../inspect/package-flags.ts';
import type { PublishFlags } from '../publish/run-publish.ts';

const PACKAGE = "'quilt+s3://lab-data#package=pipelines/qc'";
const teamId = wholeNumber(1, Number.MAX_SAFE_INTEGER);

export function register(program: Command): void {
  const command = defineCommand<PublishFlags>(program, {
    usage: 'publish <package>',
    summary: "Publish a package's workflow on WorkflowHub",
    examples: [
      `baler publish ${PACKAGE} --to workflowhub --team 12 --dry-run`,
      `WORKFLOWHUB_TOKEN=… baler publish ${PACKAGE} --to workflowhub --team 12`,
    ],
    run: async ([uri = ''], flags, invocation) =>
      (await import('../publish/run-publish.ts')).runPublish(uri, flags, invocation),
  })
    .addOption(
      new Option('--to <service>', 'where to publish').choices(['workflowhub']).makeOptionMandatory(),
    )
    .requiredOption(
      '--team <id>',
      "the number in a team's URL; may be repeated",
      (text, earlier: number[] = []) => [...earlier, teamId(text)],
    )
    .option('--minimal', 'send only the files and folders that the crate describes')
    .option(
      '--include-run-data',
      "also send a run's data, parameters and resolved configuration, with any secrets",
    )
    .option('--dry-run', 'check, and list what would be sent; needs no token')
    .option('--url <url>', "the hub's address (default: WorkflowHub's)");
  addRegistryOption(command);
}
