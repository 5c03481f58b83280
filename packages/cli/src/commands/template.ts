import type { Command } from 'commander';
import { defineCommand } from '../command.ts';

export function register(program: Command): void {
  defineCommand<{ output: string }>(program, {
    usage: 'template',
    summary: "Write the stack as CloudFormation, with its Lambdas' zips and a Terraform module",
    examples: [
      'BALER_BUCKETS=lab-data baler template -o baler-stack',
      'BALER_DEPLOY_SETTINGS=lab.json baler template -o modules/baler',
    ],
    run: async (_args, flags, invocation) =>
      (await import('../template/run-template.ts')).runTemplate(flags.output, invocation),
  }).requiredOption('-o, --output <dir>', 'a new or empty directory, or one that this command wrote before');
}
