import type { Command } from 'commander';
import { defineCommand } from '../command.ts';
import { addGlobOptions, addRegistryOption, type RegistryFlags } from '../inspect/package-flags.ts';
import type { AuditFlags } from '../inspect/run-audit.ts';
import type { InstallFlags, VerifyFlags } from '../inspect/run-checks.ts';
import type { DiffFlags } from '../inspect/run-diff.ts';
import type { CatFlags, LinkFlags } from '../inspect/run-file.ts';
import type { LsFlags } from '../inspect/run-lists.ts';

const PACKAGE = "'quilt+s3://lab-data#package=runs/r1'";

export function register(program: Command): void {
  for (const define of [defineOverviews, defineFileCommands, defineChecks]) define(program);
}

function defineOverviews(program: Command): void {
  const ls = defineCommand<LsFlags>(program, {
    usage: 'ls [where]',
    summary: "List a registry's packages, or a package's files",
    examples: [
      'baler ls s3://lab-data',
      "baler ls 'quilt+s3://lab-data#package=runs/r1&path=fastq'",
      "baler ls runs/r1 --registry lab-data --include '*.bam'",
    ],
    run: async ([where], flags, invocation) =>
      (await import('../inspect/run-lists.ts')).runLs(where, flags, invocation),
  });
  addGlobOptions(ls);

  const show = defineCommand<RegistryFlags>(program, {
    usage: 'show <package>',
    summary: "Show a revision's message, metadata and size",
    examples: [`baler show ${PACKAGE}`, 'baler show runs/r1@6f4b75 --registry lab-data --json'],
    run: async ([pkg = ''], flags, invocation) =>
      (await import('../inspect/run-show.ts')).runShow(pkg, flags, invocation),
  });
  const log = defineCommand<RegistryFlags>(program, {
    usage: 'log <package>',
    summary: "List a package's revisions, newest first",
    examples: [`baler log ${PACKAGE}`],
    run: async ([pkg = ''], flags, invocation) =>
      (await import('../inspect/run-lists.ts')).runLog(pkg, flags, invocation),
  });
  const diff = defineCommand<DiffFlags>(program, {
    usage: 'diff <from> [to]',
    summary: 'Compare two revisions, one with latest, or latest with the one before',
    examples: [`baler diff ${PACKAGE}`, 'baler diff runs/r1@6f4b75 runs/r2 --registry lab-data --exit-code'],
    run: async ([from = '', to], flags, invocation) =>
      (await import('../inspect/run-diff.ts')).runDiff(from, to, flags, invocation),
  }).option('--exit-code', 'exit 1 if they differ');
  for (const command of [show, log, diff]) addRegistryOption(command);
}

function defineFileCommands(program: Command): void {
  const cat = defineCommand<CatFlags>(program, {
    usage: 'cat <package> <key>',
    summary: 'Print one file of a package, checking its hash',
    examples: [`baler cat ${PACKAGE} qc/summary.csv`],
    run: async ([pkg = '', key = ''], flags, invocation) =>
      (await import('../inspect/run-file.ts')).runCat(pkg, key, flags, invocation),
  });
  const link = defineCommand<LinkFlags>(program, {
    usage: 'link <package> <key>',
    summary: "Make a URL with which anyone can download one file's pinned version",
    examples: [`baler link ${PACKAGE} qc/report.html --expires 7d`],
    run: async ([pkg = '', key = ''], flags, invocation) =>
      (await import('../inspect/run-file.ts')).runLink(pkg, key, flags, invocation),
  }).option('--expires <time>', 'how long it works, as in 90s, 15m, 12h or 7d, the most (default: 1h)');
  for (const command of [cat, link]) addRegistryOption(command);
}

function defineChecks(program: Command): void {
  const verify = defineCommand<VerifyFlags>(program, {
    usage: 'verify <package>',
    summary: "Check that a package's files are all there and unchanged",
    examples: [
      `baler verify ${PACKAGE}`,
      "baler verify 'quilt+s3://lab-data#package=runs/r1@6f4b75' --dir r1-copy",
    ],
    run: async ([pkg = ''], flags, invocation) =>
      (await import('../inspect/run-checks.ts')).runVerify(pkg, flags, invocation),
  })
    .option('--dir <dir>', 'check a local copy in place of the objects in S3')
    .option('--quick', 'check presence and size, and hash nothing');

  const audit = defineCommand<AuditFlags>(program, {
    usage: 'audit [registry]',
    summary: 'Check quickly that every revision in a registry is still there',
    examples: ['baler audit s3://lab-data'],
    run: async ([registry], flags, invocation) =>
      (await import('../inspect/run-audit.ts')).runAudit(registry ?? flags.registry, flags, invocation),
  });
  addRegistryOption(audit).option('--allow-archived', 'do not fail on files that only need restoring');

  const install = defineCommand<InstallFlags>(program, {
    usage: 'install <package> <dir>',
    summary: 'Download a package, checking every hash',
    examples: [
      `baler install ${PACKAGE} r1-copy`,
      "baler install 'quilt+s3://lab-data#package=runs/r1&path=fastq' r1-copy",
      "baler install runs/r1 r1-copy --registry lab-data --exclude '*.bam'",
    ],
    run: async ([pkg = '', dir = ''], flags, invocation) =>
      (await import('../inspect/run-checks.ts')).runInstall(pkg, dir, flags, invocation),
  }).option('--force', "replace files that differ from the package's");
  for (const command of [verify, install]) addGlobOptions(command);
}
