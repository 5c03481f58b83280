import type { Command } from 'commander';
import { defineCommand } from '../command.ts';

export function register(program: Command): void {
  defineCommand(program, {
    usage: 'ls <where>',
    summary: "List a registry's packages, or a package's files",
    examples: ['baler ls s3://lab-data', "baler ls 'quilt+s3://lab-data#package=runs/r1&path=fastq'"],
    run: async ([where = ''], _flags, invocation) =>
      (await import('../inspect/run-lists.ts')).runLs(where, invocation),
  });

  defineCommand(program, {
    usage: 'log <package>',
    summary: "List a package's revisions, newest first",
    examples: ["baler log 'quilt+s3://lab-data#package=runs/r1'"],
    run: async ([uri = ''], _flags, invocation) =>
      (await import('../inspect/run-lists.ts')).runLog(uri, invocation),
  });

  defineCommand(program, {
    usage: 'diff <from> <to>',
    summary: 'Compare the files and metadata of two revisions',
    examples: [
      "baler diff 'quilt+s3://lab-data#package=runs/r1@6f4b75' 'quilt+s3://lab-data#package=runs/r1'",
    ],
    run: async ([from = '', to = ''], _flags, invocation) =>
      (await import('../inspect/run-diff.ts')).runDiff(from, to, invocation),
  });

  defineCommand<{ dir?: string; quick?: true }>(program, {
    usage: 'verify <package>',
    summary: "Check that a package's files are all there and unchanged",
    examples: [
      "baler verify 'quilt+s3://lab-data#package=runs/r1'",
      "baler verify 'quilt+s3://lab-data#package=runs/r1@6f4b75' --dir r1-copy",
    ],
    run: async ([uri = ''], flags, invocation) =>
      (await import('../inspect/run-checks.ts')).runVerify(uri, flags, invocation),
  })
    .option('--dir <dir>', 'check a local copy in place of the objects in S3')
    .option('--quick', 'check presence and size, and hash nothing');

  defineCommand(program, {
    usage: 'audit <registry>',
    summary: 'Check quickly that every revision in a registry is still there',
    examples: ['baler audit s3://lab-data'],
    run: async ([registry = ''], _flags, invocation) =>
      (await import('../inspect/run-audit.ts')).runAudit(registry, invocation),
  });

  defineCommand<{ force?: true }>(program, {
    usage: 'install <package> <dir>',
    summary: 'Download a package, checking every hash',
    examples: [
      "baler install 'quilt+s3://lab-data#package=runs/r1' r1-copy",
      "baler install 'quilt+s3://lab-data#package=runs/r1&path=fastq' r1-copy",
    ],
    run: async ([uri = '', dir = ''], flags, invocation) =>
      (await import('../inspect/run-checks.ts')).runInstall(uri, dir, flags, invocation),
  }).option('--force', "replace files that differ from the package's");
}
